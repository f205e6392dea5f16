package views

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/explicit"
	"bboom/internal/base/report"
	"bboom/internal/core/template"
	"bboom/internal/dev/oracle"
	"bboom/internal/dev/progen"
	"bboom/lang"
)

var inductions = flag.Int("inductions", 60, "how many programs of each generator to try induction on")

func modelOf(program *lang.Program, reduction model.Reduction) *model.Model {
	t := template.Of(program)
	return model.NewFor(t, t.Relevant(report.CheckSafety|report.CheckDeadlock), reduction)
}

// judge asks the explicit engine about a few thread counts. It returns the first violation, or else the last result.
func judge(t *testing.T, program *lang.Program) (result lang.Result) {
	t.Helper()
	const mostStates = 2000
	least := template.Of(program).LeastThreads()
	for n := least; n <= max(least, 3) && result.Verdict != lang.Unsafe && result.States < mostStates; n++ {
		var err error
		result, err = explicit.Check(t.Context(), program, explicit.Options{Threads: n, Checks: report.CheckSafety | report.CheckDeadlock})
		if err != nil {
			t.Fatal(err)
		}
	}
	return result
}

// attempt is one round of induce, in which the confirmation cannot hide a fault of the search.
func attempt(t *testing.T, m *model.Model, k int, traits []trait, blurs []blur) *induction {
	t.Helper()
	in := newInduction(m, k, traits, unmetered)
	in.mostNodes = 1 << 16
	in.drawOutline(blurs)
	if !in.strengthen() {
		return nil
	}
	if in.confirm() {
		return in
	}
	if !in.overgrown() {
		t.Fatalf("views of %d are not confirmed for\n%s", k, m.Source)
	}
	return nil
}

// compareInduction returns what became of a program.
func compareInduction(t *testing.T, source string, seed int) (outcomes []string) {
	program, _ := build(t, source)
	m := modelOf(program, []model.Reduction{model.Merged, model.Merged, model.Sliced, model.Merged, model.Unreduced}[seed%5])
	k := max(leastView(m), 1+seed%2)
	if k > largestInduction {
		return nil
	}
	// These programs are narrow, so their data is whatever the seed says.
	blurs := blursOf(m, seed/2%3*2)
	in, want := attempt(t, m, k, traitsOf(m), blurs), judge(t, program)
	switch {
	case in == nil:
		return []string{fmt.Sprint(want.Verdict, " and not proved")}
	case want.Verdict == lang.Unsafe:
		t.Fatalf("views of %d prove a program with %s:\n%s", k, want.Violation, source)
	}
	for _, warning := range m.Coverage(m.Checks, in.reached) {
		if !slices.Contains(want.Warnings, warning) {
			t.Fatalf("it is wrong that %s, in\n%s", warning, source)
		}
	}
	note := func(outcome string, holds bool) {
		if holds {
			outcomes = append(outcomes, outcome)
		}
	}
	note("proved", true)
	note("strengthened", in.excluded != bdd.False)
	note("free of deadlock", m.Checks.Has(report.CheckDeadlock))
	note("in context", len(in.context.marks) > 0 && attempt(t, m, k, nil, blurs) == nil)
	return outcomes
}

func TestInductionAgreesWithTheExplicitEngine(t *testing.T) {
	for _, c := range []struct {
		name     string
		generate func(seed int) string
		// wanted has outcomes that one program in fifty must have.
		wanted []string
	}{
		{"progen", func(seed int) string { return progen.Program(progen.Seed(seed)) }, []string{"strengthened"}},
		{"oracle", func(seed int) string { return oracle.Generate(oracle.Seed(seed)).String() }, []string{"proved"}},
		{"vote", vote, []string{"in context", "unsafe and not proved"}},
		{"workshop", workshop, []string{"strengthened", "in context", "free of deadlock", "unsafe and not proved"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			tally := map[string]int{}
			for seed := range *inductions {
				for _, outcome := range compareInduction(t, c.generate(seed), seed) {
					tally[outcome]++
				}
			}
			t.Log(tally)
			for _, outcome := range c.wanted {
				if tally[outcome] < *inductions/50 {
					t.Errorf("too few programs are %q: %v", outcome, tally)
				}
			}
		})
	}
}

