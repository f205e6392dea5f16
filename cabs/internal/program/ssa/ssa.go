// Package ssa rules out conditions by what must be true of a thread that comes to a node, stated without loops.
//
// It follows the paths from the program's entry, through the Spawn that started the thread, and names the value of each
// variable on demand. Where paths meet, a fresh variable chooses among them. At the head of a loop, all that the
// loop assigns takes any value. So does each read of a shared variable that may change while there are several threads.
// A condition that a solver then refutes holds in no run.
package ssa

import (
	"fmt"
	"slices"

	"bboom/cabs/internal/logic/glance"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/cast"
	"bboom/cabs/internal/program/ir"
)

// Ghosts adds locals that the program does not have.
type Ghosts interface {
	// Assigns returns what a node does to them.
	Assigns(*ir.Node) []ir.Assign
	// Fixed returns the value that a variable is known to have before a node, or nil.
	Fixed(n *ir.Node, variable *term.Term) *term.Term
	// Assumed returns a condition that may be taken to hold whenever a node runs.
	Assumed(*ir.Node) *term.Term
}

// Form answers questions about one program.
type Form struct {
	program  *cast.Cast
	loops    *cast.Loops
	ghosts   Ghosts
	oracle   *glance.Oracle
	filled   map[*term.Term]*term.Term // the arrays of the prologue
	assigned map[*ir.Node]map[*term.Term]bool

	values  map[site]*term.Term
	readers map[*ir.Node]func(*term.Term) *term.Term
	reached map[*ir.Node]*term.Term
}

// maxMergedSize is where a value that depends on the path is given up, such as one for each order of some operands.
// The tests that follow say more about it.
const maxMergedSize = 150

type site struct {
	node     *ir.Node
	variable *term.Term
}

// New returns the form of a program, given its loops over all successors.
func New(program *cast.Cast, loops *cast.Loops, ghosts Ghosts, oracle *glance.Oracle) *Form {
	return &Form{
		program: program, loops: loops, ghosts: ghosts, oracle: oracle, filled: prologue(program),
		assigned: map[*ir.Node]map[*term.Term]bool{},
		values:   map[site]*term.Term{}, readers: map[*ir.Node]func(*term.Term) *term.Term{}, reached: map[*ir.Node]*term.Term{},
	}
}

// NeverBefore reports whether it can show that a condition is false of every thread that stands at a node.
func (f *Form) NeverBefore(n *ir.Node, cond *term.Term) bool {
	return cond == term.False || f.refutes(f.read(n, cond), f.reach(n))
}

// NeverAfter is NeverBefore for a thread that has just run the node.
func (f *Form) NeverAfter(n *ir.Node, cond *term.Term) bool {
	values := map[*term.Term]*term.Term{}
	for _, v := range term.Vars(cond) {
		values[v] = f.leaves(n, v)
	}
	return cond == term.False || f.refutes(term.Substitute(cond, values), f.passes(n))
}

func (f *Form) refutes(goal, path *term.Term) bool {
	return f.oracle.Refutes(term.Conjuncts(goal), term.Conjuncts(path))
}

func (f *Form) read(n *ir.Node, t *term.Term) *term.Term {
	if f.readers[n] == nil {
		f.readers[n] = term.Rewriter(func(t *term.Term) *term.Term {
			if t.Op() == term.OpVar {
				return f.value(n, t)
			}
			return nil
		})
	}
	return f.readers[n](t)
}

