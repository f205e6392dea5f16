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
	// points is in the model's order, as is places, which begins with Ended if a thread can end.
	points []*model.Point
	places []model.PointID
}

func newCode(m *model.Model, role template.RoleID) *code {
	c := &code{start: m.Starts[role].To}
	c.points = pointsFrom(m, c.start, func(*model.Point) bool { return true })
	ends := func(e model.Edge) bool { return e.To == model.Ended }
	if c.start == model.Ended || slices.ContainsFunc(c.points, func(p *model.Point) bool { return slices.ContainsFunc(p.Edges, ends) }) {
		c.places = []model.PointID{model.Ended}
	}
	for _, p := range c.points {
		if p.Spawns() {
			panic("lineup: the model starts threads")
		}
		if _, stops := slices.BinarySearch(m.Stops, p.ID); stops {
			c.places = append(c.places, p.ID)
		}
	}
	return c
}

func (c *code) canEnd() bool { return c.places[0] == model.Ended }

// stops returns the places from which a thread can move.
func (c *code) stops() []model.PointID {
	if c.canEnd() {
		return c.places[1:]
	}
	return c.places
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
