// Package fair looks for starvation under weak fairness, in the graph of a finished search.
//
// A thread starves if, from a state where From holds for it, a fair run stays for ever among the states where To does not.
// Such a run ends up in one strongly connected component of those states. A component has a fair run just if each thread
// takes a step within it or has none in one of its states, because one run can visit all of it again and again.
// A state without steps is such a component too. The components are found by Gabow's path-based method, in linear time.
//
// Under symmetry the watched thread must have a seat of its own, and the others change seats as states are sorted.
// So fairness is judged on threads, not seats, after Emerson and Sistla. Join each seat of a state to the seat that its
// thread has after a step within the component, and to the seats of its twins. Steps permute the seats and lie on
// cycles, so a thread can go from any seat of a class to any other. The component has a fair run just if each class
// has a seat whose thread takes a step within the component or has none.
//
// The lasso goes by a shortest way to a fair component. Its loop takes the nearest chance to serve a thread that it has
// not yet served, until none is left, and returns. If threads have changed places by then, it repeats until they are back.
package fair

import (
	"math"

	"bboom/explicit/internal/space"
	"bboom/explicit/internal/step"
	"bboom/explicit/internal/witness"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// mark says how far the search has got with a node. Below firstFair it is the node's height on the stack, from 1.
type mark uint32

const (
	unseen mark = 0
	// firstFair and the marks above it number the fair components.
	firstFair mark = 1 << 31
	// harmless is for a node where To holds, or whose component is not fair.
	harmless mark = math.MaxUint32
)

// Finder looks for starvation in one graph.
type Finder struct {
	*space.Space
	from, to step.Predicate
	marks    []mark
	nextFair mark

	// stack has the nodes whose components are open, and bounds the heights at which those may begin.
	stack  []space.Node
	bounds []mark
	path   []visit

	seats   seatTally
	classes classes
}

// visit is a node on the path of the depth-first search, with the number of its edges that have been followed.
type visit struct {
	node     space.Node
	followed uint32
}

// NewFinder takes a space whose search is finished and has kept its edges.
func NewFinder(s *space.Space) *Finder {
	return &Finder{Space: s, marks: make([]mark, s.Len()), seats: newSeatTally(s.Layout)}
}

// Starvation returns a run in which a thread that is alone in its seat waits in vain, or nil if there is none.
// The answer means nothing if the space is Stopped by then.
func (f *Finder) Starvation(property *template.Progress, thread machine.ThreadID) *witness.Lasso {
	f.from, f.to, f.nextFair = step.About(f.Layout, property.From, thread), step.About(f.Layout, property.To, thread), firstFair
	for node := space.Node(0); node < f.Len() && !f.Stopped(); node++ {
		f.marks[node] = unseen
		if f.to(f.State(node)) {
			f.marks[node] = harmless
		}
	}
	for node := space.Node(0); node < f.Len() && !f.Stopped(); node++ {
		if f.marks[node] == unseen && f.from(f.State(node)) {
			f.explore(node)
		}
	}
	if f.nextFair == firstFair || f.Stopped() {
		return nil
	}
	return f.lasso()
}

// explore closes every component that can be reached from a node.
func (f *Finder) explore(root space.Node) {
	f.enter(root)
	for len(f.path) > 0 && !f.Stopped() {
		top := &f.path[len(f.path)-1]
		if next, found := f.nextUnseen(top); found {
			f.enter(next)
			continue
		}
		if height := f.marks[top.node]; f.bounds[len(f.bounds)-1] == height {
			f.close(component{f.stack[height-1:], height, f.marks})
			f.stack, f.bounds = f.stack[:height-1], f.bounds[:len(f.bounds)-1]
		}
		f.path = f.path[:len(f.path)-1]
	}
}

func (f *Finder) enter(node space.Node) {
	f.stack, f.path = append(f.stack, node), append(f.path, visit{node: node})
	f.marks[node] = mark(len(f.stack))
	f.bounds = append(f.bounds, f.marks[node])
}

// nextUnseen follows edges up to one that leads to a new node. Those that lead back into the stack merge components.
func (f *Finder) nextUnseen(v *visit) (space.Node, bool) {
	for _, next := range f.Targets(v.node)[v.followed:] {
		v.followed++
		height := f.marks[next]
		if height == unseen {
			return next, true
		}
		for f.bounds[len(f.bounds)-1] > height {
			f.bounds = f.bounds[:len(f.bounds)-1]
		}
	}
	return 0, false
}

func (f *Finder) close(c component) {
	verdict := harmless
	if f.isFair(c) {
		verdict = f.nextFair
		f.nextFair++
	}
	for _, node := range c.nodes {
		f.marks[node] = verdict
	}
}

// component is the top of the stack.
type component struct {
	nodes []space.Node
	base  mark
	marks []mark
}

// index returns where a node is in the component, if it is.
func (c component) index(node space.Node) (int, bool) {
	offset := c.marks[node] - c.base
	return int(offset), offset < mark(len(c.nodes))
}
