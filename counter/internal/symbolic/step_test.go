package symbolic

import (
	"slices"
	"testing"

	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
	"bboom/lang"
)

func newSpace(t *testing.T, source string, reduction model.Reduction, layout Layout) *Space {
	t.Helper()
	program, err := lang.Parse("test.bp", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	return NewSpace(model.New(template.Of(program), reduction), 2, layout, func(int) {})
}

// Every variable starts as *, so the machine's initial states are all the states.
const anyValues = "shared s = *; local x = *, y = *; 1: "

func eachState(m machine.Machine, visit func(*machine.State)) {
	(&machine.Enumerator{Machine: m}).Initial(visit)
}

// cube puts thread i of a concrete state in slot i.
func cube(s *Space, m machine.Machine, state *machine.State) bdd.Func {
	f := bdd.True
	for _, cell := range m.Cells(state) {
		f = s.And(f, s.Within(s.words[max(cell.Thread, 0)][cell.Var], template.Only(state.Value(cell))))
	}
	return f
}

// image takes a step with the thread in the other slot as the passive one, if there is one.
func image(s *Space, step *Step, states bdd.Func, threads lang.Threads) bdd.Func {
	if threads == 2 {
		passive := 1 - step.Slot
		states = s.AndExists(s.And(states, step.Relation), s.Passive(step, passive, nil), s.NewSet(s.Currents(passive, step.PassiveTargets)))
		return s.Image(step, states, bdd.True)
	}
	return s.Image(step, states, step.Relation)
}

var expressions = []string{
	"0", "*", "!x", "s && x && y", "s || x || y", "s ^ x ^ y", "x == y", "s -> x", "s ? x : y",
	"x && *", "x || *", "!(x && *)", "(x && *) ^ y", "(x || *) ^ (y && *)", "* == *", "(s && *) ? x : y", "s ? x && * : y",
	"choose(x, y)", "choose(x && *, y || *)", "!choose(s, x)",
}

func TestAnImageHasExactlyTheConcreteSuccessors(t *testing.T) {
	statements := []string{
		"skip;", "x, y = y, x;", "s, x = x, s;", "x, y = *, * constrain 'x != 'y && 's;",
		"[x] = *;", "x, [x] = !x, x;", "s, [x], [y] = !s, [y] ^ s, [x] && y;",
		"x = 1 constrain [x] && !y;", "[x] = * constrain '[x] != [y] && '[y];", "[x] = s constrain '[x];",
	}
	for _, e := range expressions {
		statements = append(statements, "x = "+e+";", "assume "+e+";", "if ("+e+") { skip; }")
	}
	compareStatements(t, anyValues, statements)
}

func TestNumbersStayWithinTheirTypes(t *testing.T) {
	compareStatements(t, "shared int(-2..2) s = *; shared bool a[2] = *; local int(1..3) x = *; ", []string{
		"s = *;", "s, x = x, s;", "s = s * x / 2;", "x = s % x + 1;", "s += * ? 1 : x;", "a[s] = !a[x - 1];", "s = 2 / s;",
		"if (s < x - 2) { skip; }", "await a[s];", "[x] = *;", "[x] = [x] % 3 + 1;", "s = 0 constrain [x] > x;", "[x] = * constrain '[x] > x;",
	})
}

func TestNumbersThatMeetAreBraided(t *testing.T) {
	s := newSpace(t, "shared int(0..60000) a = *, b = *, c = 0; 1: c = (a + b) / 2; assert c <= a || c <= b;", model.Unreduced, ByThread)
	walk := s.Walk(Mover{Image: func(step *Step, tag Tag, states bdd.Func, emit func(Tag, Variant, bdd.Func)) {
		emit(tag, 0, s.Image(step, states, step.Relation))
	}}, s.Model.Start.To, s.Initial(0, s.Shared))
	if mean := walk.Exits[0]; s.And(mean.States, s.Failing(&s.Model.Points[mean.Point], 0)) != bdd.False || s.Size() > 100_000 {
		t.Fatalf("the mean exceeds both numbers, or takes %d nodes", s.Size())
	}
}

func compareStatements(t *testing.T, declarations string, statements []string) {
	for _, statement := range statements {
		for _, layout := range []Layout{Interleaved, ByThread} {
			s := newSpace(t, declarations+statement+" skip;", model.Unreduced, layout) // a thread that ended would lose its locals
			// With one thread, the passive one is imagined.
			for _, c := range []struct {
				threads lang.Threads
				mover   Slot
			}{{1, 0}, {2, 0}, {2, 1}} {
				compareImages(t, s, machine.Machine{Template: s.Model.Template, Threads: c.threads}, c.mover)
			}
		}
	}
}

func compareImages(t *testing.T, s *Space, m machine.Machine, mover Slot) {
	p := &s.Model.Points[s.Model.Start.To]
	eachState(m, func(state *machine.State) {
		fails := m.Fails(state, machine.ThreadID(mover))
		if fails != s.Implies(cube(s, m, state), s.Failing(p, mover)) {
			t.Fatalf("%s: failing is not %t when thread %d moves from %+v", p.Stmt.Text, fails, mover, *state)
		}
		if fails {
			return
		}
		want, got := make([]bdd.Func, len(p.Stmt.Next)), make([]bdd.Func, len(p.Stmt.Next))
		(&machine.Enumerator{Machine: m}).Successors(state, machine.ThreadID(mover), func(next *machine.State, way machine.Way) {
			want[way.Successor] = s.Or(want[way.Successor], cube(s, m, next))
		})
		for i, edge := range p.Edges {
			step := s.Step(p, i, mover)
			got[edge.Successor] = image(s, step, cube(s, m, state), m.Threads)
		}
		if !slices.Equal(got, want) {
			t.Fatalf("%s: the image is wrong when thread %d moves from %+v", p.Stmt.Text, mover, *state)
		}
	})
}

func TestAnAssertionFailsWhereItCanBeFalse(t *testing.T) {
	for _, e := range expressions {
		s := newSpace(t, anyValues+"assert "+e+";", model.Unreduced, ByThread)
		p, m := &s.Model.Points[s.Model.Start.To], machine.Machine{Template: s.Model.Template, Threads: 2}
		eachState(m, func(state *machine.State) {
			for mover := range Slot(2) {
				want := m.Eval(p.Stmt.Cond, state, machine.ThreadID(mover), machine.Nobody).Has(false)
				if got := s.And(s.Failing(p, mover), cube(s, m, state)) != bdd.False; got != want {
					t.Fatalf("assert %s: failing is %t for thread %d in %+v", e, got, mover, *state)
				}
			}
		})
	}
}
