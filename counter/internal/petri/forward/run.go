package forward

import (
	"slices"

	"bboom/counter/internal/petri"
)

// writer writes out a run from its end.
type writer struct {
	net   *petri.Net
	meter petri.Meter
	steps petri.Run
	// failed is whether the run has grown too long, or rests on a count that overflowed.
	failed bool
}

// runTo returns a run to a marking that covers a need, which a node covers.
func (s *Search) runTo(last *node, need petri.Bag, meter petri.Meter) (petri.Run, bool) {
	w := &writer{net: s.net, meter: meter}
	w.back(need, last, s.kept[0])
	slices.Reverse(w.steps)
	return w.steps, !w.failed
}

// back goes from a node to one of its ancestors, and turns a need that the first covers into one that the second does.
func (w *writer) back(need petri.Bag, from, to *node) petri.Bag {
	for at := from; at != to && !w.failed; at = at.parent {
		w.meter(1 + len(need)/16)
		switch {
		case to.tokens.Covers(need):
			return need
		case at.parent.tokens.Covers(need):
		case at.loop != nil:
			need = w.backRound(need, at)
		default:
			need = w.backOnce(need, at)
		}
	}
	return need
}

// backRound repeats a loop until the node at its end covers the need. In each round, the tokens that this node lacks
// lie by untouched, and fewer of the others are needed at the start than at the end.
func (w *writer) backRound(need petri.Bag, repeated *node) petri.Bag {
	end := repeated.parent
	for !end.tokens.Covers(need) && !w.failed {
		lacking := need.Minus(end.tokens)
		need = w.back(need.Minus(lacking), end, repeated.loop).Plus(lacking)
		w.failed = w.failed || need.Size() == petri.Many
	}
	return need
}

func (w *writer) backOnce(need petri.Bag, at *node) petri.Bag {
	covered := func(b petri.Bag) bool {
		w.meter(1)
		return at.parent.tokens.Covers(b)
	}
	for before, flows := range w.net.Rules[at.rule].Before(need, covered) {
		w.steps = append(w.steps, petri.Step{Rule: at.rule, Flows: flows})
		w.failed = len(w.steps) > petri.LongestRun
		return before
	}
	w.failed = true
	return nil
}
