package abstract

import (
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"bboom/cabs/internal/cegar/predicate"
	"bboom/cabs/internal/dev/cgen"
	"bboom/cabs/internal/dev/fixture"
	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/internal/base/report"
)

func textbook(t *testing.T, source string, predicates ...string) *Abstractor {
	t.Helper()
	p, solver := fixture.Load(t, source, fixture.Template(predicates...)), smt.Builtin(t.Context())
	table := predicate.NewTable(flow.Plain(p, solver))
	for _, phi := range p.Predicates {
		table.Track(table.Lookup(phi))
	}
	return New(table, solver, Options{MaxCubeLength: 3, Textbook: true})
}

func updatesOf(t *testing.T, a *Abstractor, statement string) []update {
	t.Helper()
	for _, e := range a.graph.Edges() {
		if e.Place.Text() == statement && len(e.Assigns) > 0 {
			return a.abstractEdge(e).updates
		}
	}
	t.Fatalf("no edge for %s", statement)
	return nil
}

func holds(cover predicate.Cover, value func(predicate.Ref) bool) bool {
	return slices.ContainsFunc(cover, func(c predicate.Cube) bool {
		return !slices.ContainsFunc(c, func(l predicate.Literal) bool { return value(l.Ref) != l.Value })
	})
}

// Section 2.2: s = l gives b = 1 and [b] = choose([b] && b, [b] ^ b).
func TestTheCanonicalBroadcast(t *testing.T) {
	updates := updatesOf(t, textbook(t, "int s; void f(void) { int l = ANY;\ns = l;\n}", "s == l"), "s = l;")
	if len(updates) != 2 || updates[0].value() != "1" || !updates[1].target.Passive {
		t.Fatalf("got %+v", updates)
	}
	for row := range 4 {
		b, passive := row&1 == 1, row&2 == 2
		value := func(r predicate.Ref) bool { return r.Passive && passive || !r.Passive && b }
		if u := updates[1]; holds(u.whenTrue, value) != (passive && b) || holds(u.whenFalse, value) != (passive != b) {
			t.Errorf("[b] = %s is wrong for b = %v, [b] = %v", u.value(), b, passive)
		}
	}
}

// Section 2.2 has b = b ? * : 0, for integers that do not wrap.
func TestIncrementBelowTen(t *testing.T) {
	const source = "void f(void) { int l = ANY;\n++l;\n}"
	if got := updatesOf(t, textbook(t, source, "l < 10"), "++l;")[0].value(); got != "*" {
		t.Errorf("with wrapping: b = %s", got)
	}
	if got := updatesOf(t, textbook(t, source, "l < 10", "l == 2147483647"), "++l;")[0].value(); got != "choose(b2, !b1 && !b2)" {
		t.Errorf("with wrapping told apart: b = %s", got)
	}
}

// Section 3.2: p points to t or l, so the write affects s > l in the active thread alone.
func TestAWriteThatNeedsNoBroadcast(t *testing.T) {
	a := textbook(t, "int s, t; void f(void) { int l = ANY, *p = ANY ? &t : &l;\n*p = 5;\n}", "s > l")
	if updates := updatesOf(t, a, "*p = 5;"); len(updates) != 1 || updates[0].target.Passive {
		t.Errorf("got %+v", updates)
	}
}

var figure1 = regexp.MustCompile(`^((shared|local)? +\w+ = [01*]| *\d+: (goto [\d, ]+|(assume|assert) [^']+|\[?\w+\]?(, \[?\w+\]?)* = [^']+));$`)

func TestTemplatesStayWithinFigure1(t *testing.T) {
	const body = `int s, other; pthread_mutex_t m; void f(void) {
		int l = ANY;
		while (l < 3) l++;
		other = 1;
		%s;
		s = l;
		assert(s == l);
		pthread_mutex_unlock(&m); /* a comment that tries to end ours */
	}`
	for lock, want := range map[string]report.Verdict{"pthread_mutex_lock(&m)": report.Safe, "": report.Unsafe} {
		a := textbook(t, strings.Replace(body, "%s", lock, 1), "s == l", "l < 3")
		for _, e := range a.graph.Edges() {
			for _, c := range e.Guard {
				a.table.Track(a.table.Lookup(c))
			}
		}
		text := a.Abstract().Text
		for line := range strings.Lines(text) {
			code, _, _ := strings.Cut(line, "//")
			code = strings.TrimRight(code, " \n")
			if code != "" && (!figure1.MatchString(code) || strings.Contains(code, "constrain")) {
				t.Errorf("outside Figure 1: %s", line)
			}
		}
		if result, err := (fixture.Checker{}).Check(t.Context(), fixture.Written(text), 3); err != nil || result.Verdict != want {
			t.Errorf("got %v, %v; want %s for\n%s", result.Verdict, err, want, text)
		}
	}
}

