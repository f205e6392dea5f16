package census

import (
	"slices"

	"bboom/cabs/internal/logic/linear"
	"bboom/cabs/internal/logic/term"
)

// findDebts looks for counters that a failure needs at 0, such as the signals that no thread has taken yet. If one is
// stepped together with a variable that is tested, it may bound how far that variable is from the test.
func (m *model) findDebts() {
	var settled []*term.Term
	for _, s := range m.steps {
		if s.to == nil {
			settled = append(settled, s.guard...)
		}
	}
	for _, s := range m.steps {
		stepped := slices.DeleteFunc(m.stepped(s), m.graph.IsLocal)
		for _, debt := range stepped {
			if !slices.Contains(settled, term.Not(term.NonZero(debt))) {
				continue
			}
			for _, atom := range term.Atoms(s.guard...) {
				compared := carriers(atom.Args()...)
				if !slices.Contains(compared, debt) && slices.ContainsFunc(compared, func(v *term.Term) bool { return slices.Contains(stepped, v) }) {
					m.suggestDebt(atom, debt)
				}
			}
		}
	}
}

func (m *model) suggestDebt(test, debt *term.Term) {
	for _, sign := range []linear.Rat{one, minusOne} {
		var p pattern
		if p.add(test.Arg(0), one) && p.add(test.Arg(1), minusOne) && p.add(debt, sign) && !slices.ContainsFunc(m.patterns, p.equal) {
			m.patterns = append(m.patterns, p)
		}
	}
}
