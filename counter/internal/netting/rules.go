package netting

import "bboom/counter/internal/petri"

// taken returns what a move has taken so far.
func (b *builder) taken(at *stage) petri.Bag {
	tokens := b.tokens.cut(2 + len(at.held))[:0]
	tokens = append(tokens, petri.Tokens{Place: tickets, Count: at.started}, petri.Tokens{Place: at.mover, Count: 1})
	for _, h := range at.held {
		tokens = append(tokens, petri.Tokens{Place: h.was, Count: 1})
	}
	return petri.Gather(tokens)
}

// endMove adds the rule of a move that is over.
func (b *builder) endMove(at *stage) {
	give := b.tokens.cut(1 + len(at.held) + len(at.children))[:0]
	give = append(give, at.children...)
	if kind := b.kind(at.point, at.locals); kind != nowhere {
		give = append(give, petri.Tokens{Place: kind, Count: 1})
	}
	for _, h := range at.held {
		give = append(give, petri.Tokens{Place: h.is, Count: 1})
	}
	if e := at.effect; e != nil && !e.used {
		e.used, b.used = true, append(b.used, e)
	}
	b.addMove(at, petri.Gather(give), move)
}

// addMove adds the rules of a move, with what its start_threads do to the tickets and the bound.
func (b *builder) addMove(at *stage, give petri.Bag, how act) {
	take, from := b.taken(at), origin{act: how, stage: at}
	between := func(before, after petri.Place) petri.Rule {
		return petri.Rule{Take: take.Plus(petri.One(before)), Give: give.Plus(petri.One(after))}
	}
	switch {
	case at.refused:
		b.addBounded(between(belowBound, atBound), from)
		if at.started == 0 {
			b.addBounded(between(atBound, atBound), from)
		}
	case at.started > 0:
		b.add(between(belowBound, belowBound), from)
	default:
		b.add(petri.Rule{Take: take, Give: give}, from)
	}
}
