// Package cells proves facts about all cells of an array, or all blocks of an allocation site, by following one of them.
//
// A prophecy is a constant that takes any value before the program starts. A run that fails does so at some
// index or address, its witness (witness.go), and the prophecy may as well be that. So each array is cut down to
// its cell at the prophecy: a write elsewhere is dropped, and a read elsewhere gives any value (narrow.go). A lock
// for each cell has become one lock, and "no two threads own a cell" the fact that at most one has i == k.
// Predicates can say that for any length and any number of threads (predicates.go).
//
// Where values travel from cell to cell, as the links of a list do, any value is too little to know. Ghosts count
// the cells that hold the chosen value, and a read gives it only if there is one (holders.go). Cells that will
// not be read again must not count, such as the link in a node that has left its list. That they are not read is a
// claim (claims.go). It is asserted of the chosen cell and assumed of all: the first read to break it could have
// been the chosen one. Claims are guesses, and one that fails is dropped.
//
// Further prophecies name the cell that carries the chosen value (subjects.go), its bucket (locks.go), and the thread
// whose handle is in the chosen cell (joins.go). All else that is done to a graph only forgets, to keep it small.
//
// Failures fall into families by the values that their witnesses may be copies of (families.go), and each family
// has a narrowed graph of its own. If the program fails, one of those fails with as few threads. The converse does
// not hold, so a failure only says what to try next.
package cells

import (
	"context"
	"slices"

	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
	"bboom/internal/base/report"
)

// Prover says what to prove, and how to decide the narrowed graphs.
type Prover struct {
	Threads report.Threads // besides main
	// Decide tries to prove a graph without arrays, starting from some predicates.
	// If it cannot, it returns the failure that it saw last, if any.
	Decide func(ctx context.Context, g *flow.Graph, predicates []*term.Term) (safe bool, failure *flow.Edge, err error)
	// TrustClaims leaves it to Decide to find the false claims, which random runs otherwise do first.
	TrustClaims bool
}

// Limits on the work that is spent on a program.
const (
	maxSetbacks = 10   // narrowed graphs that are not proved
	maxEdges    = 1500 // of a graph that is narrowed
)

// Prove reports whether it can show that no step of a graph fails. It changes the graph.
func (prover Prover) Prove(ctx context.Context, g *flow.Graph) (bool, error) {
	solver := smt.Builtin(ctx)
	g.Reduce(solver)
	if !slices.ContainsFunc(g.Edges(), (*flow.Edge).Fails) {
		return solver.Err() == nil, solver.Err()
	}
	if len(g.Edges()) > maxEdges {
		return false, nil
	}
	p := &plan{
		Prover: prover, graph: g, solver: solver,
		passed: map[*ir.Node]int{}, claims: map[claim]*ir.Node{}, dropped: map[claim]bool{},
	}
	p.survey()
	again := slices.ContainsFunc(g.Edges(), func(e *flow.Edge) bool {
		return slices.ContainsFunc(p.witnesses[e], func(w witness) bool { return w.family != nil })
	})
	for setbacks := 0; again && setbacks < maxSetbacks; setbacks++ {
		p.testClaims(ctx)
		safe, changed, err := p.attempt(ctx)
		if safe || err != nil {
			return safe, err
		}
		again = changed
	}
	return false, solver.Err()
}
