package explicit

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"bboom/explicit/internal/basic"
	"bboom/internal/core/template"
	"bboom/internal/dev/progen"
	"bboom/lang"
)

func parse(t testing.TB, source string) *lang.Program {
	t.Helper()
	program, err := lang.Parse("f.bp", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	return program
}

func check(t testing.TB, source string, options Options) lang.Result {
	t.Helper()
	result, err := Check(t.Context(), parse(t, source), options)
	if err != nil {
		t.Fatalf("%v\n%s", err, source)
	}
	return result
}

func TestStateCounts(t *testing.T) {
	// Each of 4 threads is in one of 3 local states: 3^4 tuples, or 15 multisets.
	const source = "1: skip; skip; goto 1;"
	if got := check(t, source, Options{Threads: 4, NoSymmetry: true}).States; got != 81 {
		t.Errorf("%d states without symmetry", got)
	}
	if got := check(t, source, Options{Threads: 4}).States; got != 15 {
		t.Errorf("%d states with symmetry", got)
	}
}

func TestSymmetryKeepsVerdictsAndShortestTraces(t *testing.T) {
	verdicts := map[lang.Verdict]int{}
	for seed := range progen.Seed(200) {
		source, threads := progen.Program(seed), lang.Threads(2+seed%2)
		if !basic.Suits(template.Of(parse(t, source))) {
			t.Fatalf("seed %d is not searched a statement at a time", seed)
		}
		plain, reduced := check(t, source, Options{Threads: threads, NoSymmetry: true}), check(t, source, Options{Threads: threads})
		if plain.Verdict != reduced.Verdict || len(plain.Trace) != len(reduced.Trace) || fmt.Sprint(plain.Warnings) != fmt.Sprint(reduced.Warnings) {
			t.Fatalf("seed %d: %+v\nbut with symmetry %+v", seed, plain, reduced)
		}
		verdicts[reduced.Verdict]++
		if reduced.Verdict == lang.Unsafe {
			if err := Replay(parse(t, source), reduced); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
	}
	if verdicts[lang.Safe] < 20 || verdicts[lang.Unsafe] < 20 {
		t.Errorf("too few of one verdict: %v", verdicts)
	}
}

func TestTheTraceIsAShortestOne(t *testing.T) {
	result := check(t, "goto long, short;\nlong: skip; skip;\nshort: assert 0;", Options{Threads: 3})
	if trace := result.Trace; len(trace) != 2 || trace[0].Choice != 1 || trace[1].Line != 3 || trace[0].Thread != trace[1].Thread {
		t.Errorf("got %+v", trace)
	}
}

func TestPlacesAndVariablesWiderThanAByte(t *testing.T) {
	source := "shared s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0, s7 = 0, s8 = 0;" +
		"local a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0;" +
		"atomic {" + strings.Repeat("skip;", 300) + "assert !(s8 & h); s8, [h] = 1, 1; }"
	if result := check(t, source, Options{Threads: 2}); result.Verdict != lang.Unsafe || len(result.Trace) != 304+302 {
		t.Errorf("%s in %d steps", result.Verdict, len(result.Trace))
	}
}

func TestWarnings(t *testing.T) {
	for source, want := range map[string]string{
		"skip;":                  "[f.bp has no assertion, so nothing can fail]",
		"assume 0;\n  assert 0;": "[f.bp:2:3: this assertion is never reached]",
		"assert 1;":              "[]",
	} {
		if got := fmt.Sprint(check(t, source, Options{Threads: 2}).Warnings); got != want {
			t.Errorf("%q: got %s", source, got)
		}
	}
}

func TestBadOptions(t *testing.T) {
	for _, options := range []Options{{}, {Threads: lang.AnyThreads}, {Threads: 100_001}, {Threads: 1, ErrorLabel: "missing"}} {
		if _, err := Check(t.Context(), parse(t, "skip;"), options); err == nil {
			t.Errorf("%+v was accepted", options)
		}
	}
}

func TestAnEndedContextGivesUnknown(t *testing.T) {
	var passive []string
	var declarations string
	for i := range 60 {
		passive, declarations = append(passive, fmt.Sprintf("[v%d]", i)), declarations+fmt.Sprintf("local v%d = 0;", i)
	}
	parity := "(" + strings.Join(passive, "^") + ")"
	for source, threads := range map[string]lang.Threads{
		"local a = *, b = *, c = *, d = *, e = *; skip;":                       1_000, // initial states
		"local a = 0, b = 0, c = 0; 1: a, b, c = *, *, *; goto 1;":             1_000, // the search
		declarations + "1: v0 = 1 constrain " + parity + " != " + parity + ";": 1,     // an imagined thread
	} {
		ctx, cancel := context.WithCancelCause(t.Context())
		cancel(errors.New("enough"))
		result, err := Check(ctx, parse(t, source), Options{Threads: threads})
		if err != nil || result.Verdict != lang.Unknown || !strings.HasPrefix(result.Reason, "enough; no run of up to") {
			t.Errorf("%.40s: got %+v, %v", source, result, err)
		}
	}
}

func BenchmarkSearch(b *testing.B) {
	const counter = `local eq = 0, gt = 0, ok = 0;
		1: eq, gt = 1, 0;
		ok, eq, gt, [eq], [gt] = eq, 0, gt || eq, [eq] && !eq, [gt] || eq && [eq];
		assert !ok || gt;
		goto 1;`
	for b.Loop() {
		check(b, counter, Options{Threads: 10})
	}
}
