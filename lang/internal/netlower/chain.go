package netlower

import "bboom/internal/core/nets"

// link is one statement of a rule's chain. It moves one thread.
type link struct {
	rule         *nets.Rule
	from, to     value
	source, goal spot
	// transfers is whether it also does the rule's transfers.
	transfers bool
}

// gifts hands out, one at a time, the tokens that a rule gives.
type gifts struct {
	rest []nets.Tokens
	// given counts those of the first of rest that are gone.
	given nets.Count
}

func (g *gifts) peek() (nets.Place, bool) {
	for len(g.rest) > 0 && g.given >= g.rest[0].Count {
		g.rest, g.given = g.rest[1:], 0
	}
	if len(g.rest) == 0 {
		return nets.Nowhere, false
	}
	return g.rest[0].Place, true
}

// movesOf is the length of a rule's chain if all the tokens that it takes can go straight to their new places.
func movesOf(rule *nets.Rule) nets.Count {
	given, takenLater := nets.Count(0), nets.Count(0)
	for _, added := range rule.Adds {
		given, takenLater = given+max(added.Count, 0), takenLater+max(-added.Count, 0)
	}
	return max(nets.Total(rule.Takes), given, 1) + takenLater
}

// chain adds the links of a rule.
func (l *lowerer) chain(rule *nets.Rule) {
	first, hasTransfers, toGive := len(l.links), len(rule.Transfers) > 0, gifts{rest: rule.Adds}
	add := func(source, goal spot) { l.links = append(l.links, link{rule: rule, source: source, goal: goal}) }
	for _, taken := range rule.Takes {
		l.untaken[l.places.of(taken.Place)] = taken.Count
	}
	for i, taken := range rule.Takes {
		for source := l.places.of(taken.Place); l.untaken[source] > 0; {
			l.untaken[source]--
			// A token goes straight to its new place, unless the rest of the rule could take or transfer it from there.
			goal, isLast := l.reserve, i == len(rule.Takes)-1 && l.untaken[source] == 0
			if place, ok := toGive.peek(); ok && l.untaken[l.places.of(place)] == 0 && (isLast || !hasTransfers) {
				goal, toGive.given = l.places.of(place), toGive.given+1
			}
			add(source, goal)
		}
	}
	if hasTransfers {
		if len(l.links) == first {
			l.drives = true
			add(l.driver, l.driver)
		}
		l.transfers, l.links[len(l.links)-1].transfers = true, true
	}
	for _, added := range rule.Adds {
		for range -added.Count {
			add(l.places.of(added.Place), l.reserve)
		}
	}
	for place, ok := toGive.peek(); ok; place, ok = toGive.peek() {
		add(l.reserve, l.places.of(place))
		toGive.given++
	}
	l.grows = l.grows || nets.Total(rule.Adds) > nets.Total(rule.Takes)
	l.join(l.links[first:], rule)
}

// join leads the shared state through the links of a rule.
func (l *lowerer) join(links []link, rule *nets.Rule) {
	from := l.states.of(rule.From)
	for i := range links {
		to := l.states.of(rule.To)
		if i < len(links)-1 {
			to = l.values
			l.values++
		}
		links[i].from, links[i].to, from = from, to, to
	}
}
