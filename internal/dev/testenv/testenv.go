// Package testenv finds the outside tools that some tests need, and builds our own.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Lacks skips a test for want of something, or fails it if CI is set.
func Lacks(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatalf("%s must be installed in CI", what)
	}
	t.Skipf("%s is not installed", what)
}

// Tool returns the path of a program on PATH.
func Tool(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Lacks(t, name)
	}
	return path
}

// GCC returns the path of a gcc that can build for x86 and glibc with a flag, -m64 or -m32.
func GCC(t testing.TB, width string) string {
	t.Helper()
	const probe = `#include <errno.h>
#if defined __clang__ || !defined __GLIBC__ || !(defined __x86_64__ || defined __i386__)
#error
#endif
int main(void) {}`
	gcc := exec.Command(Tool(t, "gcc"), width, "-x", "c", "-", "-o", filepath.Join(t.TempDir(), "probe"))
	gcc.Stdin = strings.NewReader(probe)
	if gcc.Run() != nil {
		Lacks(t, "gcc "+width+" for x86 with glibc")
	}
	return gcc.Path
}
