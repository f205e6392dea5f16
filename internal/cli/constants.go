package cli

import (
	"errors"
	"strconv"
	"strings"
)

// ConstantsFlag is the values of -D.
type ConstantsFlag map[string]int64

func (c ConstantsFlag) String() string { return "" }

// Type names the value in help texts.
func (c ConstantsFlag) Type() string { return "NAME=VALUE" }

// Set adds one definition.
func (c ConstantsFlag) Set(definition string) error {
	name, written, _ := strings.Cut(definition, "=")
	value, err := strconv.ParseInt(strings.TrimSpace(written), 10, 64)
	if err != nil {
		return errors.New("give a constant's name and an integer, as in N=5")
	}
	c[strings.TrimSpace(name)] = value
	return nil
}
