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
		f = s.And(f, s.Literal(s.Current(Slot(max(cell.Thread, 0)), cell.Var), state.Value(cell) != 0))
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
	for _, statement := range statements {
		for _, layout := range []Layout{Interleaved, ByThread} {
			s := newSpace(t, anyValues+statement+" skip;", model.Unreduced, layout) // a thread that ended would lose its locals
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
