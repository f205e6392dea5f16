package backward

import (
	"math"

	"bboom/counter/internal/petri"
	"bboom/counter/internal/petri/fence"
	"bboom/counter/internal/petri/forward"
)

// Searcher has what is known of a net, which outlasts each new start.
type Searcher struct {
	*petri.Net
	ahead   *forward.Search
	meter   petri.Meter
	pairs   *fence.Pairs
	weights *fence.Weights
	// helpers lists, for each place, the rules that add to it. Tried has the last need for which each rule was.
	helpers [][]petri.RuleID
	tried   []*need
	// nearest is the least distance of a need so far.
	nearest float64
}

// New returns a searcher that can meet a forward search, which may go on whenever the meter is called.
func New(n *petri.Net, ahead *forward.Search, meter petri.Meter) *Searcher {
	s := &Searcher{Net: n, ahead: ahead, meter: meter, pairs: fence.NewPairs(n, meter), helpers: make([][]petri.RuleID, n.Places()), tried: make([]*need, len(n.Rules))}
	s.nearest = math.Inf(1)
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
	return s
}

// Search decides the net. It gives up only if a need has more tokens than can be counted.
func (s *Searcher) Search() (petri.Verdict, petri.Run) {
	f, meeting := s.start(), true
	for next := s.take(f); next != nil; next = s.take(f) {
		switch {
		case next.size == petri.Many:
			return petri.GaveUp, nil
		case s.Initial.Covers(next.bag):
			return petri.Reachable, next.finish(nil)
		case meeting && s.ahead.Covers(next.bag, s.meter):
			run, written := s.ahead.RunTo(next.bag, s.meter)
			if written {
				return petri.Reachable, next.finish(run)
			}
			meeting = false // a shorter run may lie further back
		}
		s.expand(next, f)
	}
	return petri.Unreachable, nil
}

// Nearest estimates the steps from the initial tokens to the nearest need so far.
func (s *Searcher) Nearest() float64 { return s.nearest }

func (s *Searcher) start() *frontier {
	f := newFrontier()
	if goal := petri.One(s.Goal); s.admits(goal) {
		f.push(&need{bag: goal})
	}
	return f
}

// take returns the next need that is still worth going back from, or nil.
func (s *Searcher) take(f *frontier) *need {
	for n := f.pop(); n != nil; n = f.pop() {
		s.meter(2)
		if !f.done.hasBelow(n.bag, s.meter) && s.weights.Admits(n.bag) {
			return n
		}
	}
	return nil
}

func (s *Searcher) admits(b petri.Bag) bool {
	s.meter(1 + len(b)*len(b)/1024)
	return s.pairs.Admits(b) && s.weights.Admits(b)
}

// expand adds the needs before one.
func (s *Searcher) expand(after *need, f *frontier) {
	s.meter(len(after.bag) / 4)
	f.done.add(after.bag)
	distance, possible := s.weights.Distance(after.bag)
	if !possible {
		return
	}
	if distance >= 0 {
		s.nearest = min(s.nearest, math.Ceil(distance))
	}
	for _, t := range after.bag {
		s.meter(len(s.helpers[t.Place]) * len(after.bag) / 256)
		for _, id := range s.helpers[t.Place] {
			if s.tried[id] == after {
				continue
			}
			s.tried[id] = after
			if !s.pairs.Agree(s.Rules[id].Give, after.bag) {
				continue
			}
			estimate := after.distance + 1
			if distance >= 0 {
				estimate = roughly(distance + 1 - 2*min(s.weights.Firings(id), 1))
			}
			for bag, flows := range s.Rules[id].Before(after.bag, s.admits) {
				s.meter(1 + len(bag)/32)
				before := &need{bag: bag, step: petri.Step{Rule: id, Flows: flows}, then: after, distance: estimate}
				if s.Initial.Covers(bag) { // it must come first
					before.distance = -1
				}
				f.push(before)
			}
		}
	}
}

// roughly rounds a distance, so that rounding errors do not break ties.
func roughly(distance float64) float32 { return float32(int64(distance*8+0.5)) / 8 }
