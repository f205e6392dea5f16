package cfront

import (
	"slices"

	"bboom/cabs/internal/program/ir"
)

const (
	maxInterleaved = 2000          // nodes spent on the orders of one operator's operands
	maxSearched    = 20 * maxNodes // nodes in all fragments, which is quadratic in their nesting
)

// fragment is the code of one operand, not yet linked into the graph.
type fragment struct {
	entry, exit    *ir.Node
	first          int // the serial number of entry
	nodes          map[*ir.Node]bool
	ordered, calls bool
}

// isolate lowers some code apart from the graph.
func (l *lowerer) isolate(lower func()) *fragment {
	tail := l.tail
	l.cut()
	f := &fragment{entry: l.emit(&ir.Node{Kind: ir.Branch}), nodes: map[*ir.Node]bool{}}
	f.first = l.notes[f.entry].serial
	lower()
	f.exit = l.emit(&ir.Node{Kind: ir.Branch})
	l.tail = tail
	for stack := []*ir.Node{f.entry, f.exit}; len(stack) > 0; {
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if note := l.notes[n]; !f.nodes[n] && note.serial >= f.first {
			f.nodes[n] = true
			f.ordered, f.calls = f.ordered || note.ordered, f.calls || note.calls
			stack = append(stack, n.Next...)
		}
	}
	l.searched += len(f.nodes)
	if l.searched > maxSearched {
		panic(fatal{l.place.Errorf("this expression is too large once its calls are inlined")})
	}
	return f
}

func (f *fragment) empty() bool { return len(f.nodes) == 2 && len(f.entry.Next) == 1 }

func (l *lowerer) link(f *fragment) {
	if !f.empty() {
		l.tail.Next = append(l.tail.Next, f.entry)
		l.tail = f.exit
	}
}

// unordered lowers operands that C may evaluate in any order, even interleaved.
func (l *lowerer) unordered(operands ...func()) {
	fragments := make([]*fragment, len(operands))
	for i, lower := range operands {
		fragments[i] = l.isolate(lower)
	}
	l.interleave(fragments...)
}

func (l *lowerer) interleave(fragments ...*fragment) {
	var rivals []*fragment
	matters := l.rivalsAmong(fragments)
	for _, f := range fragments {
		if matters[f] {
			rivals = append(rivals, f)
		} else {
			l.link(f)
		}
	}
	if len(rivals) == 0 || l.product(rivals) {
		return
	}
	l.warn(l.place.String(), "this expression has too many orders of evaluation; some are not checked")
	l.relyOn("only some orders of evaluation")
	for _, f := range rivals {
		l.link(f)
	}
}

// product links all interleavings of some fragments, unless they are too many.
func (l *lowerer) product(fragments []*fragment) bool {
	budget := maxInterleaved
	for _, f := range fragments {
		for n := range f.nodes {
			// A long call may be copied, but copies may not go on doubling.
			if !l.notes[n].copied {
				budget += 3
			}
			// A copy of such a goto would never be completed.
			if l.notes[n].pending && n.Next == nil {
				return false
			}
		}
	}
	result := fragments[0]
	for _, f := range fragments[1:] {
		s := shuffle{lowerer: l, sides: [2]*fragment{result, f}, made: map[positions]*ir.Node{}}
		if len(result.nodes)+len(f.nodes) > budget || s.size() > budget {
			return false
		}
		result = l.isolate(s.build)
	}
	l.link(result)
	return true
}

// shuffle is the product of two fragments.
type shuffle struct {
	*lowerer
	sides [2]*fragment
	made  map[positions]*ir.Node
}

// positions are the next nodes of the two sides.
type positions [2]*ir.Node

// movers returns the sides that may run next. A side runs on alone through a
// call, and through nodes that the other side cannot notice. It also takes the step after an assertion at once:
// that changes nothing, so it might as well have come later.
func (s *shuffle) movers(at positions) []int {
	var movers []int
	for side, n := range at {
		if n != s.sides[side].exit && !s.waits(at, side) {
			movers = append(movers, side)
		}
	}
	for _, side := range movers {
		if s.notes[at[side]].depth > s.depth {
			return []int{side}
		}
	}
	for _, side := range movers {
		if note := s.notes[at[side]]; !note.ordered || note.checked {
			return []int{side}
		}
	}
	return movers
}

// waits reports whether a side is about to call, while the other is in the middle of an update that it can finish.
func (s *shuffle) waits(at positions, side int) bool {
	other := 1 - side
	return s.notes[at[side]].calls && s.notes[at[side]].depth == s.depth && s.isUpdating(at, other) && at[other] != s.sides[other].exit
}

func (s *shuffle) isUpdating(at positions, side int) bool {
	return s.notes[at[side]].updating && s.notes[at[side]].depth == s.depth
}

// reachable lists the positions of the product, the first one first.
func (s *shuffle) reachable() []positions {
	found := []positions{{s.sides[0].entry, s.sides[1].entry}}
	seen := map[positions]bool{found[0]: true}
	for i := 0; i < len(found) && i <= maxNodes; i++ {
		for _, side := range s.movers(found[i]) {
			for _, next := range found[i][side].Next {
				to := found[i]
				to[side] = next
				if s.sides[side].nodes[next] && !seen[to] {
					seen[to], found = true, append(found, to)
				}
			}
		}
	}
	return found
}

func (s *shuffle) size() int { return len(s.reachable()) }

func (s *shuffle) build() {
	all := s.reachable()
	for _, at := range all {
		s.made[at] = s.newNode(&ir.Node{Kind: ir.Branch})
	}
	s.jump(s.made[all[0]])
	for _, at := range all {
		here, movers := s.made[at], s.movers(at)
		switch len(movers) {
		case 0:
			s.tail = here
		case 1:
			s.copyInto(here, at, movers[0])
		default:
			s.notes[here].ordered, s.notes[here].copied = true, true
			for _, side := range movers {
				here.Next = append(here.Next, s.copyInto(s.newNode(&ir.Node{}), at, side))
			}
			s.notes[here].updating = s.isUpdating(at, 0) || s.isUpdating(at, 1)
		}
	}
}

func (s *shuffle) copyInto(n *ir.Node, at positions, side int) *ir.Node {
	original, serial := at[side], s.notes[n].serial
	*n, *s.notes[n] = *original, *s.notes[original]
	s.notes[n].serial, s.notes[n].copied = serial, true
	s.notes[n].updating = s.notes[n].updating || s.isUpdating(at, 1-side)
	n.Next = slices.Clone(n.Next)
	for i, next := range n.Next {
		// A successor outside the fragment is a jump out of a statement expression.
		at[side] = next
		if s.sides[side].nodes[next] {
			n.Next[i] = s.made[at]
		}
	}
	return n
}
