package exact

import (
	"slices"
	"sync/atomic"

	"bboom/counter/internal/counts"
	"bboom/counter/internal/model"
)

// rivals holds, for each outline, recent states of which none covers another.
// Different goroutines may use different shards.
type rivals [shardCount]map[uint64][]rival

type rival struct {
	weight counts.Weight
	ref    stateRef
}

// newcomer is a state that the current batch has added.
type newcomer struct {
	rival
	outline uint64
}

// The number of rivals bounds the cost of comparing. A missed cover costs only states.
const leastRivals, mostRivals = 4, 512

// A covered state saves about as much work as this many comparisons.
const coverWorth = 128

// mayPrune reports whether any state can cover another.
func (s *search) mayPrune() bool {
	return s.Model.Reduction != model.Unreduced && s.Overlaps()
}

// prune marks as covered the new states that a rival covers, and the rivals that they cover.
// It keeps fewer rivals while comparing them does not pay.
func (s *search) prune(workers int) {
	var comparisons, found atomic.Int64
	inParallel(workers, func(worker int) {
		compared, covered := s.pruneShare(worker, workers)
		comparisons.Add(compared)
		found.Add(covered)
	})
	s.Meter(int(comparisons.Load() / 4))
	if comparisons.Load() > coverWorth*(found.Load()+leastParallel) {
		s.rivalLimit = max(s.rivalLimit/2, leastRivals)
	} else if comparisons.Load() < coverWorth/4*found.Load() {
		s.rivalLimit = min(s.rivalLimit*2, mostRivals)
	}
}

// pruneShare handles the outlines that belong to one worker, and meets their states in a fixed order.
func (s *search) pruneShare(worker, workers int) (comparisons, covered int64) {
	var spare []counts.Count
	markIfCovers := func(large, small stateRef) bool {
		a, b := s.seen.state(large), s.seen.state(small)
		comparisons++
		if a.Started > b.Started || a.Started < b.Started && !s.lenient || !s.Covers(a, b, !s.Model.Monotone, &spare) {
			return false
		}
		s.seen.entry(small).covered = true
		covered++
		return true
	}
	for shard := range s.seen {
		for _, newcomer := range s.seen[shard].newcomers {
			if int(shardOf(newcomer.outline))%workers == worker {
				s.rivals.admit(newcomer, s.rivalLimit, markIfCovers)
			}
		}
	}
	return comparisons, covered
}

func (all *rivals) admit(n newcomer, limit int, markIfCovers func(large, small stateRef) bool) {
	table := &all[shardOf(n.outline)]
	if *table == nil {
		*table = map[uint64][]rival{}
	}
	list := (*table)[n.outline]
	for at, r := range slices.Backward(list) {
		if n.weight.AtMost(r.weight) && markIfCovers(r.ref, n.ref) {
			list[at], list[len(list)-1] = list[len(list)-1], list[at] // what covers once tends to again
			return
		}
	}
	list = slices.DeleteFunc(list, func(r rival) bool { return r.weight.AtMost(n.weight) && markIfCovers(n.ref, r.ref) })
	(*table)[n.outline] = append(list[max(len(list)+1-limit, 0):], n.rival)
}
