package model

import (
	"cmp"
	"slices"
)

// orderVariables puts variables that statements tie together close to each other, because rudd never reorders.
//
// Each connected part of the graph of ties is laid out by breadth-first search, as in Cuthill and McKee's bandwidth
// reduction, which interleaves the bits of words. A hub, such as a carry or a mode, would pull all its neighbours
// together, so hubs go first and lead nowhere. No one degree tells a hub from a bit that many words share.
// So several are tried, and the order is kept in which a BDD has least to remember.
func (m *Model) orderVariables() {
	a := newArranger(m.ties())
	for _, part := range a.parts() {
		for _, v := range a.narrowest(part) {
			m.Order = append(m.Order, a.vars[v])
		}
	}
}

type arranger struct {
	*tieGraph
	// position is the place of each vertex in the order that is being tried, or unplaced.
	position []int
}

const unplaced = -1

func newArranger(g *tieGraph) *arranger {
	for _, neighbours := range g.neighbours {
		slices.SortFunc(neighbours, func(v, w vertex) int { return cmp.Or(cmp.Compare(g.degree(v), g.degree(w)), cmp.Compare(v, w)) })
	}
	return &arranger{g, slices.Repeat([]int{unplaced}, len(g.vars))}
}

// parts returns the connected components, each sorted.
func (a *arranger) parts() (parts [][]vertex) {
	for root := range vertex(len(a.vars)) {
		if part := a.spread(nil, root); part != nil {
			slices.Sort(part)
			parts = append(parts, part)
		}
	}
	return parts
}

// narrowest returns the best of a few orders for a part.
func (a *arranger) narrowest(part []vertex) []vertex {
	// The estimate is rough, so the usual degree is given up only for a clear gain.
	const usualHubDegree, leastHubDegree = 12, 3
	best := a.arrange(part, usualHubDegree)
	least := a.profile(best) * 3 / 4
	highest := a.degree(slices.MaxFunc(part, func(v, w vertex) int { return cmp.Compare(a.degree(v), a.degree(w)) }))
	for degree := highest; degree >= leastHubDegree; degree = degree * 3 / 4 {
		order := a.arrange(part, degree)
		if profile := a.profile(order); profile < least {
			best, least = order, profile
		}
	}
	return best
}

// arrange orders a part, with the vertices above a degree as its hubs.
func (a *arranger) arrange(part []vertex, hubDegree int) (order []vertex) {
	for _, v := range part {
		a.position[v] = unplaced
		if a.degree(v) > hubDegree {
			order = a.place(order, v)
		}
	}
	for _, root := range part {
		order = a.spread(order, root)
	}
	return order
}

// spread appends what can be reached from a root through unplaced vertices.
func (a *arranger) spread(order []vertex, root vertex) []vertex {
	next := len(order)
	for order = a.place(order, root); next < len(order); next++ {
		for _, v := range a.neighbours[order[next]] {
			order = a.place(order, v)
		}
	}
	return order
}

func (a *arranger) place(order []vertex, v vertex) []vertex {
	if a.position[v] != unplaced {
		return order
	}
	a.position[v] = len(order)
	return append(order, v)
}

// profile sums, over the levels of the latest order, how many variables above are tied to one below.
func (a *arranger) profile(order []vertex) (sum int) {
	for here, v := range order {
		last := here
		for _, w := range a.neighbours[v] {
			last = max(last, a.position[w])
		}
		sum += last - here
	}
	return sum
}
