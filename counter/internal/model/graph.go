package model

import (
	"iter"

	"github.com/bits-and-blooms/bitset"
)

// reachable yields, in order, the points to which the edges still lead.
func (m *Model) reachable() iter.Seq[*Point] {
	return func(yield func(*Point) bool) {
		for i := range m.Points {
			if p := &m.Points[i]; !p.dropped && !yield(p) {
				return
			}
		}
	}
}

// successors calls visit for each point to which an edge leads, or at which a child starts.
func (p *Point) successors(visit func(PointID)) {
	for _, e := range p.Edges {
		if e.To != Ended {
			visit(e.To)
		}
	}
	if p.Child.To != Ended {
		visit(p.Child.To)
	}
}

// flood marks the seeds and all the points that spread leads to from a marked one.
func (m *Model) flood(seeds []PointID, spread func(from *Point, visit func(PointID))) (marked []bool) {
	marked = make([]bool, len(m.Points))
	var stack []PointID
	visit := func(id PointID) {
		if id != Ended && !marked[id] {
			marked[id], stack = true, append(stack, id)
		}
	}
	for _, id := range seeds {
		visit(id)
	}
	for len(stack) > 0 {
		from := &m.Points[stack[len(stack)-1]]
		stack = stack[:len(stack)-1]
		spread(from, visit)
	}
	return marked
}

// where lists the reachable points that pass a test.
func (m *Model) where(test func(*Point) bool) (ids []PointID) {
	for p := range m.reachable() {
		if test(p) {
			ids = append(ids, p.ID)
		}
	}
	return ids
}

func (m *Model) entries() (ids []PointID) {
	for _, start := range m.Starts {
		if start.To != Ended {
			ids = append(ids, start.To)
		}
	}
	return ids
}

// dropUnreachable empties the points to which no edge leads any more. They keep their edges, for traces.
func (m *Model) dropUnreachable() {
	reached := m.flood(m.entries(), (*Point).successors)
	for p := range m.reachable() {
		if !reached[p.ID] {
			p.dropped, p.needed, p.Assignments, p.Cond, p.Live = true, false, nil, nil, m.none
		}
	}
}

// predecessors lists, for each point, those with an edge to it or that spawn a thread there.
type predecessors struct {
	// begin has, for each point and for the end, an index of all.
	begin []int32
	all   []PointID
}

func (m *Model) predecessors() predecessors {
	begin := make([]int32, len(m.Points)+1)
	for p := range m.reachable() {
		p.successors(func(id PointID) { begin[id]++ })
	}
	for id := range m.Points {
		begin[id+1] += begin[id]
	}
	all := make([]PointID, begin[len(m.Points)])
	for p := range m.reachable() {
		p.successors(func(id PointID) {
			begin[id]--
			all[begin[id]] = p.ID
		})
	}
	return predecessors{begin, all}
}

func (b predecessors) of(id PointID) []PointID { return b.all[b.begin[id]:b.begin[id+1]] }

// worklist is a set of points that is emptied in sweeps, with or against the flow of control.
type worklist struct{ pending *bitset.BitSet }

func (m *Model) newWorklist() *worklist { return &worklist{bitset.New(uint(len(m.Points)))} }

func (w *worklist) add(id PointID) { w.pending.Set(uint(id)) }

func (w *worklist) forwards() iter.Seq[PointID] { return w.sweeps(0, w.pending.NextSet) }

func (w *worklist) backwards() iter.Seq[PointID] {
	return w.sweeps(w.pending.Len()-1, w.pending.PreviousSet)
}

func (w *worklist) sweeps(first uint, next func(uint) (uint, bool)) iter.Seq[PointID] {
	return func(yield func(PointID) bool) {
		for w.pending.Any() {
			for i, ok := next(first); ok; i, ok = next(i) {
				w.pending.Clear(i)
				if !yield(PointID(i)) {
					return
				}
			}
		}
	}
}
