package space

import (
	"math"
	"slices"

	"bboom/explicit/internal/packed"
	"bboom/explicit/internal/table"
	"bboom/internal/core/machine"
)

// Mover is the seat of the thread that takes a step, or FarMover. One byte keeps an edge small.
type Mover uint8

// FarMover stands for its own seat and all later ones.
const FarMover Mover = math.MaxUint8

const blockNodes = 1 << 10

// edges has the steps from each node, in blocks of neighbouring nodes. They are added in the order of their sources.
type edges struct {
	blocks []block
	open   block
	// closed counts the nodes that have all their edges.
	closed Node
}

type block struct {
	// ends has the end of each node's part of the other two.
	ends    []uint32
	targets []Node
	movers  []Mover
}

func (e *edges) add(from origin, to Node) {
	if e.closed < from.node {
		e.closeBefore(from.node)
	}
	e.open.targets = append(e.open.targets, to)
	e.open.movers = append(e.open.movers, Mover(min(from.mover, machine.ThreadID(FarMover))))
}

func (e *edges) closeBefore(node Node) {
	for ; e.closed < node; e.closed++ {
		e.open.ends = append(e.open.ends, uint32(len(e.open.targets)))
		if len(e.open.ends) == blockNodes {
			e.seal()
		}
	}
}

func (e *edges) seal() {
	b := e.open
	e.blocks = append(e.blocks, block{slices.Clone(b.ends), slices.Clone(b.targets), slices.Clone(b.movers)})
	e.open = block{b.ends[:0], b.targets[:0], b.movers[:0]}
}

func (e *edges) full() bool { return len(e.open.targets) > table.Capacity }

func (e *edges) of(node Node) (b *block, begin, end uint32) {
	b, i := &e.blocks[node/blockNodes], node%blockNodes
	if i > 0 {
		begin = b.ends[i-1]
	}
	return b, begin, b.ends[i]
}

// Targets returns where the steps from a node lead. Like Edges and Arcs, it needs a finished search that kept its edges.
func (s *Space) Targets(node Node) []Node {
	b, begin, end := s.edges.of(node)
	return b.targets[begin:end]
}

// Edges returns the Targets and who moves to each. The movers ascend.
func (s *Space) Edges(node Node) ([]Node, []Mover) {
	b, begin, end := s.edges.of(node)
	return b.targets[begin:end], b.movers[begin:end]
}

// Arc is an edge in full.
type Arc struct {
	Mover machine.ThreadID
	To    Node
	// Order has, for each seat of To, the seat that its thread had before the step.
	Order packed.Order
}

// arcs is the memory that Arcs reuses.
type arcs struct {
	list   []Arc
	orders packed.Order
	sorted packed.State
}

// Arcs works out the Edges of a node again, in the same order. They are valid until the next call, and may be too few if Stopped.
func (s *Space) Arcs(node Node) []Arc {
	a, state, targets := &s.arcs, s.State(node), s.Targets(node)
	a.list, a.orders = a.list[:0], a.orders[:0]
	var mover machine.ThreadID
	visit := func(next packed.State) {
		if s.Stopped() {
			return
		}
		begin := len(a.orders)
		a.orders, a.sorted = s.AppendIdentity(a.orders), append(a.sorted[:0], next...)
		s.Sort(a.sorted, a.orders[begin:])
		a.list = append(a.list, Arc{mover, targets[len(a.list)], a.orders[begin:]})
	}
	for mover = range machine.ThreadID(len(s.Seats)) {
		if !s.Repeats(state, mover) {
			s.Steps(state, mover, visit)
		}
	}
	return a.list
}
