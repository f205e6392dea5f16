package flow

import (
	"slices"

	"bboom/cabs/internal/program/ir"
)

// Origin is the piece of the source program that an edge stands for: its parts, one after another.
type Origin []*Part

// Part is one node, or else a choice between two pieces.
type Part struct {
	Node  *ir.Node
	Fails bool // the node is an assertion that fails

	Either, Or Origin
}

// or returns the choice between two pieces. What they share at either end stays
// outside the choice, or a row of n branches would grow to 2^n parts.
func (o Origin) or(other Origin) Origin {
	head, tail := 0, 0
	shorter := min(len(o), len(other))
	for head < shorter && o[head] == other[head] {
		head++
	}
	for head+tail < shorter && o[len(o)-1-tail] == other[len(other)-1-tail] {
		tail++
	}
	choice := &Part{Either: o[head : len(o)-tail], Or: other[head : len(other)-tail]}
	return slices.Concat(o[:head], Origin{choice}, o[len(o)-tail:])
}

// Last returns the node that the piece ends in; of a choice, that of its first side.
func (o Origin) Last() *ir.Node {
	for _, part := range slices.Backward(o) {
		if part.Node != nil {
			return part.Node
		}
		if n := part.Either.Last(); n != nil {
			return n
		}
	}
	return nil
}

// Runs reports whether the piece has a wanted node outside its choices, which it then surely runs.
func (o Origin) Runs(wanted func(*ir.Node) bool) bool {
	return slices.ContainsFunc(o, func(p *Part) bool { return p.Node != nil && wanted(p.Node) })
}
