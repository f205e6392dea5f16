package netlower

import (
	"slices"

	"bboom/internal/core/nets"
	"bboom/internal/core/template"
)

// numbering gives values, in order, to just the states that a file uses. One with two edges may declare half a million.
type numbering[Own nets.Shared | nets.Place] struct {
	// values is indexed by the file's numbers, and own is its inverse.
	values []template.Value
	own    []Own
}

func (n *numbering[Own]) use(state Own) {
	if missing := int(state) + 1 - len(n.values); missing > 0 {
		n.values = slices.Grow(n.values, missing)[:state+1]
	}
	n.values[state] = 1
}

func (n *numbering[Own]) settle() (count template.Value) {
	for state, used := range n.values {
		if used != 0 {
			n.values[state], n.own = count, append(n.own, Own(state))
			count++
		}
	}
	return count
}

func (n *numbering[Own]) of(state Own) template.Value { return n.values[state] }

func (l *lowerer) number() {
	l.states, l.places = &numbering[nets.Shared]{}, &numbering[nets.Place]{}
	use := func(list []nets.Tokens) {
		for _, tokens := range list {
			l.places.use(tokens.Place)
		}
	}
	l.states.use(l.Start)
	for _, origin := range l.Origins {
		if origin.Open || origin.Count > 0 {
			l.places.use(origin.Place)
		}
	}
	for _, target := range l.Targets {
		l.states.use(target.Shared)
		use(target.Tokens)
	}
	for i := range l.Rules {
		rule := &l.Rules[i]
		l.states.use(rule.From)
		l.states.use(rule.To)
		use(rule.Takes)
		use(rule.Adds)
		for _, transfer := range rule.Transfers {
			l.places.use(transfer.From)
			if transfer.To != nets.Nowhere {
				l.places.use(transfer.To)
			}
		}
	}
	l.values, l.reserve = l.states.settle(), l.places.settle()
	l.driver = l.reserve + 1
}
