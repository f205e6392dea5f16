package corpus

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"bboom/internal/base/report"
)

var (
	// A line that only resembles an expectation must fail the test, and not be passed over.
	expectationLine = regexp.MustCompile(`(?m)^//\s*expect\b([^:\r\n]*):?([^\r\n]*)`)
	fewestSuffix    = regexp.MustCompile(` from n = \d+$`)
)

// CheckLesson confirms the "// expect FLAGS: ANSWER" comments of a program, which examples/README.md explains.
// Both engines must agree, and there must be no warning. Each comment is a subtest.
func CheckLesson(t *testing.T, command, path string) {
	t.Helper()
	source, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	expectations := expectationLine.FindAllStringSubmatch(string(source), -1)
	if len(expectations) == 0 {
		t.Fatalf("%s expects nothing", path)
	}
	for _, expectation := range expectations {
		flags, want := strings.Fields(expectation[1]), strings.TrimSpace(expectation[2])
		t.Run(strings.Join(append([]string{"check"}, flags...), " "), func(t *testing.T) {
			row := Row{File: filepath.Base(path), Flags: append(flags, "--cross-check")}
			got, err := row.ask(t.Context(), command, filepath.Dir(path), report.Any)
			if err == nil {
				err = got.meets(want)
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
}

// meets compares an answer with the words of an expectation.
func (a answer) meets(want string) error {
	words := string(a.Outcome)
	switch {
	case a.Outcome == Safe && a.Threads == report.Any:
		words += " for any n"
	case a.Outcome == Unsafe && fewestSuffix.MatchString(want):
		words = fmt.Sprintf("%s from n = %s", a.Violation, a.Threads)
	case a.Outcome == Unsafe:
		words = a.Violation
	}
	if words != want {
		return fmt.Errorf("want %s, got %s %s", want, words, a.Reason)
	}
	if len(a.Warnings) > 0 {
		return fmt.Errorf("warned: %s", strings.Join(a.Warnings, "; "))
	}
	return nil
}
