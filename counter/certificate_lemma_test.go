package counter

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"bboom/bdd"
	"bboom/counter/internal/certificate"
	"bboom/counter/internal/lemma"
	"bboom/counter/internal/views"
	"bboom/internal/core/template"
)

func lemmasOfViews(program *template.Template, size int, meter func(int)) *lemma.Invariant {
	outline := lemma.NewOutline(program)
	return lemma.OfViews(outline, views.Prove(outline.Model, size, meter))
}

// Each program is safe with the first word in the place of %, and fails with the second, which only one obligation notices.
var booleanNearMisses = map[string]struct{ source, right, wrong string }{
	"a first shared value":      {`shared s = %; 1: assert s;`, "1", "0"},
	"a first local value":       {`local l = %; 1: assert l;`, "1", "*"},
	"an assertion":              {`local l = 1, m = 0; 1: assert %;`, "l", "m"},
	"the mover's own step":      {`local l = 0; 1: l = %; assert l;`, "1", "*"},
	"the branch not taken":      {`local l = *; 1: if (%) { skip; } else { assert l; }`, "!l", "!l & *"},
	"another thread's step":     {`shared s = 0; 1: goto a, b; a: s = %; end_thread; b: s = 1; assert s;`, "1", "0"},
	"an atomic section's end":   {`shared s = 0; 1: goto a, b; a: atomic { s = 0; s = %; } end_thread; b: s = 1; assert s;`, "1", "0"},
	"a thread that ends in one": {`shared s = 1; 1: goto a, b; a: atomic_begin; s = 0; s = %; end_thread; b: assert s;`, "1", "0"},
	"a section that is open":    {`shared s = 1; 1: assert s; %; s = 0; s = 1;`, "atomic_begin", "skip"},
	"a broadcast":               {`local l = 1; 1: assert l; [l] = %;`, "[l] | *", "[l] & *"},
	"a choice for each passive thread": {`shared seen = 0, done = 0; local l = 0; 1: goto a, b;
		a: atomic { assume !done; [l], done = %, 1; } end_thread; b: assume done; atomic { assert !seen | !l; seen = !l | seen; }`, "0", "*"},
	"a condition on passive threads": {`shared s = 0; local l = 0; 1: l = 1 constrain %; s = 1; assert s; s = 0; l = 0;`, "![l]", "![l] | *"},
	"a constraint":                   {`decl s; void main() begin s := * constrain %; assert(s); end`, "'s", "'s | s"},
	"a child's locals":               {`local l = 0; 1: l = %; start_thread goto c; l = 1; end_thread; c: assert l;`, "1", "0"},
	"a child's place":                {`local l = 0; 1: start_thread goto %; end_thread; bad: assert l; good: skip;`, "good", "bad"},
	"a child beside its parent":      {`shared s = 1; 1: start_thread goto %; assert s; end_thread; bad: s = 0; good: skip;`, "good", "bad"},
	"a child of an atomic section":   {`shared s = 1; 1: atomic { start_thread goto %; } assert s; end_thread; bad: s = 0; good: skip;`, "good", "bad"},
	"a child beside another":         {`shared s = 0; 1: start_thread goto c; start_thread goto %; end_thread; c: assert !s; s = 1; d: skip;`, "d", "c"},
	"the threads that start":         {`shared s = 0; 1: assert !s; s = 1; %; end_thread; c: skip;`, "start_thread goto c", "skip"},
	"a lock":                         {`shared m = 0, s = 0; 1: atomic { assume %; m = 1; } s = 1; assert s; s = 0; m = 0; goto 1;`, "!m", "!m | *"},
}

func TestLemmaCertificatesOfNearMisses(t *testing.T) {
	all := maps.Clone(booleanNearMisses)
	maps.Copy(all, typedNearMisses)
	for name, c := range all {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			with := func(word string) *template.Template {
				return template.Of(parse(t, strings.NewReplacer("%", word, "MOD", "%").Replace(c.source)))
			}
			invariant := lemmasOfViews(with(c.right), 2, free)
			if invariant == nil || !bothSolversAccept(t, certificate.WriteLemmas(with(c.right), invariant)) {
				t.Fatal("there is no true certificate, or it is rejected")
			}
			if accepts(t, "z3", certificate.WriteLemmas(with(c.wrong), invariant)) {
				t.Error("the right program's invariant passes for the wrong one")
			}
			invariant.Lemmas = slices.DeleteFunc(invariant.Lemmas, func(l lemma.Lemma) bool { return l.Inside() })
			if accepts(t, "z3", certificate.WriteLemmas(with(c.wrong), invariant)) {
				t.Error("it passes once it says nothing of atomic sections")
			}
		})
	}
}

