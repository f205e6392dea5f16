package kin

import (
	"slices"

	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
)

// claim is a condition on the symbols at the head of a loop. Many are guessed (guesses.go). All are assumed, and one
// is dropped if it may be false on entry or after a round, until those that are left prove each other.
type claim struct {
	cond *term.Term
	// array, unless it is nil, is a symbol about each of whose cells the claim is. Then cond mentions elementOf it.
	array *term.Term
	// premise, unless it is nil, is proved of each round instead of cond, which follows from it.
	premise func(back *state) *term.Term
}

func (t *thread) proveCounters() {
	t.settle(nil, func(l *loop) []*claim { return t.guessCounters(l) })
}

func (t *thread) proveWitness(b *birth) {
	t.settle(b, func(l *loop) []*claim { return b.guesses(l) })
}

func (t *thread) settle(about *birth, guess func(*loop) []*claim) {
	var loops []*loop
	for _, n := range t.order {
		if l := t.heads[n]; l != nil && l.entry != nil {
			l.claims[about], loops = guess(l), append(loops, l)
		}
	}
	for again := true; again; {
		again = false
		for _, l := range loops {
			for _, s := range slices.Concat([]*state{l.entry}, l.backs) {
				for t.dropDoubtful(l, about, s) {
					again = true
				}
			}
		}
	}
}

// dropDoubtful drops some claims, unless all hold in a state that comes to the head. It reports whether it did.
func (t *thread) dropDoubtful(l *loop, about *birth, s *state) bool {
	substitute, owed := l.at(s), map[*claim]*term.Term{}
	var all []*term.Term
	for _, c := range l.claims[about] {
		switch {
		case c.premise == nil:
			owed[c] = substitute(c.cond)
		case s == l.entry:
			owed[c] = term.True
		default:
			owed[c] = c.premise(s)
		}
		all = append(all, owed[c])
	}
	refute := func(conditions ...*term.Term) smt.Result {
		facts := t.known(s.facts, about, conditions...)
		if about != nil {
			facts = append(facts, t.known(about.facts, nil)...)
		}
		return t.oracle.Ask([]*term.Term{term.Not(term.And(conditions...))}, facts)
	}
	before, result := len(l.claims[about]), refute(all...)
	if result.Status == smt.Unsat {
		return false
	}
	// Deleting in place would change what the questions assume.
	kept := slices.DeleteFunc(slices.Clone(l.claims[about]), func(c *claim) bool { return result.Status == smt.Sat && !result.Model.Holds(owed[c]) })
	if len(kept) == before {
		kept = slices.DeleteFunc(kept, func(c *claim) bool { return refute(owed[c]).Status != smt.Unsat })
	}
	l.claims[about] = kept
	return len(kept) < before
}

// known returns facts with the claims in place of their marks: those that need no witness, and those about one if it
// is given. A claim about each cell of an array is made of the cells that the facts or some other terms read.
func (a *Analysis) known(f *facts, about *birth, others ...*term.Term) []*term.Term {
	list := f.since(nil)
	unfold := a.unfolder(about, cellsRead(slices.Concat(list, others)), func(*loop) bool { return true })
	var conditions []*term.Term
	for _, fact := range list {
		conditions = append(conditions, term.Conjuncts(unfold(fact))...)
	}
	return conditions
}

// unfolded is known for one fact and some loops.
func (a *Analysis) unfolded(fact *term.Term, wanted func(*loop) bool) *term.Term {
	return a.unfolder(nil, nil, wanted)(fact)
}

func (a *Analysis) unfolder(about *birth, cells map[*term.Term][]*term.Term, wanted func(*loop) bool) func(*term.Term) *term.Term {
	return term.Rewriter(func(mark *term.Term) *term.Term {
		l := a.loops[mark]
		if l == nil || !wanted(l) {
			return nil
		}
		claims := l.claims[nil]
		if about != nil {
			claims = slices.Concat(claims, l.claims[about])
		}
		all := term.True
		for _, c := range claims {
			if c.array == nil {
				all = term.And(all, c.cond)
			}
			for _, index := range cells[c.array] {
				all = term.And(all, term.Substitute(c.cond, map[*term.Term]*term.Term{elementOf(c.array): index}))
			}
		}
		return all
	})
}

// cellsRead returns the indices at which some terms read each array.
func cellsRead(terms []*term.Term) map[*term.Term][]*term.Term {
	cells := map[*term.Term][]*term.Term{}
	term.Walk(func(t *term.Term) bool {
		if t.Op() == term.OpSelect {
			cells[t.Arg(0)] = append(cells[t.Arg(0)], t.Arg(1))
		}
		return true
	}, terms...)
	return cells
}