// Random programs seldom turn on these, and each is unsafe.
func TestInductionProvesNoNearMiss(t *testing.T) {
	const door = "shared int(0..2) free = 2; process p[any] { local bool x = false; atomic { await free > 0; free--; } x = free == 0; cs: skip; end: await false; }\n"
	for name, source := range map[string]string{
		"a count of two":                door + "invariant count(at cs) <= 1;",
		"two counts of one":             door + "invariant count(at cs && x) == 0 || count(at cs && !x) == 0;",
		"a marked thread ends":          "shared bool go = false; process p[any] { skip; } process q { await go; }",
		"a marked thread's local waits": "shared bool go = false; process p { local bool x = *; end: await x; go = true; } process q { await go; }",
	} {
		program, _ := build(t, source)
		checks := report.CheckSafety
		if !strings.Contains(source, "invariant") {
			checks = template.Of(program).Relevant(0)
		}
		want, err := explicit.Check(t.Context(), program, explicit.Options{Threads: 3, Checks: checks})
		if err != nil || want.Verdict != lang.Unsafe {
			t.Fatalf("%s: is %s (%v)", name, want.Verdict, err)
		}
		m := model.NewFor(template.Of(program), checks, model.Merged)
		for k := leastView(m); k <= 2; k++ {
			if attempt(t, m, k, traitsOf(m), blursOf(m, controlBits)) != nil {
				t.Errorf("%s: views of %d prove it", name, k)
			}
		}
	}
}

// bits lists the bits of a word, each written by a format in which # is its number and @ the next.
func bits(format, separator string) string {
	const width = 24
	list := make([]string, width)
	for i := range list {
		list[i] = strings.NewReplacer("#", fmt.Sprint(i), "@", fmt.Sprint((i+1)%width)).Replace(format)
	}
	return strings.Join(list, separator)
}

func TestInductionProvesWideData(t *testing.T) {
	const bank = "const M = 60000; shared int(0..M) a = M, b = 0; shared bool m = false;\n"
	for name, source := range map[string]string{
		"compare and swap": `shared int(0..65535) c = 0; local int(0..65535) l = 0, n = 0;
			top: l = c; n = (l + 1) % 65536; atomic { if (l == c) { c = n; assert c != l; } } goto top;`,
		"an even stride": "shared int(0..60000) c = 0; top: atomic { if (c < 59990) { c += 2; } } assert c != 47777; goto top;",
		"a broadcast of a twin": `shared int(0..65535) c = 0, d = 0; local int(0..65535) l = 0;
			process sender { while (true) { c, d, [l] = (c + 1) % 65536, (d + 1) % 65536, (d + 1) % 65536; } }
			process receiver[any] { while (true) { assert l == c; } }`,
		"twins that count by branching": "shared m = 0, " + bits("x# = 0, y# = 0", ", ") + "; top: atomic { assume !m; m = 1; }" +
			bits("if (!x#) { x# = 1; goto twin; } x# = 0;", " ") + " twin: " + bits("if (!y#) { y# = 1; goto done; } y# = 0;", " ") +
			" done: assert " + bits("x# == y#", " && ") + "; m = 0; goto top;",
		"parity through a local": "shared " + bits("x# = *, y# = 0", ", ") + "; local " + bits("t# = 0", ", ") + ";\n" +
			"top: " + bits("t#", ", ") + " = " + bits("x# ^ x@", ", ") + ";" + bits("y#", ", ") + " = " + bits("y@ ^ t#", ", ") + ";" +
			"assert !(" + bits("y#", " ^ ") + "); goto top;",
		"a sum under a lock": bank + `process p[any] { while (true) {
			atomic { await !m; m = true; } cs: if (a > 0) { a--; b++; } assert a + b == M; m = false; } }
			invariant count(at cs) <= 1;`,
		"processes that wait for each other's data": bank + `process give { while (true) { atomic { await a > 0; a--; b++; } } }
			process take[any] { while (true) { atomic { await b > 2; a += 3; b -= 3; } } }
			invariant a + b == M;`,
		"an objection that stays": bank + `shared bool objected = false; local bool ready = false;
			top: atomic { if (a > 0) { a--; b++; } } assert a + b == M; goto top, object, decide;
			object: objected = true; assume false;
			decide: ready = true; atomic { m = true constrain [ready]; assert !objected; } assume false;`,
	} {
		program, _ := build(t, source)
		if InduceInContext(modelOf(program, model.Merged), unmetered) == nil {
			t.Errorf("%s: no proof", name)
		}
	}
}

func TestInductionTellsIdleAssertionsFromDistantOnes(t *testing.T) {
	_, m := build(t, `shared int(0..60000) a = 0, b = 0;
		top: atomic { if (a < 60000 && b < 60000) { a++; b++; } }
		atomic { if (a != b) { assert a + b >= a; } }
		atomic { if (a == 50000) { assert a + b >= a; } }
		goto top;`)
	invariant := Induce(m, unmetered)
	if invariant == nil {
		t.Fatal("no proof")
	}
	if invariant.Reached[m.Assertions[0]] || !invariant.Reached[m.Assertions[1]] {
		t.Errorf("only line 4 is reached, not %v", invariant.Reached)
	}
}
