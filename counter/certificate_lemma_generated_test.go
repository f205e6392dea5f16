package counter

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"bboom/counter/internal/certificate"
	"bboom/counter/internal/lemma"
	"bboom/counter/internal/views"
	"bboom/internal/core/template"
	"bboom/internal/dev/oracle"
	"bboom/internal/dev/progen"
)

// findSoon returns what a search finds with little work, or the zero value.
func findSoon[T comparable](find func(meter func(int)) T) (found T) {
	var none T
	// The second search has no race behind its meter, so what it finds can be used afterwards.
	if succeedsSoon(func(meter func(int)) bool { return find(meter) != none }) {
		found = find(free)
	}
	return found
}

var lemmaFinders = map[string]func(o *lemma.Outline, meter func(int)) *lemma.Invariant{
	"owners": lemma.OfOwners,
	"clauses": func(o *lemma.Outline, meter func(int)) *lemma.Invariant {
		return lemma.OfViews(o, views.Prove(o.Model, 2, meter))
	},
	"induction": func(o *lemma.Outline, meter func(int)) *lemma.Invariant {
		return lemma.OfViews(o, views.Induce(o.Model, meter))
	},
	"whole views": func(o *lemma.Outline, meter func(int)) *lemma.Invariant {
		if proof := views.Prove(o.Model, 2, meter); proof != nil && len(o.Invariants) == 0 {
			return lemma.WholeViews(o, proof)
		}
		return nil
	},
}

// tryLemmas puts what a finder proves before the solvers, and beside a changed program that fails.
func tryLemmas(t *testing.T, generate func(seed int) string, finders ...string) {
	proved, refuted := map[string]int{}, 0
	for seed := *firstCertificate; seed < *firstCertificate+2**certificates; seed++ {
		source, finder := generate(seed), finders[seed%len(finders)]
		program := template.Of(parse(t, source))
		if !lemma.Suits(program) {
			continue
		}
		invariant := findSoon(func(meter func(int)) *lemma.Invariant { return lemmaFinders[finder](lemma.NewOutline(program), meter) })
		if invariant == nil {
			continue
		}
		proved[finder]++
		if script := certificate.WriteLemmas(program, invariant); !accepts(t, "z3", script) || proved[finder]%4 == 1 && !accepts(t, "cvc5", script) {
			t.Fatalf("seed %d: a solver rejects the certificate by %s of\n%s", seed, finder, source)
		}
		if mutant, _ := (trial{T: t, source: source, program: program}).unsafeMutant(safety, seed); mutant != nil {
			refuted++
			if accepts(t, "z3", certificate.WriteLemmas(mutant, invariant)) {
				t.Fatalf("seed %d: z3 accepts a certificate by %s of\n%s", seed, finder, mutant.Source)
			}
		}
	}
	t.Log(proved, "and false:", refuted)
	if len(proved) < len(finders) || refuted == 0 {
		t.Errorf("too few certificates were tried")
	}
}

func TestLemmaCertificatesOfBooleanPrograms(t *testing.T) {
	t.Parallel()
	tryLemmas(t, func(seed int) string { return progen.Program(progen.Seed(seed)) }, "owners", "induction", "whole views")
}

func TestLemmaCertificatesOfTeachingPrograms(t *testing.T) {
	t.Parallel()
	tryLemmas(t, func(seed int) string {
		for try := 1000 * seed; ; try++ {
			if source := oracle.Generate(oracle.Seed(try)).String(); !strings.Contains(source, "count") {
				return source
			}
		}
	}, "clauses", "owners", "induction")
}

func TestLemmaCertificatesOfProgramsWithLocks(t *testing.T) {
	t.Parallel()
	tryLemmas(t, programWithLocks, "owners")
}

// programWithLocks has sections under the locks m0 and m1, which are taken in various ways and now and then misused.
func programWithLocks(seed int) string {
	random := rand.New(rand.NewPCG(uint64(seed), 0))
	pick := func(options ...string) string { return options[random.IntN(len(options))] }
	var section func(lock int) string
	section = func(lock int) string {
		var body string
		for range 1 + random.IntN(2) {
			body += pick("X = 1; assert X; X = 0; ", "assert !X; ", "X = !X; l = X; X = !X; assert l; ", "l = *; X = l; assert X == l; X = 0; ",
				"atomic { y = 1; y = 0; } ", "assert !y; ", "[b] = !X; assert !X; ", "if (b) { X = 0; } ", "atomic { while (*) { y = !y; X = y; } y, X = 0, 0; } ",
				"b = 1 constrain [b] | !X; ", "atomic { [b] = 0; [b] = b; } ")
		}
		body = strings.ReplaceAll(body, "X", fmt.Sprint("x", lock))
		if lock == 0 && random.IntN(4) == 0 {
			body += section(1)
		}
		return strings.NewReplacer("M", fmt.Sprint("m", lock), "BODY", body, "SHUT", fmt.Sprint(1-lock), "OPEN", fmt.Sprint(lock)).Replace(pick(
			"atomic { assume M == OPEN; M = SHUT; } BODY M = OPEN;\n",
			"M = SHUT constrain M == OPEN; BODY atomic { M = OPEN; }\n",
			"atomic { got = M == OPEN; M = SHUT; } if (got) { BODY M = OPEN; }\n",
			"atomic { if (M == OPEN) { M, got = SHUT, 1; } else { got = 0; } } assume got; BODY if (got) { M = OPEN; }\n",
			pick("atomic { assume M == OPEN; M = SHUT; } BODY if (*) { M = OPEN; }\n", "M = OPEN; assert !y;\n", "BODY\n"),
		))
	}
	source := "shared m0 = 0, m1 = 1, x0 = 0, x1 = 0, y = 0; local l = 0, b = 0, got = 0;\n0: " +
		pick("skip;", "m0, y = *, 1; m0, y = 0, 0; while (*) { start_thread goto top; }", "y = 1; y = 0; start_thread goto top; end_thread;") + "\ntop: skip;\n"
	for range 1 + random.IntN(3) {
		source += section(random.IntN(2))
	}
	return source + pick("goto top;", "skip;")
}
