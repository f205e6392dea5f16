package exhaust

import "bboom/cabs/internal/run/vm"

// visibility says when a step ends a stride: where it touches a spot at which it has had a conflict.
// Each entry is dated, so that an earlier state can be expanded again as it was.
type visibility []sighting

type sighting struct {
	vm.Spot
	since stateID
}

// A step that has had conflicts at this many spots is visible at all.
const maxSightings = 24

func (v visibility) applies(touches []touch, state stateID) bool {
	for i, seen := range v {
		if seen.since > state {
			break
		}
		if i == maxSightings-1 {
			return true
		}
		for j := range touches {
			if touches[j].Spot == seen.Spot {
				return true
			}
		}
	}
	return false
}
