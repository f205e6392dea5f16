package cabs_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"bboom/cabs"
	"bboom/internal/base/text"
)

var expectation = regexp.MustCompile(`(?m)^// expect: (.*)$`)

func TestExamplesHaveTheirVerdictsForAnyNumberOfThreads(t *testing.T) {
	bboom := filepath.Join(t.TempDir(), "bboom.exe")
	if out, err := exec.Command("go", "build", "-o", bboom, "bboom/cmd/bboom").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	paths, err := filepath.Glob("../examples/c/*.c")
	if err != nil || len(paths) < 28 {
		t.Fatalf("%d examples, %v", len(paths), err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			source, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			result, err := cabs.Check(t.Context(), path, source, cabs.Options{Bboom: bboom})
			if err != nil {
				t.Fatal(err)
			}
			got := string(result.Verdict)
			if result.Verdict == cabs.Unsafe {
				got = fmt.Sprintf("unsafe with %s", text.Count(result.Threads, "thread"))
			}
			if result.Verdict == cabs.Safe && strings.Contains(result.Checked[0], "not reached") {
				t.Errorf("the proof is empty: %q", result.Warnings)
			}
			if want := expectation.FindSubmatch(source); want == nil || got != string(want[1]) {
				t.Errorf("got %s %s, want %q", got, result.Reason, want)
			}
		})
	}
}
