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

func ExampleConstants_Parse() {
	_, err := lang.Constants{"N": 1}.Parse("seats.bp", []byte("const N = 3;\nshared int(0..N) taken = 2;\n"))
	fmt.Println(err)
	// Output:
	// seats.bp:2:26: the initial value of taken must be from 0 to 1, but is 2
	//     shared int(0..N) taken = 2;
	//                              ^
}
