package kin

import (
	"cmp"
	"slices"

	"bboom/cabs/internal/logic/term"
)

// guessCounters returns claims about a loop that need no witness.
func (t *thread) guessCounters(l *loop) (claims []*claim) {
	for _, c := range t.counters(l) {
		x, first, step := c.symbol, l.entry.values[c.variable], l.step(c)
		for _, bound := range slices.Concat([]*term.Term{first}, t.limits(l, x)) {
			if step == nil || (step.Int() > 0) == (bound == first) {
				claims = append(claims, &claim{cond: atMost(x, bound, x)})
			}
			if step == nil || (step.Int() > 0) != (bound == first) {
				claims = append(claims, &claim{cond: atMost(x, x, bound)})
			}
		}
		if stride := l.stride(c); stride != nil && t.isFixed(l, stride) && (step == nil || step.Int() > 1) {
			claims = append(claims, strided(c, first, stride))
		}
		if step != nil && step.Int() == 1 {
			claims = slices.Concat(claims, t.guessInStep(l, c), t.guessTotals(l, c))
		}
	}
	return claims
}

// counters returns the numbers that a round computes from their old values. That of the threads is left out, since only joins read it.
func (t *thread) counters(l *loop) []carried {
	return slices.DeleteFunc(slices.Clone(l.carried), func(c carried) bool {
		mentioned := func(in *term.Term) bool { return in != nil && slices.Contains(term.Vars(in), c.symbol) }
		return c.symbol.Sort().Array || c.symbol.Width() <= 1 ||
			!slices.ContainsFunc(l.backs, func(back *state) bool { return mentioned(back.values[c.variable]) }) ||
			slices.ContainsFunc(t.children, func(b *birth) bool { return mentioned(b.values[t.childNumber()]) })
	})
}

// atMost compares two numbers as a counter's type does.
func atMost(counter, a, b *term.Term) *term.Term {
	if counter.Signed() {
		return term.Sle(a, b)
	}
	return term.Ule(a, b)
}

// limits returns the values, fixed before a loop, with which its rounds compare a counter.
func (t *thread) limits(l *loop, counter *term.Term) (limits []*term.Term) {
	for _, back := range l.backs {
		for _, atom := range term.Atoms(back.facts.since(l.entry.facts)...) {
			if i := slices.Index(atom.Args(), counter); i >= 0 && t.isFixed(l, atom.Arg(1-i)) && !slices.Contains(limits, atom.Arg(1-i)) {
				limits = append(limits, atom.Arg(1-i))
			}
		}
	}
	return limits
}

// isFixed reports whether a term has only symbols from before a loop.
func (t *thread) isFixed(l *loop, value *term.Term) bool {
	return !slices.ContainsFunc(term.Vars(value), func(symbol *term.Term) bool { return t.origins[symbol].serial >= t.origins[l.mark].serial })
}

// strided claims that a counter which never wraps keeps its remainder by its step.
func strided(c carried, first, step *term.Term) *claim {
	x, zero := c.symbol, term.Const(step.Width(), 0)
	return &claim{
		cond:    term.Implies(term.And(term.Sle(zero, first), term.Sle(zero, step)), term.Eq(term.URem(x, step), term.URem(first, step))),
		premise: func(back *state) *term.Term { return atMost(x, x, back.values[c.variable]) },
	}
}

