package mdd

import (
	"maps"
	"math/rand/v2"
	"testing"
)

const levels = 5

type tuple [levels]Value

// system is some random rules, which it can also apply to one tuple at a time.
type system struct {
	*Forest
	tops   map[Rule]Level
	arcs   map[Rule][][]Arc
	events []Rule
}

func newSystem(seed uint64, values, events int) *system {
	random := rand.New(rand.NewPCG(seed, 0))
	s := &system{tops: map[Rule]Level{Keep: levels}, arcs: map[Rule][][]Arc{}}
	s.Forest = NewForest(levels, func(r Rule, from Value) []Arc { return s.arcs[r][from] }, func(int) {})
	var rule func(top Level) Rule
	rule = func(top Level) Rule {
		if top >= levels {
			return Keep
		}
		r := s.NewRule(top)
		rests := []Rule{rule(top + 1), rule(top + 1 + Level(random.IntN(levels)))}
		if random.IntN(4) == 0 {
			s.events = append(s.events, rests[1])
		}
		s.tops[r], s.arcs[r] = top, make([][]Arc, values)
		for from := range values {
			for range random.IntN(3) {
				to := []int{from, random.IntN(values)}[random.IntN(2)]
				s.arcs[r][from] = append(s.arcs[r][from], Arc{Value(to), rests[random.IntN(2)]})
			}
		}
		return r
	}
	for range events {
		r := rule(Level(random.IntN(levels)))
		s.events = append(s.events, r)
	}
	for _, r := range s.events {
		s.AddEvent(r)
	}
	return s
}

func (s *system) apply(r Rule, t tuple, visit func(tuple)) {
	if r == Keep {
		visit(t)
		return
	}
	for _, arc := range s.arcs[r][t[s.tops[r]]] {
		t[s.tops[r]] = arc.To
		s.apply(arc.Rest, t, visit)
	}
}

func (s *system) setOf(tuples map[tuple]bool) (set Set) {
	for t := range tuples {
		set = s.Union(set, s.Only(t[:]))
	}
	return set
}

// rings is breadth-first search by hand.
func (s *system) rings() (rings []map[tuple]bool, seen map[tuple]bool) {
	seen = map[tuple]bool{}
	for ring := (map[tuple]bool{{}: true}); len(ring) > 0; {
		maps.Copy(seen, ring)
		next := map[tuple]bool{}
		for t := range ring {
			for _, r := range s.events {
				s.apply(r, t, func(to tuple) {
					if !seen[to] {
						next[to] = true
					}
				})
			}
		}
		rings, ring = append(rings, ring), next
	}
	return rings, seen
}

func TestSaturationReachesWhatSearchByHandDoes(t *testing.T) {
	for seed := range uint64(300) {
		s := newSystem(seed, 4, 8)
		got, complete := s.Saturate(s.Only(make([]Value, levels)), func(Set) bool { return false })
		if _, want := s.rings(); !complete || got != s.setOf(want) {
			t.Fatalf("seed %d: the set is not that of the %d reachable tuples", seed, len(want))
		}
	}
}

func TestRingsCanBeFoundAndRetraced(t *testing.T) {
	for seed := range uint64(100) {
		s := newSystem(seed, 4, 8)
		rings, _ := s.rings()
		ring := s.setOf(rings[0])
		seen := ring
		for i, want := range rings[1:] {
			next := s.Diff(s.Successors(ring), seen)
			if next != s.setOf(want) {
				t.Fatalf("seed %d: ring %d is wrong", seed, i+1)
			}
			goal := s.Least(next)
			for _, r := range s.events {
				before, leads := s.Predecessor(ring, r, goal), false
				if before != nil && rings[i][tuple(before)] {
					s.apply(r, tuple(before), func(to tuple) { leads = leads || to == tuple(goal) })
				}
				if inImage := s.Diff(s.Only(goal), s.Image(ring, r)) == Empty; leads != inImage || leads != (before != nil) {
					t.Fatalf("seed %d: the predecessor of %v is %v, and its being in the image is %t", seed, goal, before, inImage)
				}
			}
			ring, seen = next, s.Union(seen, next)
		}
	}
}

func TestALookShowsOnlyReachableTuplesAndCanStop(t *testing.T) {
	looks := 0
	for seed := range uint64(6) {
		s := newSystem(seed, 24, 12)
		var shown []Set
		all, _ := s.Saturate(s.Only(make([]Value, levels)), func(part Set) bool {
			shown = append(shown, part)
			return false
		})
		for _, part := range shown {
			if part == Empty || s.Diff(part, all) != Empty {
				t.Fatalf("seed %d: a look shows nothing, or too much", seed)
			}
		}
		looks += len(shown)
		s = newSystem(seed, 24, 12)
		if _, complete := s.Saturate(s.Only(make([]Value, levels)), func(Set) bool { return true }); complete != (len(shown) == 0) {
			t.Fatalf("seed %d: being complete is %t after %d looks", seed, complete, len(shown))
		}
	}
	if looks == 0 {
		t.Fatal("no system was large enough for a look")
	}
}