func (f *Form) value(n *ir.Node, variable *term.Term) *term.Term {
	if known := f.values[site{n, variable}]; known != nil {
		return known
	}
	v, value := f.program.Var(variable), f.ghosts.Fixed(n, variable)
	switch {
	case value != nil:
	case f.filled[variable] != nil && f.program.Crowded[n.ID]:
		value = f.filled[variable]
	case v != nil && v.Class == ir.Input, f.program.Writers[variable] != nil && f.program.Crowded[n.ID], f.assignedInLoop(n)[variable]:
		value = fresh(n, variable)
	case n == f.program.Entry:
		value = v.Init
	default:
		value = f.merge(n, func(from *ir.Node) *term.Term { return f.leaves(from, variable) })
		if value.Size() > maxMergedSize && value != f.leaves(f.loops.Forwards[n][0], variable) && v != nil {
			value = fresh(n, variable)
		}
	}
	f.values[site{n, variable}] = value
	return value
}

// fresh returns any value for a variable at a node.
func fresh(n *ir.Node, variable *term.Term) *term.Term {
	return variable.Renamed(fmt.Sprint(variable.Name(), "@", n.ID))
}

func (f *Form) assigns(n *ir.Node) []ir.Assign { return slices.Concat(n.Assigns, f.ghosts.Assigns(n)) }

// leaves returns the value of a variable after a node.
func (f *Form) leaves(n *ir.Node, variable *term.Term) *term.Term {
	for _, a := range f.assigns(n) {
		if a.Var == variable {
			return f.read(n, a.Value)
		}
	}
	return f.value(n, variable)
}

func (f *Form) assignedInLoop(head *ir.Node) map[*term.Term]bool {
	if f.assigned[head] == nil && f.loops.Bodies[head] != nil {
		f.assigned[head] = map[*term.Term]bool{}
		for _, n := range f.loops.Bodies[head] {
			for _, a := range f.assigns(n) {
				f.assigned[head][a.Var] = true
			}
		}
	}
	return f.assigned[head]
}

func (f *Form) reach(n *ir.Node) *term.Term {
	if n == f.program.Entry {
		return term.True
	}
	if f.reached[n] == nil {
		f.reached[n] = term.And(f.merge(n, f.passes), f.growth(n))
	}
	return f.reached[n]
}

// growth says that the counter of a loop that starts threads or takes locks is no less than it began with. The paths through the loop must show
// by themselves that it does not wrap, so they are followed by a Form of their own that starts at the head.
func (f *Form) growth(head *ir.Node) *term.Term {
	grown := term.True
	if !slices.ContainsFunc(f.loops.Bodies[head], func(n *ir.Node) bool { return n.Kind == ir.Spawn || n.Does(ir.Acquires) }) {
		return grown
	}
	round := *f
	round.reached = map[*ir.Node]*term.Term{head: term.True}
	for _, n := range f.loops.Bodies[head] {
		for _, a := range n.Assigns {
			if f.program.Var(a.Var).Class != ir.Local || !a.Var.Signed() || a.Var.Sort().Array || !term.Sub(a.Value, a.Var).IsConst() {
				continue
			}
			now := f.value(head, a.Var)
			mayFall := func(latch *ir.Node) bool {
				return !f.refutes(term.Slt(f.leaves(latch, a.Var), now), round.passes(latch))
			}
			if !slices.ContainsFunc(f.loops.Latches[head], mayFall) {
				grown = term.And(grown, term.Sle(f.merge(head, func(from *ir.Node) *term.Term { return f.leaves(from, a.Var) }), now))
			}
		}
	}
	return grown
}

// passes takes nothing from an assertion, so that a failure hides nothing.
func (f *Form) passes(n *ir.Node) *term.Term {
	if n.Kind != ir.Step {
		return f.reach(n)
	}
	return term.And(f.reach(n), f.read(n, term.And(n.Cond, f.ghosts.Assumed(n))))
}

// merge chooses among the edges that lead forwards to a node, in the same way for every term.
func (f *Form) merge(n *ir.Node, along func(from *ir.Node) *term.Term) *term.Term {
	merged := along(f.loops.Forwards[n][0])
	for _, from := range f.loops.Forwards[n][1:] {
		merged = term.Ite(term.Var(fmt.Sprintf("@%d@%d", from.ID, n.ID), term.Bool, false), along(from), merged)
	}
	return merged
}