// The test computes each new value by running the step, not by weakest preconditions or must_notify.
func TestEveryConcreteStepHasItsAbstractStep(t *testing.T) {
	random, broadcasts := rand.New(rand.NewPCG(5, 6)), 0
	for seed := range uint64(40) {
		solver := smt.Builtin(t.Context())
		g := flow.Reduced(fixture.Lower(t, cgen.Concurrent(seed), cfront.Options{}), solver)
		a := New(randomPredicates(g, random), solver, Options{MaxCubeLength: 3})
		for _, e := range g.Edges() {
			s := a.abstractEdge(e)
			for range 30 {
				broadcasts += checkStep(t, a, e, s, random)
			}
		}
	}
	if broadcasts < 50 {
		t.Errorf("only %d steps changed a predicate of a passive thread", broadcasts)
	}
}

func randomPredicates(g *flow.Graph, random *rand.Rand) *predicate.Table {
	table := predicate.NewTable(g)
	var vars []*term.Term
	for _, e := range g.Edges() {
		vars = append(vars, term.Vars(e.Terms()...)...)
	}
	for try := 0; try < 200 && len(table.Tracked) < 8 && len(vars) > 0; try++ {
		x, y := vars[random.IntN(len(vars))], vars[random.IntN(len(vars))]
		if x.Sort() == y.Sort() && !x.Sort().Array && x.Sort() != term.Bool {
			table.Track(table.Lookup([]*term.Term{term.Eq(x, y), term.Ult(x, y), term.NonZero(x)}[random.IntN(3)]))
		}
	}
	return table
}

// checkStep runs e from a random state, and counts the passive predicates that it changes.
func checkStep(t *testing.T, a *Abstractor, e *flow.Edge, s step, random *rand.Rand) (changed int) {
	t.Helper()
	before := term.Valuation{}
	for _, v := range term.Vars(e.Terms()...) {
		before[v] = term.Value{Bits: random.Uint64N(3) & term.Mask(max(1, v.Width()))}
	}
	for _, v := range a.graph.Vars {
		before[v.Term] = term.Value{Bits: random.Uint64N(3) & term.Mask(v.Term.Width())}
		before[flow.Passive(v.Term)] = term.Value{Bits: random.Uint64N(3) & term.Mask(v.Term.Width())}
	}
	if !before.Holds(term.And(e.Guard...)) {
		return 0
	}
	after := maps.Clone(before)
	for _, assign := range e.Assigns {
		after[assign.Var] = before.Eval(assign.Value)
	}
	value := func(r predicate.Ref) bool {
		if r.Next {
			return after.Holds(predicate.Ref{Predicate: r.Predicate, Passive: r.Passive}.Meaning(nil))
		}
		return before.Holds(r.Meaning(nil))
	}
	if holds(s.blocked, value) || holds(s.forbidden, value) {
		t.Fatalf("the step at %v is blocked in %v", e.Place, before)
	}
	for _, p := range a.table.Tracked {
		for _, passive := range []bool{false, true} {
			if !p.Exposed() || passive && p.Class == predicate.Shared {
				continue
			}
			old, next := predicate.Ref{Predicate: p, Passive: passive}, predicate.Ref{Predicate: p, Passive: passive, Next: true}
			allowed := value(old) == value(next)
			if passive && !allowed {
				changed++
			}
			if i := slices.IndexFunc(s.updates, func(u update) bool { return u.target == next }); i >= 0 {
				allowed = !holds(map[bool]predicate.Cover{true: s.updates[i].whenFalse, false: s.updates[i].whenTrue}[value(next)], value)
			}
			if !allowed {
				t.Fatalf("the step at %v gets %v wrong (passive: %v) in %v", e.Place, p.Term, passive, before)
			}
		}
	}
	return changed
}

func TestMalformedTracesAreErrors(t *testing.T) {
	a := textbook(t, fixture.P, "s != l")
	a.Textbook = false
	program := a.Abstract()
	good, err := fixture.Checker{}.Check(t.Context(), fixture.Written(program.Text), 2)
	if err != nil || good.Verdict != report.Unsafe {
		t.Fatal(good, err)
	}
	if _, err := program.Read(a.graph, good); err != nil {
		t.Error(err)
	}
	last := len(good.Trace) - 1
	for name, steps := range map[string][]report.Step{
		"empty": nil, "short": good.Trace[:last], "stranger": {{Thread: 9, Line: good.Trace[last].Line}},
	} {
		if _, err := program.Read(a.graph, report.Result{Initial: good.Initial, Trace: steps}); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}
