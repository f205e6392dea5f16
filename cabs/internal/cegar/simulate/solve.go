package simulate

import (
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
)

// solve finds a model of some conditions. A long run reads inputs by the thousand, of which most may as well be zero,
// so the solver gets only the conditions that zeros do not meet, and those that share symbols with them.
func solve(solver *smt.Solver, conditions []*term.Term) smt.Result {
	users, open := map[*term.Term][]int{}, []int(nil)
	for i, c := range conditions {
		for _, symbol := range term.Vars(c) {
			users[symbol] = append(users[symbol], i)
		}
		if !(term.Valuation{}).Holds(c) {
			open = append(open, i)
		}
	}
	asked := make([]bool, len(conditions))
	for ; len(open) > 0; open = open[1:] {
		if asked[open[0]] {
			continue
		}
		asked[open[0]] = true
		for _, symbol := range term.Vars(conditions[open[0]]) {
			open = append(open, users[symbol]...)
			delete(users, symbol)
		}
	}
	var question []*term.Term
	for i, c := range conditions {
		if asked[i] {
			question = append(question, c)
		}
	}
	solver.Forget()
	return solver.Check(smt.Thorough, question...)
}
