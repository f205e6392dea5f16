package kin

import (
	"slices"

	"bboom/cabs/internal/logic/term"
)

// Two nested loops start a thread for each cell of a matrix. Their rounds are ordered as words are, and a third counter may number them.

// guessInNest returns what may hold in an inner loop while the witness lives, given the comparisons of that loop's own counters.
func (b *birth) guessInNest(l *loop, own, indices []*term.Term) (guesses []*term.Term) {
	if l.outer == nil || l.outer.symbolOf(b.ghost) == nil {
		return nil
	}
	if slices.Contains(b.around, l) {
		guesses = b.comparisons(l.outer, indices)
	}
	for _, c := range b.parent.counters(l.outer) {
		for _, mark := range b.marks(c, nil) {
			for _, cond := range own {
				guesses = append(guesses, term.Implies(term.Eq(c.symbol, mark), cond))
			}
		}
	}
	return guesses
}

// guessTotals claims that a number which goes on through the rounds of a nest keeps pace with the counter of one of its loops.
func (t *thread) guessTotals(l *loop, rounds carried) (claims []*claim) {
	done := term.Sub(rounds.symbol, l.entry.values[rounds.variable])
	for _, c := range l.carried {
		if gain := t.gain(l, c); gain != nil && c != rounds {
			total := term.Add(l.entry.values[c.variable], term.Mul(term.Resize(done, gain.Width(), false), gain))
			claims = append(claims, &claim{cond: term.Eq(c.symbol, total)})
		}
	}
	return claims
}

// gain guesses the constant that a round adds to a number which both loops of a nest that starts threads carry. It may return nil.
func (t *thread) gain(l *loop, c carried) *term.Term {
	for _, b := range t.children {
		if len(b.around) < 2 {
			continue
		}
		inner := b.around[len(b.around)-1]
		counters := t.counters(inner)
		i := slices.IndexFunc(counters, func(own carried) bool { return own.variable == c.variable })
		if i < 0 || inner.step(counters[i]) == nil || inner.outer.symbolOf(c.variable) == nil {
			continue
		}
		switch step := inner.step(counters[i]); {
		case l == inner:
			return step
		case l == inner.outer && t.rounds(inner) != nil:
			return term.Mul(step, term.Resize(t.rounds(inner), step.Width(), false))
		}
	}
	return nil
}

// rounds guesses how many a loop between constants has. It may return nil.
func (t *thread) rounds(l *loop) *term.Term {
	for _, c := range t.counters(l) {
		for _, limit := range t.limits(l, c.symbol) {
			if count := term.Sub(limit, l.entry.values[c.variable]); count.IsConst() {
				return count
			}
		}
	}
	return nil
}
