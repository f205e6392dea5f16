package crowd

import (
	"slices"

	"bboom/counter/internal/witness"
	"bboom/internal/base/report"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// Order is the order in which a search takes its states.
type Order bool

// Breadth first gives a short run. Depth first reaches a violation that very many threads must all work towards.
const (
	BreadthFirst Order = false
	DepthFirst   Order = true
)

// Search explores all the states of n threads, in every division.
// It returns a run to the first violation that it meets, or nil if there is none, and the number of states stored.
func Search(s *Space, n report.Threads, order Order, progress func(states int)) (*witness.Run, int) {
	x := &search{Space: s, seen: map[string]struct{}{}, divisions: map[stateIndex]template.Division{}}
	s.MetBound = false
	x.start(n)
	for expanded := 1; len(x.pending) > 0; expanded++ {
		var current stateIndex
		if order == DepthFirst {
			current, x.pending = x.pending[len(x.pending)-1], x.pending[:len(x.pending)-1]
		} else {
			current, x.pending = x.pending[0], x.pending[1:]
		}
		wrong := s.advance(stateOf(x.states[current].key), func(next State, _ exit) { x.add(next, current) })
		if wrong.kind != machine.Nothing {
			return x.witness(current, wrong, n), len(x.states)
		}
		if expanded%(1<<14) == 0 {
			progress(len(x.states))
		}
	}
	return nil, len(x.states)
}

type stateIndex int32

const noParent stateIndex = -1

type stored struct {
	key    string
	parent stateIndex
}

type search struct {
	*Space
	states  []stored
	seen    map[string]struct{}
	pending []stateIndex
	// divisions has that of each initial state.
	divisions map[stateIndex]template.Division
	buffer    []byte
}

func (x *search) start(n report.Threads) {
	divisions, spare := x.Model.Divisions(n), Count(0)
	if x.Model.OneStarts {
		divisions, spare = slices.Values([]template.Division{{1}}), Count(n-1)
	}
	for division := range divisions {
		for state := range x.initial(division, spare) {
			if x.add(state, noParent) {
				x.divisions[stateIndex(len(x.states)-1)] = division
			}
		}
	}
}

func (x *search) add(state State, parent stateIndex) (isNew bool) {
	x.buffer = state.appendKey(x.buffer[:0])
	if _, known := x.seen[string(x.buffer)]; known {
		return false
	}
	key := string(x.buffer)
	x.seen[key], x.pending = struct{}{}, append(x.pending, stateIndex(len(x.states)))
	x.states = append(x.states, stored{key, parent})
	x.meter(1)
	return true
}
