package reduce

import (
	"slices"

	"bboom/counter/internal/petri"
)

// pool is a place that was dropped because a rule can fill it at the start.
type pool struct {
	place  petri.Place
	source *recipe
	// gain is what the source adds to it.
	gain petri.Count
}

// dropPools drops the places that never stop a rule.
func (r *reducer) dropPools() {
	n := r.original
	// leaks has the places that a transfer can empty, and scarce those that may ever have too few tokens.
	leaks, scarce := make([]bool, n.Places()), make([]bool, n.Places())
	leaks[n.Goal], scarce[n.Goal] = true, true
	for _, rule := range r.rules {
		for _, move := range rule.Transfer.Moves() {
			leaks[move.From], scarce[move.From] = true, true
		}
		for _, t := range rule.Take {
			scarce[t.Place] = scarce[t.Place] || t.Count > min(rule.Give.Of(t.Place), n.Initial.Of(t.Place))
		}
	}
	repeatable := func(rule *rule) bool {
		return rule.Transfer == nil && !slices.ContainsFunc(rule.Take, func(t petri.Tokens) bool {
			return scarce[t.Place] && t.Count > min(rule.Give.Of(t.Place), n.Initial.Of(t.Place))
		})
	}
	for known := -1; known < len(r.pools); {
		known = len(r.pools)
		r.chargePass()
		for _, rule := range r.rules {
			if !repeatable(rule) {
				continue
			}
			for p := range rule.Gains {
				if scarce[p] && !leaks[p] {
					scarce[p], r.pools = false, append(r.pools, pool{p, rule.recipe, rule.Give.Of(p) - rule.Take.Of(p)})
				}
			}
		}
	}
	r.dropPlaces(scarce, false)
}

// placesOf visits some places of a rule.
type placesOf func(*rule, func(petri.Place) bool)

// spread marks the places of start. A rule marks more once enough of those that it watches are marked.
// The rules that never do are dropped.
func (r *reducer) spread(start petri.Bag, watches placesOf, enough func(*rule) int, marks placesOf) []bool {
	r.chargePass()
	marked, watchers := make([]bool, r.original.Places()), make([][]int32, r.original.Places())
	var pending []petri.Place
	mark := func(p petri.Place) bool {
		if !marked[p] {
			marked[p], pending = true, append(pending, p)
		}
		return true
	}
	for _, t := range start {
		mark(t.Place)
	}
	lacking := make([]int, len(r.rules))
	var current int32
	watch := func(p petri.Place) bool {
		watchers[p] = append(watchers[p], current)
		return true
	}
	for i, rule := range r.rules {
		current, lacking[i] = int32(i), enough(rule)
		watches(rule, watch)
		if lacking[i] == 0 {
			marks(rule, mark)
		}
	}
	for i := 0; i < len(pending); i++ {
		for _, watcher := range watchers[pending[i]] {
			lacking[watcher]--
			if lacking[watcher] == 0 {
				marks(r.rules[watcher], mark)
			}
		}
	}
	kept := r.rules[:0]
	for i, rule := range r.rules {
		if lacking[i] <= 0 {
			kept = append(kept, rule)
		}
	}
	r.rules = kept
	return marked
}

func (r *rule) taken(visit func(petri.Place) bool) {
	for _, t := range r.Take {
		visit(t.Place)
	}
}

// drawnOn visits the places whose tokens a firing can use.
func (r *rule) drawnOn(visit func(petri.Place) bool) {
	r.taken(visit)
	for _, move := range r.Transfer.Moves() {
		if len(move.To) > 0 {
			visit(move.From)
		}
	}
}

// dropDead drops the rules that take from a place that stays empty.
func (r *reducer) dropDead() {
	r.spread(r.original.Initial, (*rule).taken, func(r *rule) int { return len(r.Take) }, (*rule).Gains)
}

// dropIdle drops the rules and places that cannot help to reach the goal, and returns which places are left.
func (r *reducer) dropIdle() (useful []bool) {
	useful = r.spread(petri.One(r.original.Goal), (*rule).Gains, func(*rule) int { return 1 }, (*rule).drawnOn)
	r.dropPlaces(useful, false)
	return useful
}
