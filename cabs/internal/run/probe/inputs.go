package probe

import (
	"fmt"
	"maps"
	"slices"

	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
)

const (
	// The different results of one step that a complete search follows, with the least and the most memory.
	minOutcomes, maxOutcomes = 16, 512
	// someOutcomes are followed of a step that has more.
	someOutcomes = 3
	// solverCost is what a question to the solver counts as in stored bytes, so that those bound the time too.
	solverCost = 20000
)

// choices returns inputs for each different result that a move can have.
func (x *explorer) choices(s *state, move flow.Move) []inputs {
	e := move.Edge
	disabled := func(given inputs) bool { return !x.enabled(s, move, given) }
	if some := x.wide[e]; some != nil {
		return slices.DeleteFunc(slices.Clone(some), disabled)
	}
	read := x.reader(s, move, nil)
	if !x.readsInput(e, read) {
		return slices.DeleteFunc([]inputs{make(inputs, len(x.inputs[e]))}, disabled)
	}
	fix := term.Rewriter(func(t *term.Term) *term.Term {
		if x.graph.Var(t) == nil {
			return nil
		}
		return constant(t.Sort(), read(t))
	})
	guard := fix(term.And(e.Guard...))
	key := fmt.Appendf(nil, "%p%p", e, guard)
	var results []*term.Term
	for _, a := range e.Assigns {
		for _, result := range x.scalarsOf(fix(a.Value)) {
			results, key = append(results, result), fmt.Appendf(key, "%p", result)
		}
	}
	known, found := x.outcomes[string(key)]
	if !found {
		known = outcomes{guard, results, x.enumerate(e, guard, results)}
		x.outcomes[string(key)] = known
		x.result.Bytes += solverCost * (1 + len(known.choices))
	}
	return known.choices
}

// readsInput is false where all of a step's inputs lie in cases that do not apply, such as an index out of range.
func (x *explorer) readsInput(e *flow.Edge, read func(*term.Term) term.Value) (reads bool) {
	if len(x.inputs[e]) == 0 {
		return false
	}
	for _, t := range e.Terms() {
		term.Eval(t, func(v *term.Term) term.Value {
			if x.graph.Var(v) == nil {
				reads = true
				return term.Value{}
			}
			return read(v)
		})
	}
	return reads
}

// outcomes holds on to its terms, so that their addresses stay a valid key.
type outcomes struct {
	guard   *term.Term
	results []*term.Term
	choices []inputs
}

// scalarsOf returns the bit-vectors with inputs that determine a value.
func (x *explorer) scalarsOf(value *term.Term) []*term.Term {
	var scalars []*term.Term
	term.Walk(func(t *term.Term) bool {
		switch {
		case t.Sort().Array && t.Op() == term.OpVar:
			x.result.Complete = false
		case t.Sort() == term.Bool:
			scalars = append(scalars, term.FromBool(t, 1))
		case !t.Sort().Array && !t.IsConst():
			scalars = append(scalars, t)
		}
		return t.Sort().Array
	}, value)
	return scalars
}

func (x *explorer) enumerate(e *flow.Edge, guard *term.Term, results []*term.Term) []inputs {
	var choices []inputs
	x.solver.Forget()
	for conditions := []*term.Term{guard}; len(choices) <= x.maxOutcomes; {
		result := x.solver.Check(smt.Brief, conditions...)
		if result.Status != smt.Sat {
			x.result.Complete = x.result.Complete && result.Status == smt.Unsat
			return choices
		}
		differs := term.False
		for _, r := range results {
			differs = term.Or(differs, term.Ne(r, term.Const(r.Width(), result.Model.Eval(r).Bits)))
		}
		var choice inputs
		for _, input := range x.inputs[e] {
			choice = append(choice, result.Model[input])
		}
		choices, conditions = append(choices, choice), append(conditions, differs)
	}
	x.result.Complete, x.wide[e] = false, choices[:someOutcomes]
	return x.wide[e]
}

func constant(sort term.Sort, value term.Value) *term.Term {
	t := term.Const(sort.Width, value.Bits)
	if !sort.Array {
		return t
	}
	t = term.ConstArray(t)
	for _, index := range slices.Sorted(maps.Keys(value.Cells)) {
		t = term.Store(t, term.Const(term.IndexWidth, index), term.Const(sort.Width, value.Cells[index]))
	}
	return t
}
