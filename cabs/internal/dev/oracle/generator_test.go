package oracle

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"testing"
)

var sanitizers = []string{"-fsanitize=undefined,address", "-fno-sanitize-recover=all"}

// A program with undefined behaviour would blame sapa for nothing.
func TestOurProgramsAreWellDefined(t *testing.T) {
	gcc := findGCC(t, sanitizers...)
	eachSeed(t, 6, func(dir string, seed uint64) error {
		p := ourProgram(seed)
		if seed%3 == 0 {
			p = memoryProgram(seed)
		}
		plain, err := gcc.observe(t.Context(), dir, p, "-Werror=incompatible-pointer-types", "-Werror=int-conversion", "-Werror=implicit")
		if err == nil && len(plain) == 0 {
			err = errors.New("it observes nothing")
		}
		for _, flags := range [][]string{{"-O2", "-fno-strict-aliasing"}, append([]string{"-ftrivial-auto-var-init=pattern"}, sanitizers...)} {
			if err != nil {
				break
			}
			var other results
			other, err = gcc.observe(t.Context(), dir, p, flags...)
			if err == nil && !maps.EqualFunc(plain, other, slices.Equal) {
				err = fmt.Errorf("%v changes the results at lines %v", flags, differingLines(plain, other))
			}
		}
		if err != nil {
			return errors.Join(err, save(p.name+".c", p.source))
		}
		return nil
	})
}

func differingLines(a, b results) []lineNumber {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(a)), func(n lineNumber) bool { return slices.Equal(a[n], b[n]) })
}
