package cfront_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"bboom/cabs/internal/front/cfront"
	"bboom/internal/base/text"
)

// FuzzLoad requires a program or an error with a place, and never a panic.
func FuzzLoad(f *testing.F) {
	paths, _ := filepath.Glob("testdata/*.c")
	traps, _ := filepath.Glob("../../../../testdata/corpus/c-traps/*.c")
	for _, path := range append(paths, traps...) {
		data, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(strings.ReplaceAll(string(data), "REACHED", ""), len(data)%2 == 0)
	}
	f.Fuzz(func(t *testing.T, source string, checked bool) {
		if strings.Contains(source, `"/`) || strings.Contains(source, "</") || strings.Contains(source, "../") {
			t.Skip("it might include a file of the machine")
		}
		_, err := cfront.Load("t.c", []byte(source), cfront.Options{Checks: cfront.Checks{Bounds: checked, Pointers: checked, Overflow: checked}})
		if placed, ok := errors.AsType[*text.Error](err); err != nil && (!ok || placed.Line < 1) {
			t.Errorf("the error has no place: %v", err)
		}
	})
}
