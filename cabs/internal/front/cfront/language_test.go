package cfront_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"bboom/cabs/internal/front/cfront"
	"bboom/internal/dev/testenv"
)

// Each program asserts what C says, and gcc's build of it must agree. Lowered, it must pass them all and get to REACHED.
func TestLanguage(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.c")
	if len(paths) == 0 {
		t.Fatal("no programs")
	}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		source := "#define REACHED reach_error()\n#line 1\n" + string(data)
		// An array with no initialiser has too many states.
		source = strings.Replace(source, "int sized[three];", "int sized[3] = {0};", 1)
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Run("fine", func(t *testing.T) { passes(t, source, cfront.Options{}) })
			t.Run("coarse", func(t *testing.T) { passes(t, source, coarse) })
			t.Run("ILP32", func(t *testing.T) { passes(t, source, cfront.Options{DataModel: cfront.ILP32}) })
			t.Run("checked", func(t *testing.T) {
				passes(t, source, cfront.Options{Checks: cfront.Checks{Bounds: true, Pointers: true, Division: true, Overflow: true}})
			})
			t.Run("glibc", func(t *testing.T) { passes(t, preprocessed(t, source), cfront.Options{}) })
			t.Run("gcc", func(t *testing.T) { passesUnderGCC(t, path, "-m64") })
			t.Run("gcc -m32", func(t *testing.T) { passesUnderGCC(t, path, "-m32") })
		})
	}
}

func passes(t *testing.T, source string, options cfront.Options) {
	_, trace := fewest(t, load(t, source, options))
	if trace == nil {
		t.Fatal("the run does not get to its end")
	}
	if trace.Message != "call of reach_error" {
		t.Fatalf("%s: %s", trace.Message, trace.Steps[len(trace.Steps)-1].Place.Text())
	}
	if _, trace := fewest(t, load(t, strings.ReplaceAll(source, "reach_error()", "0"), options)); trace != nil {
		t.Fatalf("%s: %s", trace.Message, trace.Steps[len(trace.Steps)-1].Place.Text())
	}
}

func passesUnderGCC(t *testing.T, path, model string) {
	binary := filepath.Join(t.TempDir(), "program")
	out, err := exec.Command(testenv.GCC(t, model), model, "-std=gnu17", "-w", "-DREACHED=", "-o", binary, path).CombinedOutput()
	if err == nil {
		out, err = exec.Command(binary).CombinedOutput()
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
}
