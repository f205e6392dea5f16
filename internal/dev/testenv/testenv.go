// Package testenv finds the outside tools that some tests need.
package testenv

import (
	"os"
	"os/exec"
	"testing"
)

// Tool returns the path of a program on PATH. Without it the test is skipped, or fails if CI is set.
func Tool(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		if os.Getenv("CI") != "" {
			t.Fatalf("%s must be installed in CI", name)
		}
		t.Skipf("%s is not installed", name)
	}
	return path
}
