package sim

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"bboom/explicit"
	"bboom/internal/base/report"
	"bboom/internal/core/template"
	"bboom/internal/dev/oracle"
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
	err = Run(template.Of(program), Options{Threads: max(3, template.Of(program).LeastThreads())}, strings.NewReader(commands), &out)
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
		saved, err := tracefile.Read(path)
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
		"init s=1 b=1 1.b=0\ncounters":          "constrain 'b   b=0\n  2 × line 2: b, [b] = *, * constrain 'b   b=1\n",
		"0 b=1 [b]=0\n0 goto=x\n0 if=1\n0\n\n0": ":6:1: an assertion has failed",
		"init s=1\n0 b=1 [b]=0\n0 goto=y\n0":    "3. thread 0, line 5: atomic { assume s; }\n",
		"0 b=1 [b]=0\n0 goto=y\n0":              "thread 0 cannot move at line 5: atomic { assume s; } (blocked: it cannot get through",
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

func TestAStoredRunMayEndInsideAnAtomicSection(t *testing.T) {
	path := filepath.Join(t.TempDir(), "run.json")
	const run = `{"format":1,"verdict":"unknown","threads":1,"initial":{"threads":[{}]},"trace":[{"thread":0,"line":1}]}`
	if err := os.WriteFile(path, []byte(run), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, out, err := simulate(t, "atomic { assume 0; }", "load "+path+"\nstate"); err != nil || !strings.Contains(out, "loaded 0 steps with 1 thread\n> state\n  thread 0  at line 1: atomic") {
		t.Errorf("%v\n%s", err, out)
	}
}

func TestRandomRunsFindOnlyWhatTheOracleDoes(t *testing.T) {
	path, found := filepath.Join(t.TempDir(), "run.json"), map[report.Violation]int{}
	for seed := range oracle.Seed(120) {
		generated := oracle.Generate(seed)
		_, out, err := simulate(t, generated.String(), fmt.Sprintf("seed %d\nrun 30\nmoves\nsave %s\nload %[2]s\ncounters\nreset\nredo 30", seed, path))
		if err != nil && !strings.Contains(err.Error(), "nothing to redo") && !strings.Contains(err.Error(), "an invariant is broken") {
			t.Fatalf("seed %d: %v\n%s\n%s", seed, err, generated, out)
		} else if err != nil {
			continue
		}
		saved, err := tracefile.Read(path)
		announced := strings.Contains(out, "FAILS") || strings.Contains(out, "BROKEN INVARIANT") || strings.Contains(out, "DEADLOCK")
		if err != nil || (saved.Verdict == lang.Unsafe) != announced {
			t.Fatalf("seed %d: %v\n%s", seed, err, out)
		}
		if !announced {
			continue
		}
		found[saved.Violation]++
		if answer, err := generated.Check(saved.Threads); err == nil && !slices.Contains(answer.Violations, saved.Violation) {
			t.Errorf("seed %d: a run ends in %s, but the program has %v", seed, saved.Violation, answer.Violations)
		}
	}
	if len(found) < 4 {
		t.Errorf("only %v were found", found)
	}
}

func TestTypedChoicesAndNames(t *testing.T) {
	const source = `enum Colour { Red, Green, Blue }
shared Colour c = Red;
shared int(0..9) k = 0, a[2] = *;
shared bool b = false;
process p[2] {
    local int(-1..1) x = *;
    either { await k > 0; } or { c, b = *, *; } or {
        atomic { k = *; assume k > 1; if (*) { k = *; } }
    }
    k = k + (* ? 1 : 0);
}
process r { await c == Blue && a[1] == 0; }
process state { skip; }`
	for commands, want := range map[string]string{
		"":                                   "can choose a[0]=0..9 a[1]=0..9 p[0].x=-1|0|1 p[1].x=-1|0|1\n",
		"init a=4 a[0]=1 p[1].x=-1":          "c=Red k=0 a={1, 4} b=false\n  p[0]    at line 7: either   x=0\n  p[1]    at line 7: either   x=-1\n  r       at line 12",
		"moves":                              "  0 p[0], line 7: either   choose either=2|3\n      either=1  line 7: await k > 0   (cannot start)\n",
		"p[1] either=2 c=Blue b=1\nr":        "1. p[1], line 7: c, b = *, *   c=Blue b=true\n> r\n2. r, line 12",
		"1\n2\nGreen\n\n":                    "c=Red|Green|Blue [Red]? Green\nb=false|true [false]?\n1. p[1]",
		"0 either=1":                         `either can be 2 or 3, not "1"`,
		"0 either=2 c=Pink":                  `c can be Red or Green or Blue, not "Pink"`,
		"0 either=3 k=2 if=true k=7":         "}   k=7\n",
		"0 either=3 k=2 if=0\nundo\nstate":   "at step 0 of 1\n> state\n  shared  c=Red k=0",
		"0 either=3 k=2 if=0 k=7":            "k is given more often than it is chosen",
		"0 either=3 k=1":                     "could not get through its atomic section",
		"0 either=3 k=9 if=0\n0 fail=0":      "2. p[0], line 10: k = k + (* ? 1 : 0)\n",
		"0 either=3 k=9 if=0\n0 fail=1\n1":   "FAILS: ",
		"0 either=3 k=9 if=0\n0 fail=1\nrun": "there has been a range failure; undo",
		"r":                                  "r cannot move at line 12: await c == Blue && a[1] == 0 (waits: c=Red; a[1]=0)",
		"step state\n3":                      "state has ended",
		"p[2]":                               `there is no thread "p[2]"; there are p[0..1], r, state, or 0 to 3 by number`,
	} {
		if _, out, err := simulate(t, source, commands); !strings.Contains(fmt.Sprint(out, err), want) {
			t.Errorf("%q: got\n%s%v\nwant %q", commands, out, err, want)
		}
	}
}

func TestASectionTooLargeToSearchIsNoDeadlock(t *testing.T) {
	const source = "shared int(0..1000) a = 0, b = 0, c = 0; atomic { a, b, c = *, *, *; await a + b + c > 2999; }"
	if _, out, err := simulate(t, source, "state"); err != nil || strings.Contains(out, "DEADLOCK") || !strings.Contains(out, "a=0 b=0 c=0") {
		t.Errorf("%v\n%s", err, out)
	}
}

func TestCopiesAreDivided(t *testing.T) {
	program, _, _ := simulate(t, "process a[any] { skip; } process one { skip; } process b[any] { skip; } process c[any] { skip; }", "")
	type copies = map[string]report.Threads
	for _, c := range []struct {
		options Options
		want    string
	}{
		{Options{}, "3 [1 1 1 1]"},
		{Options{Threads: 5}, "5 [2 1 2 1]"},
		{Options{Copies: copies{"b": 4}}, "6 [1 1 4 1]"},
		{Options{Threads: 8, Copies: copies{"a": 1}}, "8 [1 1 4 3]"},
		{Options{Copies: copies{"a": 1, "b": 2, "c": 3}}, "6 [1 1 2 3]"},
		{Options{Threads: 2}, "each needs a copy"},
		{Options{Threads: 4, Copies: copies{"a": 3}}, "the copies come to 5 threads, but -n is 4"},
		{Options{Threads: 4, Copies: copies{"a": 1, "b": 1, "c": 1}}, "the copies come to 3 threads"},
		{Options{Copies: copies{"one": 2}}, `has no [any] process "one"`},
		{Options{Copies: copies{"a": 0}}, "for a, the number of threads must be"},
	} {
		if m, err := populate(template.Of(program), c.options); !strings.Contains(fmt.Sprint(m.Threads, m.Division, err), c.want) {
			t.Errorf("%+v: got %v %v, %v", c.options, m.Threads, m.Division, err)
		}
	}
}
