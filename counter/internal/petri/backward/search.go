// Package backward decides a net by going from its goal to the least that a marking must have to lead there.
//
// Such a bag is a need. Going back through each rule that helps it gives more needs. One that covers another is dropped,
// so the search ends, by Dickson's lemma; and so is one that package fence rules out, which is most of them.
// The goal is reachable just if the initial tokens cover a need.
//
// Two orders take turns. Small needs first is best for a proof, since they make large ones redundant. Near needs first
// is best for finding a run: the state equation tells how near a need is, and which rules lead to it.
package backward

import (
	"slices"

	"bboom/counter/internal/petri"
	"bboom/counter/internal/petri/fence"
)

type need struct {
	bag petri.Bag
	// step leads to a marking that covers then. The goal has neither.
	step petri.Step
	then *need
	// distance is guessed from that of then.
	distance float32
	size     petri.Count
	serial   int32
	taken    bool
}

type search struct {
	*petri.Net
	meter   petri.Meter
	pairs   *fence.Pairs
	weights *fence.Weights
	// helpers lists, for each place, the rules that add to it. Tried has the last need for which each rule was.
	helpers [][]petri.RuleID
	tried   []*need
	known   trie
	queues  [2]*petri.Queue[*need]
	serial  int32
}

// Shortcut returns a run to a marking that covers a bag, if it knows one.
type Shortcut func(petri.Bag) (petri.Run, bool)

// Search decides a net. It gives up only if a need has more tokens than can be counted.
func Search(n *petri.Net, shortcut Shortcut, meter petri.Meter) (petri.Verdict, petri.Run) {
	s := newSearch(n, meter)
	if goal := petri.One(n.Goal); s.admits(goal) {
		s.add(&need{bag: goal})
	}
	for turn := 0; ; turn++ {
		next := s.take(s.queues[turn%len(s.queues)])
		if next == nil {
			return petri.Unreachable, nil
		}
		if next.size == petri.Many {
			return petri.GaveUp, nil
		}
		if run, found := shortcut(next.bag); found {
			return petri.Reachable, next.finish(run)
		}
		if met := s.expand(next); met != nil {
			return petri.Reachable, met.finish(nil)
		}
	}
}

func newSearch(n *petri.Net, meter petri.Meter) *search {
	s := &search{Net: n, meter: meter, pairs: fence.NewPairs(n, meter), helpers: make([][]petri.RuleID, n.Places()), tried: make([]*need, len(n.Rules))}
	var live []petri.RuleID
	for id := range petri.RuleID(len(n.Rules)) {
		if rule := &n.Rules[id]; s.pairs.Admits(rule.Take) {
			live = append(live, id)
			for p := range rule.Gains {
				s.helpers[p] = append(s.helpers[p], id)
			}
		}
	}
	s.weights = fence.NewWeights(n, live, meter)
	s.queues = [...]*petri.Queue[*need]{petri.NewQueue(nearer), petri.NewQueue(smaller)}
	return s
}

func nearer(a, b *need) bool {
	switch {
	case a.distance != b.distance:
		return a.distance < b.distance
	case a.size != b.size:
		return a.size < b.size
	}
	return a.serial > b.serial
}

func smaller(a, b *need) bool { return a.size < b.size || a.size == b.size && a.serial < b.serial }

// finish appends the steps from a need to the goal.
func (n *need) finish(run petri.Run) petri.Run {
	for ; n.then != nil; n = n.then {
		run = append(run, n.step)
	}
	return run
}

// take returns the first need of a queue that is still worth going back from, or nil.
func (s *search) take(queue *petri.Queue[*need]) *need {
	for queue.Len() > 0 {
		n := queue.Pop()
		s.meter(1)
		if !n.taken {
			n.taken = true
			if s.weights.Admits(n.bag) && !s.known.hasBelow(n.bag, strictly, s.meter) {
				return n
			}
		}
	}
	return nil
}

func (s *search) admits(b petri.Bag) bool {
	s.meter(1 + len(b)*len(b)/512)
	return s.pairs.Admits(b) && s.weights.Admits(b)
}

func (s *search) add(n *need) {
	s.meter(2 + len(n.bag)/4)
	s.serial++
	n.serial, n.size = s.serial, n.bag.Size()
	s.known.add(n.bag)
	for _, queue := range s.queues {
		queue.Push(n)
	}
}

// expand adds the needs before one, and stops at the first that the initial tokens cover.
func (s *search) expand(after *need) (met *need) {
	distance, possible := s.weights.Distance(after.bag)
	if !possible {
		return nil
	}
	for _, t := range after.bag {
		for _, id := range s.helpers[t.Place] {
			if s.tried[id] == after {
				continue
			}
			s.tried[id] = after
			guess := after.distance + 1
			if distance >= 0 {
				guess = roughly(distance + 1 - 2*min(s.weights.Firings(id), 1))
			}
			for bag, flows := range s.Rules[id].Before(after.bag, s.admits) {
				if s.known.hasBelow(bag, orEqual, s.meter) {
					continue
				}
				before := &need{bag: slices.Clip(bag), step: petri.Step{Rule: id, Flows: flows}, then: after, distance: guess}
				if s.Initial.Covers(bag) {
					return before
				}
				s.add(before)
			}
		}
	}
	return nil
}

// roughly rounds a distance, so that rounding errors do not break ties.
func roughly(distance float64) float32 { return float32(int64(distance*8+0.5)) / 8 }
