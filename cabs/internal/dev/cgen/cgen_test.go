package cgen_test

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"bboom/cabs/internal/dev/cgen"
	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/program/specialise"
	"bboom/cabs/internal/run/concrete"
	"bboom/internal/dev/testenv"
)

var programs = flag.Uint64("programs", 16, "how many programs each test generates")

func TestSeedsAreReproducible(t *testing.T) {
	for _, generate := range []func(uint64) string{cgen.Sequential, cgen.Concurrent} {
		if first := generate(1); first != generate(1) || first == generate(2) {
			t.Error("a program does not depend on just its seed")
		}
	}
}

func TestLoweringAgreesWithGCC(t *testing.T) {
	gcc, dir := testenv.Tool(t, "gcc"), t.TempDir()
	file, binary := filepath.Join(dir, "p.c"), filepath.Join(dir, "p")
	for seed := range *programs {
		source := cgen.Sequential(seed)
		if err := os.WriteFile(file, []byte(source), 0o600); err != nil {
			t.Fatal(err)
		}
		out, err := exec.Command(gcc, "-w", "-fwrapv", "-fsigned-char", `-DREPORT(s)=__builtin_printf("%lluULL", s)`, "-o", binary, file).CombinedOutput()
		if err == nil {
			out, err = exec.Command(binary).Output()
		}
		if err != nil {
			t.Fatalf("seed %d: %v\n%s\n%s", seed, err, out, source)
		}
		for comparison, fails := range map[string]bool{"==": false, "!=": true} {
			p, err := cfront.Load("p.c", []byte(source), cfront.Options{
				Defines: []string{"REPORT(s)=assert(s " + comparison + string(out) + ")"}, AtomicStatements: seed%4 != 0})
			if err != nil {
				t.Fatalf("seed %d: %v\n%s", seed, err, source)
			}
			if fails {
				p = specialise.Program(p)
			}
			if o := concrete.Explore(p, concrete.Limits{States: 1e6}); (o.Failure != nil) != fails || !o.Exhaustive {
				t.Fatalf("seed %d: gcc's sum is %s, but sum %s it: %d moves, exhaustive %v\n%s", seed, out, comparison, len(o.Failure), o.Exhaustive, source)
			}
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
		q, limits := specialise.Program(p), concrete.Limits{Threads: 1 + int(seed/2%2), States: 20_000}
		before, after := concrete.Explore(p, limits), concrete.Explore(q, limits)
		if before.Failure != nil && after.Failure == nil && after.Exhaustive || after.Failure != nil && before.Failure == nil && before.Exhaustive {
			t.Fatalf("seed %d: the verdicts differ\n%s\n%v", seed, source, q)
		}
		switch {
		case after.Failure != nil:
			count["unsafe"]++
			if trace, err := concrete.Replay(q, after.Failure); err != nil || !strings.Contains(trace.Steps[len(trace.Steps)-1].Place.Text, "assert") {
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
