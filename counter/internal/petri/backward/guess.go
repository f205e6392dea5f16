package backward

import "bboom/counter/internal/petri"

// probeLength is how many needs are spent on trying a guess. Most wrong ones are a step or two from a known marking.
const probeLength = 6

// Guess decides the net, if it ends.
func (s *Searcher) Guess() (petri.Verdict, petri.Run) {
	f := s.start()
	for next := s.take(f); next != nil; next = s.take(f) {
		switch {
		case next.size == petri.Many:
			return petri.GaveUp, nil
		case !s.lead(next):
			s.expand(s.guess(next), f)
		case s.ahead.Covers(petri.One(s.Goal), s.meter):
			if run, written := s.ahead.RunTo(petri.One(s.Goal), s.meter); written {
				return petri.Reachable, run
			}
			return petri.GaveUp, nil
		default:
			f = s.start()
		}
	}
	return petri.Unreachable, nil
}

// lead reports whether the forward search has met a need, and if so shows it the rest of the way.
func (s *Searcher) lead(n *need) bool {
	met := s.ahead.Covers(n.bag, s.meter)
	if met {
		s.ahead.Follow(n.bag, n.finish(nil), s.meter)
	}
	return met
}

// guess widens a need, and does so again for as long as a short search reaches the result.
func (s *Searcher) guess(n *need) *need {
	for {
		part := s.widen(n.bag)
		if part.Covers(n.bag) {
			return n
		}
		if !s.probe(part) {
			return &need{bag: part, distance: n.distance}
		}
	}
}

// widen drops tokens from a bag for as long as no marking found so far covers it.
func (s *Searcher) widen(whole petri.Bag) petri.Bag {
	part := whole
	for _, t := range whole {
		for step := t.Count; step > 0 && part.Of(t.Place) > 0; step /= 2 {
			if fewer := part.Minus(petri.Bag{{Place: t.Place, Count: step}}); !s.ahead.Covers(fewer, s.meter) {
				part = fewer
			}
		}
	}
	return part
}

func (s *Searcher) probe(guess petri.Bag) (reached bool) {
	f := newFrontier()
	f.push(&need{bag: guess})
	for range probeLength {
		next := s.take(f)
		if next == nil || s.lead(next) {
			return next != nil
		}
		s.expand(next, f)
	}
	return false
}
