package lang_test

import (
	"errors"
	"fmt"

	"bboom/lang"
)

func ExampleParse() {
	_, err := lang.Parse("typo.bp", []byte("shared ready = 0;\nassert raedy;"))
	if fault, ok := errors.AsType[*lang.Error](err); ok {
		fmt.Println(fault.Line, fault.Column, fault.Message)
	}
	// Output: 2 8 "raedy" is not declared; did you mean "ready"?
}
