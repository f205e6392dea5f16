package fair

import (
	"slices"

	"bboom/explicit/internal/space"
	"bboom/explicit/internal/table"
	"bboom/internal/core/machine"
)

// hop is a step along an edge, before which the twins in two seats trade places. The seats may be the same.
type hop struct {
	edge  int
	trade [2]machine.ThreadID
}

// router searches breadth first for a way through the graph. It tells places apart by their node and a small number.
type router struct {
	seen  *table.Set
	stops []stop
}

// stop is a place that the router has come to.
type stop struct {
	node space.Node
	// seat is that of the thread that is followed, and pending whether the watched one waits. A search uses one at most.
	seat    machine.ThreadID
	pending bool
	// via leads here from the stop before, which is nowhere at a start.
	before int
	via    hop
}

const nowhere = -1

func newRouter() *router { return &router{seen: table.NewSet(1)} }

// add queues a stop, unless one with the same node and kind came before.
func (r *router) add(s stop, kind uint32) {
	if int(r.seen.Add([]uint64{uint64(s.node)<<32 | uint64(kind)})) == len(r.stops) {
		r.stops = append(r.stops, s)
	}
}

// wayTo returns the hops that lead to a stop, and where they start.
func (r *router) wayTo(at int) (start space.Node, way []hop) {
	for ; r.stops[at].before != nowhere; at = r.stops[at].before {
		way = append(way, r.stops[at].via)
	}
	slices.Reverse(way)
	return r.stops[at].node, way
}

// wayIn returns a shortest way from an initial state to a fair component in which the watched thread is left waiting.
func (f *Finder) wayIn() (start space.Node, way []hop) {
	r := newRouter()
	arrive := func(s stop) {
		state := f.State(s.node)
		s.pending = (s.pending || f.from(state)) && !f.to(state)
		kind := uint32(0)
		if s.pending {
			kind = 1
		}
		r.add(s, kind)
	}
	for root := range f.Roots {
		arrive(stop{node: root, before: nowhere})
	}
	for at := 0; !f.Stopped(); at++ {
		here := r.stops[at]
		if here.pending && f.marks[here.node] != harmless {
			return r.wayTo(at)
		}
		for edge, next := range f.Targets(here.node) {
			arrive(stop{node: next, pending: here.pending, before: at, via: hop{edge: edge}})
		}
	}
	return 0, nil
}

// wayBetween returns a shortest way between two nodes of a fair component.
func (f *Finder) wayBetween(from, to space.Node) (way []hop) {
	r := newRouter()
	r.add(stop{node: from, before: nowhere}, 0)
	for at := 0; !f.Stopped(); at++ {
		if r.stops[at].node == to {
			_, way = r.wayTo(at)
			break
		}
		for edge, next := range f.Targets(r.stops[at].node) {
			if f.marks[next] == f.marks[from] {
				r.add(stop{node: next, before: at, via: hop{edge: edge}}, 0)
			}
		}
	}
	return way
}

// wayToServe returns a short way within a fair component on which the thread in one of some seats moves, or comes to have no step.
func (f *Finder) wayToServe(from space.Node, seats []machine.ThreadID) (way []hop) {
	r := newRouter()
	arrive := func(s stop) {
		first, _ := f.Twins(f.State(s.node), s.seat)
		r.add(s, uint32(first))
	}
	for _, seat := range seats {
		arrive(stop{node: from, seat: seat, before: nowhere})
	}
	for at := 0; !f.Stopped(); at++ {
		here := r.stops[at]
		first, last := f.Twins(f.State(here.node), here.seat)
		arcs := f.Arcs(here.node)
		if !hasStep(arcs, first) {
			_, way = r.wayTo(at)
			return way
		}
		for edge, arc := range arcs {
			if f.marks[arc.To] != f.marks[from] {
				continue
			}
			if arc.Mover == first {
				_, way = r.wayTo(at)
				return append(way, hop{edge, [2]machine.ThreadID{here.seat, first}})
			}
			for after, before := range arc.Order {
				if first <= before && before <= last {
					arrive(stop{node: arc.To, seat: machine.ThreadID(after), before: at, via: hop{edge, [2]machine.ThreadID{here.seat, before}}})
				}
			}
		}
	}
	return nil
}
