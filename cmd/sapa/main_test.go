package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"bboom/internal/dev/testenv"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"sapa": main}) }

// In a script, bboom is on PATH, and "exits CODE PROGRAM ARGS..." is exec with an exact exit code other than 0.
func TestScripts(t *testing.T) {
	bin := testenv.Build(t, "bboom")
	params := testscript.Params{
		Dir:                 "testdata",
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("PATH", bin+string(os.PathListSeparator)+env.Getenv("PATH"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	}
	t.Run("builtin", func(t *testing.T) { testscript.Run(t, params) })
	t.Run("solvers", func(t *testing.T) {
		testenv.Tool(t, "z3")
		testenv.Tool(t, "cvc5")
		outside := params
		outside.Dir = filepath.Join("testdata", "solvers")
		testscript.Run(t, outside)
	})
}

func exits(ts *testscript.TestScript, _ bool, args []string) {
	err := ts.Exec(args[1], args[2:]...)
	exit, failed := errors.AsType[*exec.ExitError](err)
	if !failed || strconv.Itoa(exit.ExitCode()) != args[0] {
		ts.Fatalf("got %v, want exit code %s", err, args[0])
	}
}
