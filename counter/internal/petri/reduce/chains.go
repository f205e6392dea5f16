package reduce

import (
	"slices"

	"bboom/counter/internal/petri"
)

// heaviestRule bounds the tokens of a fused rule, far below where a count could overflow.
const heaviestRule petri.Count = 1 << 20

// junction is a place of the control group, with the rules that give and take its token. Some may have been fused since.
type junction struct{ in, out []*rule }

type bridger struct {
	*reducer
	control   petri.Group
	junctions []junction
	// contested has the places from which a rule takes that does not need the control token.
	contested []bool
}

// bridgeChains removes places of the control group. While its token lies in one, only the rules out of there can fire,
// and those that ignore the group. If these need nothing that the rule into it gave, they could have fired before it.
func (r *reducer) bridgeChains() {
	r.chargePass()
	n := r.original
	b := &bridger{reducer: r, control: r.busiestGroup(), junctions: make([]junction, n.Places()), contested: make([]bool, n.Places())}
	if b.control == petri.Ungrouped {
		return
	}
	for _, rule := range r.rules {
		if b.index(rule) {
			continue
		}
		if rule.Transfer != nil {
			return
		}
		for _, t := range rule.Take {
			b.contested[t.Place] = true
		}
	}
	for p, group := range n.Groups {
		if group == b.control && n.Initial.Of(petri.Place(p)) == 0 {
			b.bridge(petri.Place(p))
		}
	}
	r.rules = slices.DeleteFunc(r.rules, isFused)
}

func isFused(r *rule) bool { return r.recipe == nil }

func (r *reducer) busiestGroup() (busiest petri.Group) {
	takers := make([]int, slices.Max(r.original.Groups)+1)
	for _, rule := range r.rules {
		for _, t := range rule.Take {
			takers[r.original.Groups[t.Place]]++
		}
	}
	takers[petri.Ungrouped] = 0
	return petri.Group(slices.Index(takers, slices.Max(takers)))
}

// index notes a rule at its junctions, and reports whether it needs the control token.
func (b *bridger) index(r *rule) (controlled bool) {
	for _, t := range r.Take {
		if b.original.Groups[t.Place] == b.control {
			b.junctions[t.Place].out, controlled = append(b.junctions[t.Place].out, r), true
		}
	}
	for _, t := range r.Give {
		if b.original.Groups[t.Place] == b.control {
			b.junctions[t.Place].in = append(b.junctions[t.Place].in, r)
		}
	}
	return controlled
}

func (b *bridger) bridge(p petri.Place) {
	j := &b.junctions[p]
	j.in, j.out = slices.DeleteFunc(j.in, isFused), slices.DeleteFunc(j.out, isFused)
	unfit := func(r *rule) bool {
		return r.Transfer != nil || r.Take.Of(p) > 0 && r.Give.Of(p) > 0 || max(r.Take.Size(), r.Give.Size()) > heaviestRule
	}
	feedsOthers := func(r *rule) bool {
		return slices.ContainsFunc(r.Give, func(t petri.Tokens) bool { return b.contested[t.Place] })
	}
	if len(j.in)*len(j.out) > len(j.in)+len(j.out) ||
		slices.ContainsFunc(j.in, unfit) || slices.ContainsFunc(j.out, unfit) || slices.ContainsFunc(j.in, feedsOthers) {
		return
	}
	for _, first := range j.in {
		for _, second := range j.out {
			fused := &rule{b.endingAtGoal(first.Then(&second.Rule)), &recipe{first: first.recipe, second: second.recipe}}
			b.meter(1 + (len(fused.Take)+len(fused.Give))/32)
			b.rules = append(b.rules, fused)
			b.index(fused)
		}
	}
	for _, halves := range [][]*rule{j.in, j.out} {
		for _, half := range halves {
			*half = rule{}
		}
	}
}
