package ir

import (
	"slices"
	"strings"
)

// IsUserAssertion reports whether n is an Assert that the user wrote, rather than one that --check added.
func (n *Node) IsUserAssertion() bool {
	return n.Kind == Assert && (strings.HasPrefix(n.Message, "assertion") || strings.HasPrefix(n.Message, "call of"))
}

// Threaded reports whether the thread bound matters to the program.
func (p *Program) Threaded() bool {
	return p.Replicated || slices.ContainsFunc(p.Nodes, func(n *Node) bool { return n.Kind == Spawn })
}
