package cabs_test

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"bboom/cabs"
	"bboom/internal/base/text"
)

// bin has the commands, built once.
var bin string

func TestMain(m *testing.M) {
	var err error
	bin, err = os.MkdirTemp("", "cabs")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(bin) }()
	out, err := exec.Command("go", "build", "-o", bin, "bboom/cmd/bboom", "bboom/cmd/sapa").CombinedOutput()
	if err == nil {
		err = os.Setenv("BBOOM", filepath.Join(bin, "bboom"))
	}
	if err != nil {
		log.Panicf("%v\n%s", err, out)
	}
	m.Run()
}

var (
	expectation = regexp.MustCompile(`(?m)^// expect: (.*)$`)
	checks      = regexp.MustCompile(`(?m)^// check: (.*)$`)
)

func TestExamplesHaveTheirVerdictsForAnyNumberOfThreads(t *testing.T) {
	paths, err := filepath.Glob("../examples/c/*.c")
	more, _ := filepath.Glob("../examples/c/checks/*.c")
	paths = append(paths, more...)
	if err != nil || len(paths) < 38 {
		t.Fatalf("%d examples, %v", len(paths), err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			source, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			var options cabs.Options
			if list := checks.FindSubmatch(source); list != nil {
				options.Checks = strings.Split(string(list[1]), ",")
			}
			result, err := cabs.Check(t.Context(), path, source, options)
			if err != nil {
				t.Fatal(err)
			}
			got := string(result.Verdict)
			if result.Verdict == cabs.Unsafe {
				got = fmt.Sprintf("%s with %s", strings.Replace(result.Violation, "assertion", "unsafe", 1), text.Count(result.Threads, "thread"))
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