func TestDamagedLemmasAreRejected(t *testing.T) {
	program := template.Of(parse(t, example(t, "workers.bp")))
	invariant := lemmasOfViews(program, 2, free)
	all := invariant.Lemmas
	replaced := func(change func(lemma.Lemma) []lemma.Lemma) (lemmas []lemma.Lemma) {
		for _, l := range all {
			lemmas = append(lemmas, change(l)...)
		}
		return lemmas
	}
	for name, lemmas := range map[string][]lemma.Lemma{
		"everything is allowed":           nil,
		"nothing is allowed":              append(slices.Clone(all), lemma.Lemma{Places: [][]template.PC{nil}, Never: bdd.True}),
		"atomic sections can do anything": slices.DeleteFunc(slices.Clone(all), func(l lemma.Lemma) bool { return l.Inside() }),
		"threads are not related":         slices.DeleteFunc(slices.Clone(all), func(l lemma.Lemma) bool { return len(l.Places) > 2 }),
		"the opposite is forbidden": replaced(func(l lemma.Lemma) []lemma.Lemma {
			return []lemma.Lemma{{Places: l.Places, Never: invariant.Not(l.Never)}}
		}),
	} {
		invariant.Lemmas = lemmas
		if script := certificate.WriteLemmas(program, invariant); accepts(t, "z3", script) || accepts(t, "cvc5", script) {
			t.Errorf("%s, and that is not noticed", name)
		}
	}
}

// The views here know that the mirrors agree, which the assertion does not need.
func TestLemmasLeaveOutWhatTheProofDoesNotNeed(t *testing.T) {
	program := template.Of(parse(t, `shared s = 1, a = 0, b = 0; 1: a, b = !a, !b; assume a | b; s = 1; assert s; goto 1;`))
	invariant := lemmasOfViews(program, 2, free)
	for _, l := range invariant.Lemmas {
		if l.Never == bdd.True {
			continue
		}
		if top, low, high := invariant.Branch(l.Never); program.Vars[invariant.Cells[top].Var].Name != "s" || low != bdd.True || high != bdd.False {
			t.Errorf("the lemma for %v is not that s holds", l.Places)
		}
	}
}

func TestParityHasACertificateThoughItHasNoFewClauses(t *testing.T) {
	var names, declared, rotated []string
	for _, letter := range "abcdefghijklm" {
		names, declared = append(names, string(letter)), append(declared, string(letter)+" = 0")
	}
	rotated = append(slices.Clone(names[1:]), names[0])
	source := "shared " + strings.Join(declared, ", ") + "; local t = 0; 1: t = *; atomic { a = a ^ t; b = b ^ t; } " +
		strings.Join(names, ", ") + " = " + strings.Join(rotated, ", ") + "; assert !(" + strings.Join(names, " ^ ") + "); goto 1;"
	program := template.Of(parse(t, source))
	invariant := lemmasOfViews(program, 2, free)
	if len(invariant.Lemmas) > 50 || !bothSolversAccept(t, certificate.WriteLemmas(program, invariant)) {
		t.Errorf("the certificate is rejected, or has %d lemmas", len(invariant.Lemmas))
	}
}

// As booleanNearMisses, for what a plain program does not have.
var typedNearMisses = map[string]struct{ source, right, wrong string }{
	"a value's range":      {`shared int(-2..2) x = -2; x = % - x;`, "0", "1"},
	"a choice of a number": {`shared int(1..3) x = 1; x = * ? 2 : %; assert x < 3;`, "1", "*"},
	"a first number":       {`local int(3..6) x = %; assert x > 3;`, "4", "*"},
	"a product":            {`local int(-3..3) x = *; assert x * x <= %;`, "9", "8"},
	"a quotient":           {`local int(-3..3) x = *; assume x < 0; assert 1 / x == % && x / 4 == -1 && x / -4 == 0;`, "-1", "0"},
	"a remainder":          {`local int(-3..3) x = *; assume x < 0; assert x MOD 4 == x + % && 4 MOD x <= 0;`, "4", "0"},
	"a cell":               {`shared bool a[3] = false; local int(0..2) i = *; a[1] = true; assume i != %; assert !a[i];`, "1", "2"},
	"an invariant":         {`shared int(0..3) x = 0; atomic { x = 3; x = 2; } invariant x < %;`, "3", "2"},
	"an await":             {`local bool b = *; either { await %; } or { b = true; } assert b;`, "b", "!b"},
	"a process's copies":   {`shared int(0..1) x = 0; process p[%] { assert x == 0; x = 1; } process q[any] { skip; }`, "1", "2"},
	"a later process":      {`process p { skip; } process q { local bool b = %; assert b; }`, "true", "false"},
	"a number's broadcast": {`local int(0..5) v = 0; assert v < 4; [v] = ([v] + 1) MOD %;`, "4", "5"},
}

// Each pair of statements here would be a view. The lemmas must grow only with their number.
func TestLongProgramsWithLocksHaveShortCertificates(t *testing.T) {
	size := func(sections int) int {
		var source strings.Builder
		source.WriteString("decl m := 0, x := 0;\nvoid lock() begin decl t; t := 1; while t do atomic_begin; t := m; m := 1; atomic_end; od; end\n")
		var calls string
		for i := range sections {
			fmt.Fprintf(&source, "bool f%d(p) begin decl t; lock(); x := p; t := x; m := 0; return t; end\n", i)
			calls += fmt.Sprintf("r := f%d(1); assert(r);\n", i)
		}
		script := certify(t, source.String()+"void work() begin decl r;\n"+calls+"end\nvoid main() begin while * do start_thread work(); od; end")
		if !accepts(t, "z3", script) {
			t.Errorf("z3 rejects the certificate of %d sections", sections)
		}
		return len(script)
	}
	if short, long := size(30), size(60); long > short*5/2 {
		t.Errorf("twice the sections take %d bytes instead of %d", long, short)
	}
}
