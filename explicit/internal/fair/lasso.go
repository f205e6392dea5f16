package fair

import (
	"slices"

	"bboom/explicit/internal/packed"
	"bboom/explicit/internal/space"
	"bboom/explicit/internal/witness"
	"bboom/internal/core/machine"
)

// walk is a way through the graph, and the run that it stands for.
type walk struct {
	*space.Space
	steps []witness.Step
	node  space.Node
	// sitters has the thread of the run that is in each seat of the node.
	sitters packed.Order
	// served marks the threads that have moved, or had no step.
	served []bool
}

// lasso needs a fair component to have been found.
func (f *Finder) lasso() *witness.Lasso {
	start, way := f.wayIn()
	w := &walk{Space: f.Space, node: start, sitters: f.AppendIdentity(nil), served: make([]bool, len(f.Seats))}
	w.follow(way)
	stem, entry, entrySitters := len(w.steps), w.node, w.sitters
	entryState := f.Unsorted(f.State(entry), entrySitters)
	clear(w.served)
	var round []hop
	for seats := w.unserved(); len(seats) > 0 && !f.Stopped(); seats = w.unserved() {
		round = append(round, w.follow(f.wayToServe(w.node, seats))...)
	}
	round = append(round, w.follow(f.wayBetween(w.node, entry))...)
	if f.Stopped() {
		return nil
	}
	reseating := w.shortCycles(entrySitters)
	for !f.Stopped() && !slices.Equal(f.Unsorted(f.State(entry), w.sitters), entryState) {
		w.reseat(reseating)
		w.follow(round)
	}
	return &witness.Lasso{Start: f.State(start), Stem: w.steps[:stem], Loop: w.steps[stem:]}
}

// follow extends the walk by a way, which it returns.
func (w *walk) follow(way []hop) []hop {
	for _, h := range way {
		arcs := w.Arcs(w.node)
		if w.Stopped() {
			break
		}
		w.serveIdle(arcs)
		w.sitters = slices.Clone(w.sitters)
		w.sitters[h.trade[0]], w.sitters[h.trade[1]] = w.sitters[h.trade[1]], w.sitters[h.trade[0]]
		arc := arcs[h.edge]
		mover := w.sitters[arc.Mover]
		w.reseat(arc.Order)
		w.node, w.served[mover] = arc.To, true
		w.steps = append(w.steps, witness.Step{Thread: mover, To: w.Unsorted(w.State(w.node), w.sitters)})
	}
	return way
}

// reseat takes, for each seat, the one from which its thread comes.
func (w *walk) reseat(order packed.Order) {
	sitters := make(packed.Order, len(order))
	for after, before := range order {
		sitters[after] = w.sitters[before]
	}
	w.sitters = sitters
}

func (w *walk) serveIdle(arcs []space.Arc) {
	idle := false
	for seat := range machine.ThreadID(len(w.sitters)) {
		if !w.Repeats(w.State(w.node), seat) {
			idle = !hasStep(arcs, seat)
		}
		if idle {
			w.served[w.sitters[seat]] = true
		}
	}
}

// unserved returns the seats of the threads that the walk has yet to serve.
func (w *walk) unserved() (seats []machine.ThreadID) {
	w.serveIdle(w.Arcs(w.node))
	for seat, thread := range w.sitters {
		if !w.served[thread] {
			seats = append(seats, machine.ThreadID(seat))
		}
	}
	return seats
}

// shortCycles returns how twins should trade seats after each round, given who sat where before the first.
// Left alone, a thread might pass through the seats of all its twins before it is back. Trading two seats of one cycle
// splits that cycle, and it is done until no cycle has two twins.
func (w *walk) shortCycles(before packed.Order) packed.Order {
	home := make(packed.Order, len(before))
	for seat, thread := range before {
		home[thread] = machine.ThreadID(seat)
	}
	order := w.AppendIdentity(nil)
	cameFrom := func(seat machine.ThreadID) machine.ThreadID { return home[w.sitters[order[seat]]] }
	for seat := range machine.ThreadID(len(order)) {
		first, last := w.Twins(w.State(w.node), seat)
		for other := cameFrom(seat); other != seat; {
			if first <= other && other <= last {
				order[seat], order[other] = order[other], order[seat]
				other = seat
			}
			other = cameFrom(other)
		}
	}
	return order
}
