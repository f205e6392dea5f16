package backward

import (
	"slices"

	"bboom/counter/internal/petri"
	"bboom/counter/internal/petri/fence"
)

// Proof is an inductive invariant of a net that keeps its goal empty, given that no group has two tokens.
type Proof struct {
	// Uncovered has bags that no marking covers.
	Uncovered []petri.Bag
	Scales    []fence.Scale
}

// Prove is a search that writes down all it relies on: two tokens that cannot lie together become a need like any other.
// It returns nil if the goal can get a token.
func Prove(n *petri.Net, meter petri.Meter) *Proof {
	s, f, proof := New(n, nil, meter), newFrontier(), &Proof{}
	f.push(&need{bag: petri.One(n.Goal)})
	for i := range n.Rules { // the weights and the helpers leave out the rules that cannot fire
		if clash := s.clash(n.Rules[i].Take); clash != nil {
			f.push(&need{bag: clash})
		}
	}
	open := func(b petri.Bag) bool {
		return s.respectsGroups(b) && !f.done.hasBelow(b, meter) && s.weights.Admits(b)
	}
	for next := f.pop(); next != nil; next = f.pop() {
		meter(2)
		if !open(next.bag) {
			continue
		}
		if clash := s.clash(next.bag); clash != nil {
			next.bag = clash
		} else if _, possible := s.weights.Distance(next.bag); !possible {
			continue
		}
		if next.size == petri.Many || n.Initial.Covers(next.bag) {
			return nil
		}
		f.done.add(next.bag)
		proof.Uncovered = append(proof.Uncovered, next.bag)
		for _, t := range next.bag {
			for _, id := range s.helpers[t.Place] {
				meter(1)
				for bag := range n.Rules[id].Before(next.bag, open) {
					f.push(&need{bag: bag})
				}
			}
		}
	}
	proof.Scales = s.weights.Scales()
	return proof
}

// clash returns one or two tokens of a bag that are never in the net together, or nil.
func (s *Searcher) clash(b petri.Bag) petri.Bag {
	if s.pairs.Admits(b) {
		return nil
	}
	for _, t := range b {
		if single := petri.One(t.Place); !s.pairs.Admits(single) {
			return single
		}
	}
	for i, t := range b {
		for _, other := range b[i:] {
			if pair := petri.One(t.Place).Plus(petri.One(other.Place)); b.Covers(pair) && !s.pairs.Admits(pair) {
				return pair
			}
		}
	}
	return b
}

func (s *Searcher) respectsGroups(b petri.Bag) bool {
	for i, t := range b {
		rival := func(other petri.Tokens) bool { return s.Groups[other.Place] == s.Groups[t.Place] }
		if s.Groups[t.Place] != petri.Ungrouped && (t.Count > 1 || slices.ContainsFunc(b[:i], rival)) {
			return false
		}
	}
	return true
}
