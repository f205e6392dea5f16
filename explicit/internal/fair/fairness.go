package fair

import (
	"slices"

	"bboom/explicit/internal/packed"
	"bboom/explicit/internal/space"
	"bboom/internal/core/machine"
)

// isFair reports whether a component has a weakly fair run.
func (f *Finder) isFair(c component) bool {
	if len(c.nodes) == 1 {
		if targets := f.Targets(c.nodes[0]); !slices.Contains(targets, c.nodes[0]) {
			return len(targets) == 0
		}
	}
	return f.servesSeats(c) && (len(f.seats.judged) == len(f.Seats) || f.servesClasses(c))
}

// seatTally judges the threads that keep their seats, for which the stored edges say enough.
type seatTally struct {
	judged []space.Mover
	// passedOver counts, for each seat, the nodes in which its thread has steps and all of them leave the component.
	passedOver [int(space.FarMover) + 1]int
}

func newSeatTally(layout *packed.Layout) (tally seatTally) {
	for seat := range min(len(layout.Seats), int(space.FarMover)) {
		if layout.Seats[seat].Alone() {
			tally.judged = append(tally.judged, space.Mover(seat))
		}
	}
	return tally
}

func (f *Finder) servesSeats(c component) bool {
	passedOver := &f.seats.passedOver
	for _, seat := range f.seats.judged {
		passedOver[seat] = 0
	}
	for _, node := range c.nodes {
		targets, movers := f.Edges(node)
		stays := false
		for i, mover := range movers {
			_, inside := c.index(targets[i])
			stays = stays || inside
			if i+1 == len(movers) || movers[i+1] != mover {
				if !stays {
					passedOver[mover]++
				}
				stays = false
			}
		}
	}
	return !slices.ContainsFunc(f.seats.judged, func(seat space.Mover) bool { return passedOver[seat] == len(c.nodes) })
}

// servesClasses judges all threads, by following them from seat to seat.
func (f *Finder) servesClasses(c component) bool {
	seats := len(f.Seats)
	spotOf := func(index int, seat machine.ThreadID) spotID { return served + 1 + spotID(index*seats) + spotID(seat) }
	f.classes.reset()
	for index := 0; index < len(c.nodes) && !f.Stopped(); index++ { // by degrees, so that a memory limit can stop it
		f.classes.growTo(spotOf(index+1, 0))
	}
	for index, node := range c.nodes {
		if f.Stopped() {
			return false
		}
		arcs, state := f.Arcs(node), f.State(node)
		for seat := range machine.ThreadID(seats) {
			if f.Repeats(state, seat) {
				f.classes.join(spotOf(index, seat), spotOf(index, seat-1))
			} else if !hasStep(arcs, seat) {
				f.classes.join(spotOf(index, seat), served)
			}
		}
		for _, arc := range arcs {
			if target, inside := c.index(arc.To); inside {
				f.classes.join(spotOf(index, arc.Mover), served)
				for after, before := range arc.Order {
					f.classes.join(spotOf(index, before), spotOf(target, machine.ThreadID(after)))
				}
			}
		}
		if f.classes.count == 1 {
			return true
		}
	}
	return false
}

// hasStep takes the seat of the first of some twins.
func hasStep(arcs []space.Arc, seat machine.ThreadID) bool {
	_, found := slices.BinarySearchFunc(arcs, seat, func(arc space.Arc, seat machine.ThreadID) int { return int(arc.Mover - seat) })
	return found
}

// spotID numbers the seats of the nodes of a component.
type spotID int

// served is an extra spot, which is joined to those whose threads get their due.
const served spotID = 0

// classes is a union-find structure.
type classes struct {
	parents []spotID
	count   int
}

func (c *classes) reset() { c.parents, c.count = c.parents[:0], 0 }

func (c *classes) growTo(spots spotID) {
	for spot := spotID(len(c.parents)); spot < spots; spot++ {
		c.parents = append(c.parents, spot)
		c.count++
	}
}

func (c *classes) root(spot spotID) spotID {
	for c.parents[spot] != spot {
		c.parents[spot] = c.parents[c.parents[spot]]
		spot = c.parents[spot]
	}
	return spot
}

func (c *classes) join(a, b spotID) {
	a, b = c.root(a), c.root(b)
	if a != b {
		c.parents[max(a, b)] = min(a, b)
		c.count--
	}
}
