package fence

import "bboom/counter/internal/petri"

// Scale is a linear invariant: the tokens of no marking weigh more than Limit.
type Scale struct {
	// Weights is sorted by place, and leaves out those that weigh nothing.
	Weights []PlaceWeight
	Limit   int64
}

// PlaceWeight is the weight of each token in a place.
type PlaceWeight struct {
	Place  petri.Place
	Weight int64
}

// Scales returns the invariants found so far.
func (w *Weights) Scales() []Scale {
	scales := make([]Scale, len(w.limits))
	for i, limit := range w.limits {
		scales[i].Limit = int64(limit)
	}
	for place, shares := range w.shares {
		for _, s := range shares {
			scales[s.invariant].Weights = append(scales[s.invariant].Weights, PlaceWeight{petri.Place(place), int64(s.weight)})
		}
	}
	return scales
}
