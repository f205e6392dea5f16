package views

import (
	"testing"

	"bboom/counter/internal/model"
	"bboom/explicit"
	"bboom/internal/core/template"
	"bboom/internal/dev/progen"
	"bboom/lang"
)

func unmetered(int) {}

func build(t *testing.T, source string) (*lang.Program, *model.Model) {
	t.Helper()
	program, err := lang.Parse("test.bp", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	return program, model.New(template.Of(program), model.Merged)
}

// fails asks the explicit engine, which uses neither the model nor BDDs.
func fails(t *testing.T, program *lang.Program, n lang.Threads) bool {
	t.Helper()
	result, err := explicit.Check(t.Context(), program, explicit.Options{Threads: n})
	if err != nil || result.Verdict == lang.Unknown {
		t.Fatal(result.Reason, err)
	}
	return result.Verdict == lang.Unsafe
}

// Each of these fails only through what another thread does.
var interference = map[string]string{
	"a shared write":            "shared s = 0; 1: assert !s; s = 1;",
	"a broadcast":               "local x = 0; 1: assert !x; [x] = 1;",
	"stars that differ":         "shared go = 0, a = 0, b = 0; local x = 0; 1: goto 2, 3; 2: go, [x] = 1, * constrain !go; end_thread; 3: assume go; a, b = a || x, b || !x; assert !(a && b);",
	"a count of three":          "shared a = 0, b = 0; 1: a, b = !a, a ^ b; assert !(a && b);",
	"a child":                   "local x = 0; 1: x = 1; start_thread goto 2; end_thread; 2: assert !x;",
	"a child of a child":        "1: start_thread goto 2; end_thread; 2: start_thread goto 3; end_thread; 3: assert 0;",
	"an end that frees the way": "shared s = 0; local x = 0; 1: goto 2, 3; 2: s = 1; end_thread; 3: assume s; x = 0 constrain [x]; x = 0 constrain ![x]; assert 0;",
}

func eachProgram(visit func(source string)) {
	for _, source := range interference {
		visit(source)
	}
	for seed := range progen.Seed(150) {
		visit(progen.Program(seed))
	}
}

func TestSearchAgreesWithTheExplicitEngine(t *testing.T) {
	eachProgram(func(source string) {
		program, m := build(t, source)
		for n := lang.Threads(1); n <= 3; n++ {
			run, _ := Search(m, n, unmetered)
			if want := fails(t, program, n); (run != nil) != want {
				t.Fatalf("%s\nwith %d threads, failing is %t and not %t", source, n, want, !want)
			}
			if run == nil {
				continue
			}
			if _, err := run.Replay(m, n); err != nil {
				t.Fatalf("%s\nwith %d threads, the run does not replay: %v", source, n, err)
			}
		}
	})
}

func TestNoUnsafeProgramIsProved(t *testing.T) {
	unsafe := 0
	eachProgram(func(source string) {
		program, m := build(t, source)
		if !fails(t, program, 1) && !fails(t, program, 2) && !fails(t, program, 3) {
			return
		}
		unsafe++
		for k := 1; k <= 2; k++ {
			if Prove(m, k, unmetered) != nil {
				t.Fatalf("%s\nis unsafe, but views of %d prove it", source, k)
			}
		}
	})
	if unsafe <= len(interference) {
		t.Errorf("only %d programs are unsafe", unsafe)
	}
}

func TestHowLargeAViewAProofNeeds(t *testing.T) {
	for _, c := range []struct {
		name, source string
		size         int
	}{
		{"a copy is tied to shared state alone",
			"shared s = 0; local x = 0, fresh = 0; 1: x, fresh = s, 1; assert !fresh || x == s; s, [fresh] = *, 0; goto 1;", 1},
		{"a lock keeps two threads apart",
			"shared next = 0, served = 0; 1: next = !next constrain next == served; assert next != served; served = next; goto 1;", 2},
	} {
		_, m := build(t, c.source)
		for k := 1; k <= c.size; k++ {
			if proved := Prove(m, k, unmetered) != nil; proved != (k == c.size) {
				t.Errorf("%s: with views of %d, proved is %t", c.name, k, proved)
			}
		}
	}
}

func TestBothMethodsSayWhichAssertionsTheyReach(t *testing.T) {
	_, m := build(t, "shared s = 0;\n1: assert !s;\nassume s;\nassert 0;")
	_, searched := Search(m, 2, unmetered)
	invariant := Prove(m, 1, unmetered)
	if invariant == nil {
		t.Fatal("no proof")
	}
	first, second := m.Assertions[0], m.Assertions[1]
	if !searched[first] || searched[second] || !invariant.Reached[first] || invariant.Reached[second] {
		t.Errorf("only line 2 is reached, not %v by search and %v by views", searched, invariant.Reached)
	}
}
