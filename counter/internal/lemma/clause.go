package lemma

import (
	"slices"

	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
)

// clause is a lemma that forbids one value for each of some variables.
type clause struct {
	// points has a sorted list for each seat.
	points   [][]model.PointID
	literals []literal
}

type literal struct {
	Cell
	value bool
}

// cast has a slot for each seat.
type cast []symbolic.Slot

// mover is the slot of the thread that takes a step, and so of the owner of an atomic section.
const mover = symbolic.Slot(Owner)

func (c *clause) inside() bool { return len(c.points[Owner]) > 0 }

func (c *clause) admits(seat Seat, id model.PointID) bool {
	_, found := slices.BinarySearch(c.points[seat], id)
	return found
}

// inOrder gives each seat the slot of the same number.
func inOrder(seats int) (slots cast) {
	for slot := range symbolic.Slot(seats) {
		slots = append(slots, slot)
	}
	return slots
}
