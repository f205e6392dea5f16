// Package glance puts many small questions to the solver, for an analysis that can do without the answers.
package glance

import (
	"context"
	"slices"

	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
)

// Effort is counted, in about the time that it takes to translate a word, so that results do not depend on the machine.
const (
	budget          = 25_000 // about a second
	costOfAsking    = 1
	costOfFailing   = 700
	costOfInsisting = 4000
)

// maxQuestionSize bounds the facts that go with a question, by the sum of their sizes.
const maxQuestionSize = 2500

// Oracle remembers its answers, and gives no more once its budget is spent.
type Oracle struct {
	solver  *smt.Solver
	answers map[*term.Term]smt.Result
	effort  int
}

// New returns an Oracle that stops with the context.
func New(ctx context.Context) *Oracle {
	return &Oracle{solver: smt.Builtin(ctx), answers: map[*term.Term]smt.Result{}}
}

// Spent reports whether the budget is, or the context has ended.
func (o *Oracle) Spent() bool { return o.effort > budget || o.solver.Err() != nil }

// Refutes reports whether some conditions cannot all hold, given some facts.
func (o *Oracle) Refutes(goal []*term.Term, facts ...[]*term.Term) bool {
	return o.Ask(goal, slices.Concat(facts...)).Status == smt.Unsat
}

// Ask leaves out the facts that are far from the goal, and hard arithmetic, so only Unsat proves anything.
func (o *Oracle) Ask(goal, facts []*term.Term) smt.Result {
	o.effort += costOfAsking
	switch whole := term.And(goal...); {
	case whole == term.False:
		return smt.Result{Status: smt.Unsat}
	case whole == term.True || o.Spent():
		return smt.Result{}
	}
	conditions := slices.Concat(goal, near(goal, facts))
	key := term.And(conditions...)
	result, known := o.answers[key]
	if !known {
		o.solver.Forget()
		result = o.solve(abstract(conditions))
		o.answers[key] = result
	}
	return result
}

// solve tries harder a few times, which a long chain of sums and comparisons needs.
func (o *Oracle) solve(conditions []*term.Term) smt.Result {
	bits := 0
	term.Walk(func(t *term.Term) bool { bits += t.Width(); return true }, conditions...)
	o.effort += bits / term.IndexWidth
	result := o.solver.Check(smt.Glance, conditions...)
	if result.Status != smt.Unknown {
		return result
	}
	o.effort += costOfFailing
	if o.effort+costOfInsisting > budget/2 {
		return result
	}
	o.effort += costOfInsisting
	return o.solver.Check(smt.Brief, conditions...)
}

// near returns the facts that symbols connect to a goal, the nearest first.
func near(goal, facts []*term.Term) (found []*term.Term) {
	mentions := map[*term.Term][]*term.Term{}
	for _, f := range facts {
		for _, symbol := range term.Vars(f) {
			mentions[symbol] = append(mentions[symbol], f)
		}
	}
	taken, size := map[*term.Term]bool{}, 0
	for work := term.Vars(goal...); len(work) > 0; work = work[1:] {
		for _, f := range mentions[work[0]] {
			if !taken[f] && size+f.Size() <= maxQuestionSize {
				taken[f], size = true, size+f.Size()
				found, work = append(found, f), append(work, term.Vars(f)...)
			}
		}
		delete(mentions, work[0])
	}
	return found
}
