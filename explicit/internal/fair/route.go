package fair

import (
	"fmt"
	"iter"
	"slices"

	"bboom/explicit/internal/space"
	"bboom/explicit/internal/table"
	"bboom/internal/base/report"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// hop is a step along an edge, before which the twins in two seats trade places. The seats may be the same.
// It is small because a search keeps one for each place that it comes to.
type hop struct {
	edge  uint32
	trade [2]uint32
}

func hopAlong(edge int, a, b machine.ThreadID) hop {
	return hop{uint32(edge), [2]uint32{uint32(a), uint32(b)}}
}

// stop is a place that a search has come to, and how.
type stop struct {
	node space.Node
	// before is nowhere at a start.
	before table.ID
	via    hop
}

const nowhere = ^table.ID(0)

// router searches breadth first for a way through the graph. It carries along a note, such as a seat.
type router[Note bool | machine.ThreadID | struct{}] struct {
	seen  *table.Set
	stops []stop
	notes []Note
}

// add queues a stop, unless one with the same node and kind of note came before.
func (r *router[Note]) add(s stop, note Note, kind uint32) {
	if r.seen == nil {
		r.seen = table.NewSet(1)
	}
	if int(r.seen.Add([]uint64{uint64(s.node)<<32 | uint64(kind)})) == len(r.stops) {
		r.stops, r.notes = append(r.stops, s), append(r.notes, note)
	}
}

// queue yields the stops and their nodes, those that are added meanwhile too, until the space is stopped.
func (r *router[Note]) queue(s *space.Space) iter.Seq2[table.ID, space.Node] {
	return func(yield func(table.ID, space.Node) bool) {
		for at := table.ID(0); int(at) < len(r.stops) && !s.Stopped(); at++ {
			if !yield(at, r.stops[at].node) {
				return
			}
		}
	}
}

// wayTo returns the hops that lead to a stop, and where they start.
func (r *router[Note]) wayTo(at table.ID) (start space.Node, way []hop) {
	for ; r.stops[at].before != nowhere; at = r.stops[at].before {
		way = append(way, r.stops[at].via)
	}
	slices.Reverse(way)
	return r.stops[at].node, way
}

// wayIn returns a shortest way from an initial state to a fair component in which the watched thread is left waiting.
func (f *Finder) wayIn() (start space.Node, way []hop) {
	var r router[bool]
	arrive := func(s stop, waited bool) {
		state := f.State(s.node)
		waits := (waited || f.from(state)) && !f.to(state)
		r.add(s, waits, uint32(template.Truth(waits)))
	}
	for root := space.Node(0); root < f.Roots && !f.Stopped(); root++ {
		arrive(stop{node: root, before: nowhere}, false)
	}
	for at, node := range r.queue(f.Space) {
		if r.notes[at] && f.marks[node] != harmless {
			return r.wayTo(at)
		}
		for edge, next := range f.Targets(node) {
			arrive(stop{next, at, hop{edge: uint32(edge)}}, r.notes[at])
		}
	}
	f.expectStopped()
	return 0, nil
}

// wayBetween returns a shortest way between two nodes of a fair component.
func (f *Finder) wayBetween(from, to space.Node) []hop {
	var r router[struct{}]
	r.add(stop{node: from, before: nowhere}, struct{}{}, 0)
	for at, node := range r.queue(f.Space) {
		if node == to {
			_, way := r.wayTo(at)
			return way
		}
		for edge, next := range f.Targets(node) {
			if f.marks[next] == f.marks[from] {
				r.add(stop{next, at, hop{edge: uint32(edge)}}, struct{}{}, 0)
			}
		}
	}
	f.expectStopped()
	return nil
}

// wayToServe returns a short way within a fair component on which the thread in one of some seats moves, or comes to have no step.
func (f *Finder) wayToServe(from space.Node, seats []machine.ThreadID) []hop {
	var r router[machine.ThreadID]
	arrive := func(s stop, seat machine.ThreadID) {
		first, _ := f.Twins(f.State(s.node), seat)
		r.add(s, seat, uint32(first))
	}
	for _, seat := range seats {
		arrive(stop{node: from, before: nowhere}, seat)
	}
	for at, node := range r.queue(f.Space) {
		seat, arcs := r.notes[at], f.Arcs(node)
		first, last := f.Twins(f.State(node), seat)
		if !hasStep(arcs, first) {
			_, way := r.wayTo(at)
			return way
		}
		for edge, arc := range arcs {
			if f.marks[arc.To] != f.marks[from] {
				continue
			}
			if arc.Mover == first {
				_, way := r.wayTo(at)
				return append(way, hopAlong(edge, seat, first))
			}
			for after, before := range arc.Order {
				if first <= before && before <= last {
					arrive(stop{arc.To, at, hopAlong(edge, seat, before)}, machine.ThreadID(after))
				}
			}
		}
	}
	f.expectStopped()
	return nil
}

// expectStopped follows a search for a way that must exist. If it ran dry, the space stops with an internal error.
func (f *Finder) expectStopped() {
	if !f.Stopped() {
		f.Abort(fmt.Errorf("%w: a fair component has no fair loop", report.ErrInternal))
	}
}
