package symbolic

import (
	"cmp"
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/circuit"
	"bboom/counter/internal/model"
)

// Tag is what a move has done so far to threads that have no slot. States with different tags are never joined.
// The Course numbers effects and children, and zero is none.
type Tag struct {
	Effect Effect
	Child  Child
}

// Effect names what a move's broadcasts do to, and ask of, each passive thread.
type Effect int32

// Child names the states in which a move starts a thread.
type Child int32

func (t Tag) compare(other Tag) int {
	return cmp.Or(cmp.Compare(t.Effect, other.Effect), cmp.Compare(other.Child, t.Child))
}

// Variant says in which of several ways a step was taken. Its meaning is the Course's.
type Variant int32

// Course says how the steps of one thread act on sets of states.
type Course interface {
	// Failing returns those of the states in which the statement at a point can fail. If that is too dear, some will do.
	Failing(p *model.Point, states bdd.Func) bdd.Func
	// Image calls emit for the states after the step along one of a point's edges.
	Image(p *model.Point, edge int, tag Tag, states bdd.Func, emit func(Tag, Variant, bdd.Func))
	// RestsInAtomic lets a move end inside an atomic section, where the model has a rest.
	RestsInAtomic() bool
}

// Walker follows moves.
type Walker struct {
	circuit.Builder
	Model *model.Model
}

// Node is a stage of a move.
type Node struct {
	Point model.PointID
	// committed is whether the move's visible step is behind.
	committed bool
	Tag       Tag
}

// Batch is the states that came to a node together.
type Batch struct {
	Node
	States   bdd.Func
	arrivals []Hop
}

// Hop is a step from one batch into another.
type Hop struct {
	From *Batch
	// Edge indexes those of the point of From.
	Edge    int
	Variant Variant
	states  bdd.Func
}

// Walk is all the moves of one thread from one point.
type Walk struct {
	// Exits has one batch for each point and tag at which a move can end.
	Exits []*Batch
	// Passed has the batches from which a step was tried.
	Passed []*Batch
	// Failures have only states in which their statement can fail.
	Failures []*Batch
}

// Follow takes every move from a set of states in which the mover stands at start.
func (s Walker) Follow(course Course, start model.PointID, states bdd.Func) *Walk {
	w := &Walk{}
	// The lowest point comes first, so that branches join before their states go on.
	queue := []*Batch{{Node: Node{Point: start}, States: states}}
	seen := map[Node]bdd.Func{}
	for len(queue) > 0 {
		batch := queue[len(queue)-1]
		queue = queue[:len(queue)-1]
		batch.States = s.Diff(batch.States, seen[batch.Node])
		if batch.States == bdd.False {
			continue
		}
		seen[batch.Node] = s.Or(seen[batch.Node], batch.States)
		w.Passed = append(w.Passed, batch)
		p := &s.Model.Points[batch.Point]
		if p.CanFail() {
			if failing := course.Failing(p, batch.States); failing != bdd.False {
				w.Failures = append(w.Failures, &Batch{batch.Node, failing, batch.arrivals})
				// The rest go on, so that a larger set of states never has fewer successors.
				batch.States = s.Diff(batch.States, failing)
			}
		}
		for edge := range p.Edges {
			course.Image(p, edge, batch.Tag, batch.States, func(tag Tag, variant Variant, after bdd.Func) {
				next, hop := Node{p.Edges[edge].To, batch.committed || p.Visible, tag}, Hop{batch, edge, variant, after}
				switch {
				case after == bdd.False:
				case s.endsMove(next, course.RestsInAtomic()):
					w.Exits = s.arrive(w.Exits, Node{next.Point, true, tag}, hop)
				default:
					queue = s.arrive(queue, next, hop)
				}
			})
		}
	}
	return w
}

func (s Walker) endsMove(n Node, restsInAtomic bool) bool {
	if n.Point == model.Ended {
		return true
	}
	p := &s.Model.Points[n.Point]
	return n.committed && p.Rest && (restsInAtomic || !p.Atomic)
}

// arrive adds a hop to the node's batch, in a list that is sorted from the highest node down.
func (s Walker) arrive(batches []*Batch, n Node, hop Hop) []*Batch {
	i, found := slices.BinarySearchFunc(batches, n, func(b *Batch, n Node) int {
		return cmp.Or(cmp.Compare(n.phase(), b.phase()), cmp.Compare(n.Point, b.Point), n.Tag.compare(b.Tag))
	})
	if !found {
		batches = slices.Insert(batches, i, &Batch{Node: n})
	}
	batches[i].States, batches[i].arrivals = s.Or(batches[i].States, hop.states), append(batches[i].arrivals, hop)
	return batches
}

func (n Node) phase() int {
	if n.committed {
		return 1
	}
	return 0
}

// Retrace follows one state of a batch back to the start of the walk, and returns the state there.
// A state fixes every variable that matters. precede returns the state before a hop.
func (s Walker) Retrace(batch *Batch, state bdd.Func, precede func(hop Hop, after bdd.Func) bdd.Func) bdd.Func {
	for len(batch.arrivals) > 0 {
		hop := batch.arrivals[slices.IndexFunc(batch.arrivals, func(h Hop) bool { return s.And(h.states, state) != bdd.False })]
		batch, state = hop.From, precede(hop, state)
	}
	return state
}
