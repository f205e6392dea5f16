package counts

import "slices"

// rivals holds, for each outline, recent states of which none covers another.
// Different goroutines may use different shards.
type rivals [shardCount]map[uint64][]rival

type rival struct {
	weight weight
	ref    stateRef
}

// mostRivals bounds the cost of comparing. A missed cover costs only states.
const mostRivals = 512

// outline is equal for two states if one may cover the other. It changes when a new set joins two clans.
func (t *Tables) outline(s state) (outline uint64, total weight) {
	shared := &t.sharedSets.sets[s.shared]
	total = shared.weight
	for _, g := range s.groups {
		set := &t.localSets.sets[g.local]
		outline, total = outline+set.clan*uint64(g.count), total.plus(set.weight, g.count)
	}
	return mix(outline+3*shared.clan, 0, 0), total
}

// prune marks as covered the new states that a rival covers, and the rivals that they cover.
// Each outline belongs to one worker, who meets its states in a fixed order.
func (s *search) prune(oldSizes *[shardCount]int32, worker, workers int) (comparisons int) {
	var spare []count
	covers := func(large, small stateRef) bool {
		a, b := s.seen.state(large), s.seen.state(small)
		comparisons++
		return (a.started == b.started || s.lenient && a.started < b.started) && s.covers(a, b, !s.model.Monotone, &spare)
	}
	for shard, oldSize := range oldSizes {
		for ref := (stateRef{uint8(shard), oldSize}); ref.index < s.seen[shard].size; ref.index++ {
			outline, total := s.outline(s.seen.state(ref))
			if int(shardOf(outline))%workers != worker {
				continue
			}
			table := &s.rivals[shardOf(outline)]
			if *table == nil {
				*table = map[uint64][]rival{}
			}
			list := (*table)[outline]
			if at := lastIndex(list, func(r rival) bool { return total.atMost(r.weight) && covers(r.ref, ref) }); at >= 0 {
				s.seen.entry(ref).covered = true
				list[at], list[len(list)-1] = list[len(list)-1], list[at] // what covers once tends to again
				continue
			}
			list = slices.DeleteFunc(list, func(r rival) bool {
				if r.weight.atMost(total) && covers(ref, r.ref) {
					s.seen.entry(r.ref).covered = true
					return true
				}
				return false
			})
			(*table)[outline] = append(list[max(len(list)+1-mostRivals, 0):], rival{total, ref})
		}
	}
	return comparisons
}

func lastIndex(list []rival, matches func(rival) bool) int {
	for at, r := range slices.Backward(list) {
		if matches(r) {
			return at
		}
	}
	return -1
}
