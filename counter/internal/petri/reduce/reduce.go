// Package reduce shrinks a net without changing whether its goal can get a token, and leads runs back.
//
// Four passes take turns for as long as they pay:
//
//   - Chains. A value of the main control variable that few rules enter or leave is bridged: each rule into it is
//     fused with each rule out of it. That turns a Petri net that was cut into steps of one thread back into itself.
//   - Pools. A place that can be filled at will at the start, and keeps its tokens, never stops a rule. Nor does one
//     that starts with enough and loses none.
//   - Dead rules take from a place that can never have a token.
//   - Idle rules add to no place from which a way leads to the goal.
package reduce

import (
	"encoding/binary"
	"slices"

	"bboom/counter/internal/petri"
)

// Reduction is a smaller net, with the way back.
type Reduction struct {
	Net *petri.Net

	original *petri.Net
	// places and recipes are indexed by the places and rules of Net.
	places  []petri.Place
	recipes []*recipe
	pools   []pool
}

// recipe is the original rules for which a rule stands: one, or those of first and then those of second.
type recipe struct {
	rule          petri.RuleID
	first, second *recipe
}

type rule struct {
	petri.Rule
	recipe *recipe
}

// reducer has the rules that are left, over the original places.
type reducer struct {
	*Reduction
	rules []*rule
	meter petri.Meter
}

// Of reduces a net.
func Of(n *petri.Net, meter petri.Meter) *Reduction {
	r := newReducer(n, meter)
	for {
		before := len(r.rules)
		r.bridgeChains()
		r.dropPools()
		r.dropDead()
		r.dropIdle()
		if 10*len(r.rules) >= 9*before {
			r.renumber()
			return r.Reduction
		}
	}
}

func newReducer(n *petri.Net, meter petri.Meter) *reducer {
	r := &reducer{Reduction: &Reduction{original: n}, rules: make([]*rule, len(n.Rules)), meter: meter}
	rules, recipes := make([]rule, len(n.Rules)), make([]recipe, len(n.Rules))
	for i := range rules {
		recipes[i].rule = petri.RuleID(i)
		rules[i] = rule{r.endingAtGoal(n.Rules[i]), &recipes[i]}
		r.rules[i] = &rules[i]
	}
	return r
}

// endingAtGoal leaves a rule that reaches the goal no other effect, so that it is never the first half of a chain.
func (r *reducer) endingAtGoal(rule petri.Rule) petri.Rule {
	if goal := r.original.Goal; rule.Give.Of(goal) > 0 {
		return petri.Rule{Take: rule.Take, Give: petri.One(goal)}
	}
	return rule
}

// chargePass meters one look at every rule and place.
func (r *reducer) chargePass() { r.meter(1 + len(r.rules)/8 + r.original.Places()/64) }

// rewrite changes the places of every rule. Rename must keep their order, and returns false for those to drop.
func (r *reducer) rewrite(bag func(petri.Bag) petri.Bag, rename func(petri.Place) (petri.Place, bool)) {
	r.chargePass()
	rewritten := map[*petri.Transfer]*petri.Transfer{}
	for _, rule := range r.rules {
		rule.Take, rule.Give = bag(rule.Take), bag(rule.Give)
		if rule.Transfer == nil {
			continue
		}
		if _, known := rewritten[rule.Transfer]; !known {
			r.meter(len(rule.Transfer.Moves()))
			rewritten[rule.Transfer] = renamed(rule.Transfer, rename)
		}
		rule.Transfer = rewritten[rule.Transfer]
	}
}

func renamed(t *petri.Transfer, rename func(petri.Place) (petri.Place, bool)) *petri.Transfer {
	var moves []petri.Move
	for _, move := range t.Moves() {
		from, kept := rename(move.From)
		if !kept {
			continue
		}
		var targets []petri.Place
		for _, p := range move.To {
			if to, kept := rename(p); kept {
				targets = append(targets, to)
			}
		}
		moves = append(moves, petri.Move{From: from, To: targets})
	}
	return petri.NewTransfer(moves)
}

// dropPlaces takes the places with the given mark out of every rule.
func (r *reducer) dropPlaces(marks []bool, mark bool) {
	dropped := func(p petri.Place) bool { return marks[p] == mark }
	r.rewrite(func(b petri.Bag) petri.Bag { return b.Without(dropped) }, func(p petri.Place) (petri.Place, bool) { return p, !dropped(p) })
}

// renumber makes the net, of the places in use and one of each rule.
func (r *reducer) renumber() {
	used := r.dropIdle()
	ids, n := make([]petri.Place, len(used)), &petri.Net{}
	for p, group := range r.original.Groups {
		if used[p] {
			ids[p], r.places, n.Groups = petri.Place(len(r.places)), append(r.places, petri.Place(p)), append(n.Groups, group)
		}
	}
	renumbered := func(b petri.Bag) petri.Bag {
		b = slices.Clone(b)
		for i := range b {
			b[i].Place = ids[b[i].Place]
		}
		return b
	}
	r.rewrite(renumbered, func(p petri.Place) (petri.Place, bool) { return ids[p], true })
	n.Initial, n.Goal = renumbered(r.original.Initial.Without(func(p petri.Place) bool { return !used[p] })), ids[r.original.Goal]

	type identity struct {
		bags     string
		transfer *petri.Transfer
	}
	seen := make(map[identity]bool, len(r.rules))
	var bags []byte
	for _, rule := range r.rules {
		bags = appendBag(appendBag(bags[:0], rule.Take), rule.Give)
		if id := (identity{string(bags), rule.Transfer}); !seen[id] {
			seen[id], n.Rules, r.recipes = true, append(n.Rules, rule.Rule), append(r.recipes, rule.recipe)
		}
	}
	r.Net = n
}

func appendBag(key []byte, b petri.Bag) []byte {
	for _, t := range b {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(t.Count)), uint64(t.Place))
	}
	return append(key, 0)
}
