package sim

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"bboom/explicit"
	"bboom/internal/core/template"
	"bboom/internal/dev/progen"
	"bboom/internal/view/tracefile"
	"bboom/lang"
)

func simulate(t *testing.T, source, commands string) (*lang.Program, string, error) {
	t.Helper()
	program, err := lang.Parse("p.bp", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	err = Run(template.Of(program), Options{Threads: 3}, strings.NewReader(commands), &out)
	return program, out.String(), err
}

func TestRandomRunsAreRealAndRepeatable(t *testing.T) {
	path, failures := filepath.Join(t.TempDir(), "a run.json"), 0
	for seed := range progen.Seed(200) {
		commands := fmt.Sprintf("seed %d\nrun 30\nmoves\nsave %s\nload %[2]s\ncounters\n", seed, path)
		program, out, err := simulate(t, progen.Program(seed), commands)
		if _, again, _ := simulate(t, progen.Program(seed), commands); err != nil || again != out {
			t.Fatalf("seed %d: %v\n%s\n%s", seed, err, out, again)
		}
		saved, _, err := tracefile.Replay(template.Of(program), path)
		if err != nil || (saved.Verdict == lang.Unsafe) != strings.Contains(out, "FAILS") {
			t.Fatalf("seed %d: %v\n%s", seed, err, out)
		}
		if saved.Verdict == lang.Unsafe {
			failures++
			if result, _ := explicit.Check(t.Context(), program, explicit.Options{Threads: 3}); result.Verdict != lang.Unsafe {
				t.Errorf("seed %d: a run fails, but the program is %s", seed, result.Verdict)
			}
		}
	}
	if failures == 0 {
		t.Error("no run failed")
	}
}

func TestChoicesAndMistakes(t *testing.T) {
	const source = "shared s = *; local b = *;\n1: b, [b] = *, * constrain 'b;\ngoto x, y;\nx: if (*) { assert *; }\ny: atomic { assume s; }"
	for commands, want := range map[string]string{
		"0 b=1 [b]=1 2.b=0":                     "b=1; thread 1: b=1\n",
		"0\n1\n\n1":                             "b=1; thread 2: b=1\n",
		"init s=1 b=1 1.b=0\ncounters":          "s=1\n  1 × line 2  b=0\n  2 × line 2  b=1\n",
		"0 b=1 [b]=0\n0 goto=x\n0 if=1\n0\n\n0": ":6:1: an assertion has failed",
		"init s=1\n0 b=1 [b]=0\n0 goto=y\n0\n1": "thread 0 is in an atomic section",
		"0 b=1 [b]=0\n0 goto=y\n0":              "thread 0 is blocked at line 5: atomic; it cannot get through",
		"0 b=1 [b]=0\n0 goto=y\nundo 9\nredo":   "at step 0 of 2\n> redo\n1. thread 0",
		"0 b=0 [b]=0":                           "does not allow this step",
		"0 b=2":                                 `b can be 0 or 1, not "2"`,
		"0 c=1":                                 "no choice of c here, only b=0|1 1.b=0|1 2.b=0|1",
		"0":                                     "no value was given for b",
		"step 3":                                "there is no thread 3",
		"undo":                                  "nothing to undo",
		"run -1":                                "give a number of steps",
		"# a comment\n\nmovse":                  `:3:1: there is no command "movse" (help lists them); did you mean "moves"?`,
	} {
		if _, out, err := simulate(t, source, commands); !strings.Contains(fmt.Sprint(out, err), want) {
			t.Errorf("%q: got\n%s%v\nwant %q", commands, out, err, want)
		}
	}
}

func TestNoThreadEntersAnAtomicSectionToWaitThere(t *testing.T) {
	for _, acquire := range []string{
		"atomic { assume !held; held = 1; }",
		"atomic { while (held) { skip; } held = 1; }",
		"atomic_begin; held = 1 constrain !held; atomic_end;",
		"atomic { mine = *; assume mine && !held; held = 1; }",
		"atomic { goto a, b; a: assume 0; b: if (*) { assume 0; } assume !held; held = 1; }",
		"atomic { skip; mine = 1 constrain ![mine]; }",
	} {
		_, out, err := simulate(t, "shared held = 0; local mine = 0; top: "+acquire+" skip; held, mine = 0, 0; goto top;", "run 300")
		if err != nil || !strings.Contains(out, "\n300. ") {
			t.Errorf("%s: %v\n%s", acquire, err, out)
		}
	}
}

func TestAFailureOnTheWayOpensAnAtomicSection(t *testing.T) {
	if _, out, err := simulate(t, "atomic { assert 0; assume 0; }", "run"); err != nil || !strings.Contains(out, "FAILS") {
		t.Errorf("%v\n%s", err, out)
	}
}

func TestAStoredRunMayEndInADeadEnd(t *testing.T) {
	path := filepath.Join(t.TempDir(), "run.json")
	const run = `{"format":1,"verdict":"unknown","threads":1,"initial":{"threads":[{}]},"trace":[{"thread":0,"line":1}]}`
	if err := os.WriteFile(path, []byte(run), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, out, err := simulate(t, "atomic { assume 0; }", "load "+path+"\nundo\nredo"); err != nil || !strings.Contains(out, "1. thread 0, line 1: atomic") {
		t.Errorf("%v\n%s", err, out)
	}
}
