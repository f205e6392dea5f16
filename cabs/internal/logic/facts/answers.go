package facts

import (
	"slices"

	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
)

// evidence is what the solver has given for the questions that ended in one condition.
// Sets differ mostly in facts that do not matter to a question, so it settles most later ones.
type evidence struct {
	cores    [][]*term.Term
	examples []*example
}

// example is a model, with the conditions that it has been tried on.
type example struct {
	model term.Valuation
	holds map[*term.Term]bool
}

// kept bounds each kind of evidence for a condition, and the latest examples.
const kept = 24

func remember[T any](latest []T, item T) []T {
	return slices.Insert(latest[:min(len(latest), kept-1)], 0, item)
}

func (e *example) satisfies(conditions []*term.Term) bool {
	for _, c := range slices.Backward(conditions) {
		holds, known := e.holds[c]
		if !known {
			holds = e.model.Holds(c)
			e.holds[c] = holds
		}
		if !holds {
			return false
		}
	}
	return true
}

// ask decides whether some conditions can hold together with more.
func (b *Book) ask(conditions []*term.Term, more ...*term.Term) smt.Result {
	all := slices.Concat([]*term.Term{term.True}, conditions, more)
	last := all[len(all)-1]
	e, missing := b.evidence[last], func(c *term.Term) bool { return !slices.Contains(all, c) }
	for _, core := range e.cores {
		if !slices.ContainsFunc(core, missing) {
			return smt.Result{Status: smt.Unsat}
		}
	}
	for _, x := range slices.Concat(e.examples, b.examples) {
		if x.satisfies(all) {
			return smt.Result{Status: smt.Sat, Model: x.model}
		}
	}
	b.Questions++
	result := b.solver.Check(smt.Brief, all...)
	switch result.Status {
	case smt.Unsat:
		e.cores = remember(e.cores, result.Core)
	case smt.Sat:
		x := &example{result.Model, map[*term.Term]bool{}}
		e.examples, b.examples = remember(e.examples, x), remember(b.examples, x)
	}
	const perAnswer = 2000
	b.evidence[last], b.bytes = e, b.bytes+perAnswer
	return result
}

// turnTo keeps the solver's circuit for a while if a term is like the last: building it takes longer than most answers.
func (b *Book) turnTo(t *term.Term) {
	const maxQuestions = 32
	if b.Questions > b.builtAt+maxQuestions || !Meet(b.recent, b.Symbols(t)) {
		b.solver.Forget()
		b.recent, b.builtAt = NoSymbols, b.Questions
	}
	b.recent = Union(b.recent, b.Symbols(t))
}
