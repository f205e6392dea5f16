package cast

import (
	"slices"

	"bboom/cabs/internal/program/ir"
)

// Loops has the natural loops of the code from an entry on.
type Loops struct {
	Order []*ir.Node // each before its successors, except for heads
	// Forwards has a node's predecessors, but for those that close a loop. Those are the Latches of a head.
	Forwards, Latches map[*ir.Node][]*ir.Node
	// Bodies has, for each head, itself and then the nodes from which a thread comes back to it.
	Bodies map[*ir.Node][]*ir.Node
}

// FindLoops returns nil if a goto enters a loop from the side.
func FindLoops(entry *ir.Node, onward func(*ir.Node) []*ir.Node) *Loops {
	l := &Loops{Forwards: map[*ir.Node][]*ir.Node{}, Latches: map[*ir.Node][]*ir.Node{}, Bodies: map[*ir.Node][]*ir.Node{}}
	seen, open := map[*ir.Node]bool{}, map[*ir.Node]bool{}
	var visit func(*ir.Node)
	visit = func(n *ir.Node) {
		seen[n], open[n] = true, true
		for _, next := range onward(n) {
			if open[next] {
				l.Latches[next] = append(l.Latches[next], n)
				continue
			}
			l.Forwards[next] = append(l.Forwards[next], n)
			if !seen[next] {
				visit(next)
			}
		}
		open[n], l.Order = false, append(l.Order, n)
	}
	visit(entry)
	slices.Reverse(l.Order)
	for head := range l.Latches {
		l.Bodies[head] = l.bodyOf(head)
		if head != entry && slices.Contains(l.Bodies[head], entry) {
			return nil
		}
	}
	return l
}

func (l *Loops) bodyOf(head *ir.Node) []*ir.Node {
	body, within := []*ir.Node{head}, map[*ir.Node]bool{head: true}
	for work := slices.Clone(l.Latches[head]); len(work) > 0; work = work[1:] {
		if n := work[0]; !within[n] {
			within[n], body, work = true, append(body, n), append(append(work, l.Forwards[n]...), l.Latches[n]...)
		}
	}
	return body
}

// Closes reports whether an edge leads back to the head of a loop. Without loops, none does.
func (l *Loops) Closes(from, to *ir.Node) bool {
	return l != nil && slices.Contains(l.Latches[to], from)
}
