package deadlock

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// order ranks all locks. Any one is sound, since every cycle goes against it somewhere; one that the program keeps to is a proof.
type order struct {
	descending bool
	// byParity puts the elements of an array whose indices have a certain lowest bit before the others.
	byParity, oddFirst bool
}

var orders = []order{
	{}, {descending: true},
	{byParity: true}, {byParity: true, descending: true},
	{byParity: true, oddFirst: true}, {byParity: true, oddFirst: true, descending: true},
}

// notAfter returns the condition that one element of an array comes no later than another.
func (o order) notAfter(a, b *term.Term) *term.Term {
	inLine := term.Sle(a, b)
	if o.descending {
		inLine = term.Sle(b, a)
	}
	if !o.byParity {
		return inLine
	}
	early := func(index *term.Term) *term.Term { return term.Is(term.NonZero(term.Trunc(index, 1)), o.oddFirst) }
	return term.Or(term.And(early(a), term.Not(early(b))), term.And(inLine, term.Or(early(a), term.Not(early(b)))))
}

func (s *survey) findOrder() {
	s.nested = map[*lock][]*lock{}
	waits := s.Where(func(n *ir.Node) bool { return n.Does(ir.Waits) && s.mayBlock(n) })
	for _, n := range waits {
		for _, u := range usesOf(n) {
			if wanted := s.byState[u.state]; wanted != nil {
				for _, held := range s.heldAt(n) {
					s.nested[held] = including(s.nested[held], wanted)
				}
			}
		}
	}
	for _, s.order = range orders {
		if !slices.ContainsFunc(waits, func(n *ir.Node) bool { return s.outOfOrder(n) != term.False }) {
			return
		}
	}
	s.order = orders[0]
}

// outOfOrder returns the condition that a thread holds what is not before the lock that it wants, and may share a cycle with it.
func (s *survey) outOfOrder(n *ir.Node) *term.Term {
	some := term.False
	for _, u := range usesOf(n) {
		if wanted := s.byState[u.state]; wanted != nil {
			for _, held := range s.heldAt(n) {
				some = term.Or(some, term.And(u.when, s.clash(s.records(n, held), held, wanted, u)))
			}
		}
	}
	return s.unlessRefuted(n, some, n.Event.Blocked)
}

func (s *survey) clash(records stack, held, wanted *lock, u use) *term.Term {
	switch {
	case held == wanted:
		return records.has(func(index *term.Term) *term.Term { return s.order.notAfter(recordOf(u).index, index) })
	case (held.rank > wanted.rank) != s.order.descending && leadsTo(s.nested, wanted, held):
		return records.hasAny()
	}
	return term.False
}