// guessInStep claims that other counters keep pace with one that counts the rounds, and what the cells hold that these have filled.
func (t *thread) guessInStep(l *loop, rounds carried) (claims []*claim) {
	i, first := rounds.symbol, l.entry.values[rounds.variable]
	inRound := map[*term.Term]*term.Term{}
	for _, c := range t.counters(l) {
		if step := l.step(c); step != nil && c != rounds {
			inRound[c.symbol] = term.Add(l.entry.values[c.variable], term.Mul(term.Resize(term.Sub(i, first), step.Width(), false), step))
		}
	}
	needed := map[*term.Term]bool{}
	for _, c := range l.carried {
		if !c.symbol.Sort().Array || len(l.backs) != 1 {
			continue
		}
		element := elementOf(c.symbol)
		for _, store := range storesIn(l.backs[0].values[c.variable]) {
			offset := term.Sub(store.Arg(1), term.Resize(i, element.Width(), i.Signed()))
			value := term.Substitute(store.Arg(2), inRound)
			if !t.isFixed(l, offset) || !t.isFixed(l, term.Substitute(value, map[*term.Term]*term.Term{i: first})) {
				continue
			}
			k := term.Resize(term.Sub(element, offset), i.Width(), i.Signed())
			filled := term.And(atMost(i, first, k), term.Not(atMost(i, i, k)))
			holds := term.Eq(term.Select(c.symbol, element), term.Substitute(value, map[*term.Term]*term.Term{i: k}))
			claims = append(claims, &claim{cond: term.Implies(filled, holds), array: c.symbol})
			for _, symbol := range term.Vars(store.Arg(2)) {
				if inRound[symbol] != nil && !needed[symbol] {
					needed[symbol], claims = true, append(claims, &claim{cond: term.Eq(symbol, inRound[symbol])})
				}
			}
		}
	}
	return claims
}

// storesIn returns the stores of which the value of an array is made.
func storesIn(array *term.Term) (stores []*term.Term) {
	term.Walk(func(t *term.Term) bool {
		if t.Op() == term.OpStore {
			stores = append(stores, t)
		}
		return t.Sort().Array
	}, array)
	return stores
}

// guesses returns the claims about a loop of the parent that hold while the witness lives: that it never does, how the
// counters compare with those of its round and with the indices that were written then, and that those cells are unchanged.
func (b *birth) guesses(l *loop) (claims []*claim) {
	lives := cmp.Or(l.symbolOf(b.ghost), l.entry.values[b.ghost])
	if lives == term.False {
		return nil
	}
	guess := func(cond *term.Term) { claims = append(claims, &claim{cond: term.Implies(lives, cond)}) }
	var indices []*term.Term
	for _, v := range b.parent.Vars {
		for _, store := range b.stored(v.Term) {
			index := b.freeze(store.Arg(1))
			if !slices.Contains(indices, index) {
				indices = append(indices, index)
			}
			if array := l.symbolOf(v.Term); array != nil {
				guess(term.Eq(term.Select(array, index), b.freeze(store.Arg(2))))
			}
		}
	}
	if l.symbolOf(b.ghost) == nil {
		return claims
	}
	guess(term.False)
	if !slices.Contains(b.around, l) {
		guess(l.entry.values[b.ghost])
	}
	own := b.comparisons(l, indices)
	for _, cond := range slices.Concat(own, b.guessInNest(l, own, indices)) {
		guess(cond)
	}
	return claims
}

// comparisons returns those of a loop's counters with their marks.
func (b *birth) comparisons(l *loop, indices []*term.Term) (all []*term.Term) {
	for _, c := range b.parent.counters(l) {
		x := c.symbol
		for _, mark := range b.marks(c, indices) {
			all = append(all, atMost(x, mark, x), atMost(x, x, mark), term.Ne(x, mark))
		}
	}
	return all
}

// stored returns the stores into an array that the parent made in the round of the birth.
func (b *birth) stored(array *term.Term) []*term.Term {
	if b.values[array] == nil || !array.Sort().Array {
		return nil
	}
	return slices.DeleteFunc(storesIn(b.values[array]), func(store *term.Term) bool { return b.freeze(store.Arg(1)) == store.Arg(1) })
}

// marks returns the frozen numbers with which a counter is compared.
func (b *birth) marks(c carried, indices []*term.Term) []*term.Term {
	if slices.ContainsFunc(b.around, func(l *loop) bool { return slices.Contains(l.carried, c) }) {
		return []*term.Term{b.freeze(c.symbol)}
	}
	candidates := slices.Clone(indices)
	for _, l := range b.around {
		for _, other := range b.parent.counters(l) {
			candidates = append(candidates, b.freeze(other.symbol))
		}
	}
	var marks []*term.Term
	for _, m := range candidates {
		if mark := term.Resize(m, c.symbol.Width(), c.symbol.Signed()); !slices.Contains(marks, mark) {
			marks = append(marks, mark)
		}
	}
	return marks
}
