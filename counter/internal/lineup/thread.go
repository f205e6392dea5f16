package lineup

import (
	"slices"

	"bboom/counter/internal/model"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// thread is one thread's code and its part of the state.
type thread struct {
	id   machine.ThreadID
	role template.RoleID
	*code
	// place holds an index of places.
	place *field
	// copies has the thread's locals, and its answers about shared variables.
	copies map[template.Var]*field
	// private has the fields that matter or not depending on where this thread stands.
	private []*field
}

// code is the part of the model that the threads of a role can reach.
type code struct {
	start model.PointID
	// points is in the model's order, as is places, which begins with Ended.
	points []*model.Point
	places []model.PointID
}

func newCode(m *model.Model, role template.RoleID) *code {
	c := &code{start: m.Starts[role].To, places: []model.PointID{model.Ended}}
	c.points = pointsFrom(m, c.start, func(*model.Point) bool { return true })
	for _, p := range c.points {
		if _, stops := slices.BinarySearch(m.Stops, p.ID); stops {
			c.places = append(c.places, p.ID)
		}
	}
	return c
}

// pointsFrom lists start and the points that can be reached from it through those that enters accepts, in the model's order.
func pointsFrom(m *model.Model, start model.PointID, enters func(*model.Point) bool) (points []*model.Point) {
	if start == model.Ended {
		return nil
	}
	points = append(points, &m.Points[start])
	seen := map[model.PointID]bool{start: true, model.Ended: true}
	for i := 0; i < len(points); i++ {
		for _, e := range points[i].Edges {
			if !seen[e.To] && enters(&m.Points[e.To]) {
				seen[e.To], points = true, append(points, &m.Points[e.To])
			}
		}
	}
	slices.SortFunc(points, func(p, q *model.Point) int { return int(p.ID - q.ID) })
	return points
}

// placeOf returns the value of the place of a thread that stands at a point.
func (c *code) placeOf(id model.PointID) template.Value {
	index, found := slices.BinarySearch(c.places, id)
	if !found {
		panic("lineup: a move ends where no thread can stand")
	}
	return template.Value(index)
}
