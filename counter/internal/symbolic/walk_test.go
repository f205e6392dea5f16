package symbolic

import (
	"slices"
	"testing"

	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// walk follows one move of a lone thread from the initial states.
func walk(t *testing.T, source string) (*Space, *Walk) {
	s := newSpace(t, source, model.Merged, ByThread)
	mover := Mover{Image: func(step *Step, tag Tag, states bdd.Func, emit func(Tag, Variant, bdd.Func)) {
		var only Variant
		emit(tag, only, s.Image(step, states, step.Relation))
	}}
	start := s.Model.Start.To
	return s, s.Walk(mover, start, s.Initial(0, slices.Concat(s.Shared, s.Live(start))))
}

func is(s *Space, name string, value bool) bdd.Func {
	v := slices.IndexFunc(s.Model.Vars, func(v template.Variable) bool { return v.Name == name })
	return s.Literal(s.Current(0, template.Var(v)), value)
}

func only(t *testing.T, s *Space, batches []*Batch, label string) *Batch {
	t.Helper()
	if len(batches) != 1 || batches[0].Point == model.Ended || !slices.Contains(s.Model.Points[batches[0].Point].Stmt.Labels, label) {
		t.Fatalf("want one batch, at %s, in %d", label, len(batches))
	}
	return batches[0]
}

func TestAMoveHasOneVisibleStepAndForgetsDeadLocals(t *testing.T) {
	s, w := walk(t, "shared s = 0; local x = 0, y = 0; 1: x = *; s = x; y = !x; next: s = s ^ y; assert s;")
	if only(t, s, w.Exits, "next").States != s.Xor(is(s, "s", true), is(s, "y", true)) {
		t.Error("the move must end with s != y, and say nothing of x")
	}
}

func TestAnAtomicSectionIsOneMoveEvenIfItLoops(t *testing.T) {
	s, w := walk(t, "shared a = 0, b = 0; atomic { while (*) { a, b = !a && !b, a; } } next: assert a || b;")
	if only(t, s, w.Exits, "next").States != s.Or(is(s, "a", false), is(s, "b", false)) {
		t.Error("the move must end with the counts 0, 1 and 2")
	}
}

func TestStatesThatPassAnAssertionGoOn(t *testing.T) {
	s, w := walk(t, "shared s = *; local x = 0; atomic { x = s; check: assert x; } next: s = !s; assert s;")
	if only(t, s, w.Failures, "check").States != s.And(is(s, "s", false), is(s, "x", false)) {
		t.Error("the failure must have !s && !x")
	}
	if only(t, s, w.Exits, "next").States != is(s, "s", true) {
		t.Error("the move must end with s")
	}
}

func TestEachRetracedFailureIsARunOfTheMachine(t *testing.T) {
	// The first assertion fails after either branch, and the second only after the right choices.
	for _, condition := range []string{"a && b == x", "!(a && b && x)"} {
		s, w := walk(t, `shared a = *, b = 0; local x = 0;
			atomic { x = *; if (a) { b = *; } else { b = !x; } a, x = *, x ^ a; check: assert `+condition+"; }")
		failure := only(t, s, w.Failures, "check")
		m := machine.Machine{Template: s.Model.Template, Threads: 1}
		for left := failure.States; left != bdd.False; {
			last := stateAt(s, failure.Point, s.Pick(left))
			if _, err := m.Counterexample(retrace(s, failure, last)); err != nil {
				t.Errorf("assert %s: %v", condition, err)
			}
			left = s.Diff(left, last)
		}
	}
}

func stateAt(s *Space, id model.PointID, values map[bdd.Var]bool) bdd.Func {
	return s.CubeOf(s.Currents(0, slices.Concat(s.Shared, s.Live(id))), values)
}

func retrace(s *Space, failure *Batch, last bdd.Func) machine.Schedule {
	schedule := machine.Schedule{Finding: machine.Finding{Kind: machine.FailingMove}, Initial: machine.Choices{}, Moves: []machine.Move{{}}} // the move of the assertion
	first := s.Retrace(failure, last, func(hop Hop, after bdd.Func) bdd.Func {
		step, choices := s.StepOf(hop, 0), machine.Choices{}
		values := s.Precede(hop.From.States, after, s.Currents(0, step.Targets), step.Relation)
		s.NoteNext(choices, 0, 0, step.Targets, values)
		schedule.Moves = slices.Insert(schedule.Moves, 0, machine.Move{Way: machine.Way{Successor: step.Edge.Successor}, Choices: choices})
		return stateAt(s, step.Point.ID, values)
	})
	s.NoteCurrent(schedule.Initial, 0, 0, s.Shared, s.Pick(first))
	return schedule
}
