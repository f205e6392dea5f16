// Package flow turns a thread template into a graph of guarded commands, and
// shrinks that graph without changing which numbers of threads can fail.
// Fewer and larger steps need fewer predicates.
package flow

import (
	"math/big"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// Graph is a thread template whose threads interleave edge by edge.
type Graph struct {
	Source     *ir.Program
	Entry      *Location
	Locations  []*Location // all that Entry reaches; Locations[i].ID is i
	Replicated bool        // as in ir.Program

	// Vars are the shared and local variables. Any other variable is an input.
	Vars []*Var
	// Axioms hold in every reachable state, for any thread and any other, whose locals are named by Passive.
	Axioms []*term.Term

	copies  []map[*term.Term]*term.Term // after Unfold: each thread's names for the template's locals
	locking *locking
	derived bool // from another graph, for a proof that is not shown
	// stopped tells the passes that time is up. They then leave the graph larger, but never wrong.
	stopped func() bool
	byTerm  map[*term.Term]*Var
	vars    map[*term.Term][]*term.Term // memoises VarsOf
}

// Var is a variable that keeps its value from step to step.
type Var struct {
	Term, Init *term.Term
	Index      int // in Graph.Vars
	Shared     bool
	// Prophecy marks a constant of a run that many variables are compared with. That does not make them relevant to each other.
	Prophecy bool

	kept   bool // never sliced away
	stable bool // shared, but written only before a second thread exists
}

// Location is where a thread stands between steps.
type Location struct {
	ID     int
	Out    []*Edge // none if the thread has ended or is stuck
	Atomic bool    // no other thread runs while one stands here

	solo bool    // no other thread exists yet
	live big.Int // by Var.Index
}

// Edge is one indivisible step: it waits for all of Guard, then does all of Assigns at once.
type Edge struct {
	From    *Location
	To      *Location // nil if the step is the failure of an assertion
	Guard   []*term.Term
	Assigns []ir.Assign
	Child   *Location // where a new thread starts, unless the bound is reached; such a step does nothing else

	Place  ir.Place // the most telling of its statements
	Origin Origin
}

// Move is a step of one thread. Threads count from 0 in order of creation.
type Move struct {
	Thread int
	Edge   *Edge
	// Guesses, unless nil, has values of the edge's inputs with which a run has taken it.
	Guesses term.Valuation
}

// Path is a sequence of moves of which the last is a failure.
type Path []Move

// Threads counts the threads that a path needs, main included.
func (p Path) Threads() int {
	threads := 1
	for _, m := range p {
		threads = max(threads, m.Thread+1)
	}
	return threads
}

// Fails reports whether the step is the failure of an assertion.
func (e *Edge) Fails() bool { return e.To == nil }

// Terms returns what the step reads.
func (e *Edge) Terms() []*term.Term {
	terms := slices.Clone(e.Guard)
	for _, a := range e.Assigns {
		terms = append(terms, a.Value)
	}
	return terms
}

// Precondition returns the function that takes a term about the state after
// the step to an equal one about the state before it and the step's inputs.
func (e *Edge) Precondition() func(*term.Term) *term.Term {
	values := make(map[*term.Term]*term.Term, len(e.Assigns))
	for _, a := range e.Assigns {
		values[a.Var] = a.Value
	}
	return term.Rewriter(func(t *term.Term) *term.Term { return values[t] })
}

// successors returns where the thread goes on, and where its child starts.
func (e *Edge) successors() []*Location {
	switch {
	case e.Fails():
		return nil
	case e.Child != nil:
		return []*Location{e.To, e.Child}
	}
	return []*Location{e.To}
}

// Var describes a variable; it returns nil for an input.
func (g *Graph) Var(variable *term.Term) *Var { return g.byTerm[variable] }

// IsLocal reports whether each thread has its own copy of a variable.
func (g *Graph) IsLocal(variable *term.Term) bool {
	v := g.byTerm[variable]
	return v != nil && !v.Shared
}

// VarsOf is a memoised term.Vars. It is the one method that goroutines must not share.
func (g *Graph) VarsOf(t *term.Term) []*term.Term {
	vars, known := g.vars[t]
	if !known {
		vars = term.Vars(t)
		g.vars[t] = vars
	}
	return vars
}

// Live reports whether a variable's value can still matter to a thread that stands at l.
func (l *Location) Live(v *Var) bool { return v.Shared || l.live.Bit(v.Index) == 1 }

// Edges returns all the steps, in the order of their locations.
func (g *Graph) Edges() []*Edge {
	var edges []*Edge
	for _, l := range g.Locations {
		edges = append(edges, l.Out...)
	}
	return edges
}

// Spawns reports whether any step starts a thread.
func (g *Graph) Spawns() bool {
	return slices.ContainsFunc(g.Edges(), func(e *Edge) bool { return e.Child != nil })
}

func newGraph(source *ir.Program) *Graph {
	return &Graph{
		Source: source, byTerm: map[*term.Term]*Var{}, vars: map[*term.Term][]*term.Term{}, stopped: func() bool { return false },
	}
}

func (g *Graph) declare(v Var) {
	v.Index = len(g.Vars)
	g.Vars = append(g.Vars, &v)
	g.byTerm[v.Term] = &v
}

// index drops the locations that Entry no longer reaches, and numbers the rest depth first.
func (g *Graph) index() {
	g.Locations = nil
	reach([]*Location{g.Entry}, func(l *Location) {
		l.ID = len(g.Locations)
		g.Locations = append(g.Locations, l)
	})
}

// reach visits, depth first, each location that a thread at one of starts or its descendants can come to.
func reach(starts []*Location, visit func(*Location)) {
	seen := map[*Location]bool{}
	for stack := slices.Clone(starts); len(stack) > 0; {
		l := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if seen[l] {
			continue
		}
		seen[l] = true
		visit(l)
		for _, e := range slices.Backward(l.Out) {
			stack = append(stack, e.successors()...)
		}
	}
}
