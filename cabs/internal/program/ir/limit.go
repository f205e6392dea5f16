package ir

import (
	"slices"
)

// Limit is a bound of the model that a run may well pass. Failures within it are real, but safety needs a proof that no run does.
type Limit struct {
	// Text says what holds of the runs that are left.
	Text string
	// Refusal, unless it is empty, is the error for a program that does pass it. Otherwise its verdict is unknown.
	Refusal string
}

// Limited returns the first node with a Limit, or nil.
func (p *Program) Limited() *Node {
	if i := slices.IndexFunc(p.Nodes, func(n *Node) bool { return n.Limit != nil }); i >= 0 {
		return p.Nodes[i]
	}
	return nil
}

// AssertingLimits returns a program that fails exactly where p would pass a limit: at a guard if that has a Refusal, and otherwise with its Text.
// It is a source of its own, and takes for granted that p cannot fail.
func (p *Program) AssertingLimits() *Program {
	q := p.Clone()
	q.Source = nil
	for _, n := range q.Nodes {
		n.Accesses, n.Event, n.Source = nil, nil, nil
		switch {
		case n.Kind == Assert:
			n.Waive()
		case n.Limit != nil:
			step := new(*n)
			*n = Node{Kind: Assert, Cond: n.Cond, Message: step.Limit.Text, Violation: Assertion, Next: []*Node{step}, Place: n.Place}
			if refusal := step.Limit.Refusal; refusal != "" {
				n.Message, n.Purpose = refusal, Guards
			}
		}
	}
	q.Index(q.Vars)
	return q
}
