package cgen_test

import (
	"flag"
	"strings"
	"testing"

	"bboom/cabs/internal/dev/cgen"
	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/program/specialise"
	"bboom/cabs/internal/run/concrete"
)

var programs = flag.Uint64("programs", 16, "how many programs each test generates")

func TestSeedsAreReproducible(t *testing.T) {
	sequential := func(seed uint64) string { return cgen.Sequential(seed, cgen.LP64) }
	for _, generate := range []func(uint64) string{sequential, cgen.Concurrent} {
		if first := generate(1); first != generate(1) || first == generate(2) {
			t.Error("a program does not depend on just its seed")
		}
	}
}

func TestSequentialProgramsStaySmall(t *testing.T) {
	for seed := range *programs * 50 {
		if lines := strings.Count(cgen.Sequential(seed, cgen.ILP32), "\n"); lines < 40 || lines > 160 {
			t.Errorf("seed %d gives %d lines", seed, lines)
		}
	}
}

func TestSpecialisingKeepsVerdicts(t *testing.T) {
	count := map[string]int{}
	for seed := range *programs * 4 {
		source := cgen.Concurrent(seed)
		p, err := cfront.Load("p.c", []byte(source), cfront.Options{AtomicStatements: seed%2 == 0})
		if err != nil || len(p.Warnings) > 0 {
			t.Fatalf("seed %d: %v %v\n%s", seed, err, p, source)
		}
		q, limits := specialise.Program(t.Context(), p), concrete.Limits{Threads: 1 + int(seed/2%2), States: 20_000}
		before, after := concrete.Explore(p, limits), concrete.Explore(q, limits)
		if before.Failure != nil && after.Failure == nil && after.Exhaustive || after.Failure != nil && before.Failure == nil && before.Exhaustive {
			t.Fatalf("seed %d: the verdicts differ\n%s\n%v", seed, source, q)
		}
		switch {
		case after.Failure != nil:
			count["unsafe"]++
			if trace, err := concrete.Replay(t.Context(), q, after.Failure); err != nil || !strings.Contains(trace.Steps[len(trace.Steps)-1].Place.Text(), "assert") {
				t.Fatalf("seed %d: %v %v\n%s", seed, err, trace, source)
			}
		case after.Exhaustive:
			count["safe"]++
		}
		if q != p {
			count["specialised"]++
		}
	}
	t.Log(count)
	if least := int(*programs / 2); count["safe"] < least || count["unsafe"] < least || count["specialised"] < least {
		t.Errorf("the programs are too much alike: %v", count)
	}
}
