package oracle

import (
	"fmt"
	"os"
	"testing"
	"time"

	"bboom/cabs/internal/dev/cgen"
	"bboom/internal/dev/testenv"
)

// findGCC returns a gcc that can build for both data models.
func findGCC(t *testing.T, flags ...string) compiler {
	t.Helper()
	gcc := compiler{testenv.Tool(t, "gcc"), time.Minute}
	for _, model := range []cgen.DataModel{cgen.LP64, cgen.ILP32} {
		empty := program{"empty", "#include <stdint.h>\nint main(void) { FINISH(); }", model, nil}
		_, err := gcc.observe(t.Context(), t.TempDir(), empty, flags...)
		require(t, "gcc for x86 with gcc-multilib", err)
	}
	return gcc
}

func findCsmith(t *testing.T) string {
	t.Helper()
	csmith := testenv.Tool(t, "csmith")
	_, err := os.Stat(safeMath)
	require(t, "libcsmith-dev", err)
	return csmith
}

// require is testenv.Tool for what is not a program on PATH.
func require(t *testing.T, what string, missing error) {
	t.Helper()
	if missing != nil {
		testenv.Lacks(t, fmt.Sprintf("%s (%v)", what, missing))
	}
}
