package capped

import (
	"slices"

	"bboom/counter/internal/counts"
	"bboom/counter/internal/model"
)

// index finds the few ideals that may cover a state, or be covered by it. One covers another only if it has the same
// shared values and a thread at each point where the other has one. Covered ideals leave a list when it is next read.
type index struct {
	*counts.Tables
	shelves map[shelfKey]*shelf
	// found has the shelves of the state last looked up.
	found []*shelf
}

// shelfKey with the point Ended is for all the ideals of the shared values.
type shelfKey struct {
	shared counts.SharedID
	point  model.PointID
}

type shelf struct {
	// having has the ideals with a thread at the point. Each is also filed on one of its shelves, which was the emptiest.
	having, filed []*ideal
}

func uncovered(list *[]*ideal) []*ideal {
	*list = slices.DeleteFunc(*list, func(i *ideal) bool { return i.covered })
	return *list
}

func (x *index) shelf(shared counts.SharedID, point model.PointID) *shelf {
	found := x.shelves[shelfKey{shared, point}]
	if found == nil {
		found = &shelf{}
		x.shelves[shelfKey{shared, point}] = found
	}
	return found
}

// lookUp finds the shelves of a state, and returns the emptiest.
func (x *index) lookUp(s counts.State) *shelf {
	x.found = x.found[:0]
	for _, g := range s.Groups {
		x.found = append(x.found, x.shelf(s.Shared, x.LocalValues(g.Set).Point))
	}
	x.found = append(x.found, x.shelf(s.Shared, model.Ended))
	x.Meter(1 + len(x.found)/16)
	return slices.MinFunc(x.found, func(a, b *shelf) int { return len(a.having) - len(b.having) })
}

// larger lists the ideals that may cover a state.
func (x *index) larger(s counts.State) []*ideal { return uncovered(&x.lookUp(s).having) }

// insert first calls visit for each ideal that the new one may cover.
func (x *index) insert(added *ideal, visit func(smaller *ideal)) {
	emptiest := x.lookUp(added.state)
	for _, s := range x.found {
		if last := len(s.having) - 1; last >= 0 && s.having[last] == added { // it has several sets at the point
			continue
		}
		for _, smaller := range uncovered(&s.filed) {
			visit(smaller)
		}
		x.Meter(len(s.filed) / 8)
		s.having = append(s.having, added)
	}
	emptiest.filed = append(emptiest.filed, added)
}

func (x *index) all(shared counts.SharedID) []*ideal {
	return uncovered(&x.shelf(shared, model.Ended).having)
}
