package races

import (
	"slices"

	"github.com/bits-and-blooms/bitset"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// paused is 0, or the number of the class of the one access at which a thread has paused.
var paused = term.Var("paused#", term.Bits(32), false)

// class is the accesses that pause for the same rivals.
type class struct {
	number  *term.Term
	members []*access
	rivals  *bitset.BitSet
	// part is the extent of the member that has paused: constants where all members agree, and otherwise ghosts.
	part ir.Extent
}

// weaver adds the ghosts to a program.
type weaver struct {
	*pairs
	declared []*ir.Var
	classes  []*class
	pauses   map[*ir.Node][]*ir.Node
	clashes  map[*ir.Node][]*term.Term // the conditions under which a node races with the paused access
}

// withGhosts changes the program of some pairs, and returns it.
func withGhosts(all *pairs) *ir.Program {
	p := all.Program
	w := weaver{pairs: all, declared: slices.Clip(p.Vars), pauses: map[*ir.Node][]*ir.Node{}, clashes: map[*ir.Node][]*term.Term{}}
	w.declare(paused)
	w.preferBlocks()
	w.classify()
	for _, c := range w.classes {
		w.describe(c)
		for _, a := range c.members {
			w.pauses[a.node] = append(w.pauses[a.node], w.pause(c, a))
		}
		for i := range c.rivals.EachSet() {
			a := w.accesses[i]
			w.clashes[a.node] = append(w.clashes[a.node], term.And(term.Eq(paused, c.number), a.When, a.Overlaps(c.part)))
		}
	}
	torn := w.torn()
	for _, n := range p.Nodes {
		if n.Kind == ir.Assert {
			n.Cond = term.Or(n.Cond, torn)
		}
		n.Accesses = nil
		w.precede(n)
	}
	p.Index(w.declared)
	return p
}

// preferBlocks drops the indices that only repeat a block's address, where every access to a variable gives that.
func (w *weaver) preferBlocks() {
	indexed := map[*ir.Var]bool{}
	for _, a := range w.accesses {
		indexed[a.Var] = indexed[a.Var] || a.Block == nil || len(a.Var.Extents) > 0
	}
	for _, a := range w.accesses {
		if !indexed[a.Var] {
			a.First, a.Count = nil, nil
		}
	}
}

func (w *weaver) declare(ghost *term.Term) *term.Term {
	if !slices.ContainsFunc(w.declared, func(v *ir.Var) bool { return v.Term == ghost }) {
		w.declared = append(w.declared, &ir.Var{Term: ghost, Class: ir.Shared, Init: term.Const(ghost.Width(), 0)})
	}
	return ghost
}

// rank says which access of a pair pauses: the higher, or both.
//
// An atomic access must not pause within its section, since what the section has read could change before the
// rival comes. Its rival is not atomic, and C lets that one be interrupted even where the model does not.
func (w *weaver) rank(a *access) int {
	switch within := w.Atomic[a.node.ID]; {
	case within && a.Atomic:
		return 0
	case within:
		return 1
	case !a.Writes:
		return 2
	}
	return 3
}

func (w *weaver) classify() {
	byVar := map[*ir.Var][]*class{}
	for _, a := range w.accesses {
		rivals := &bitset.BitSet{}
		for i := range a.rivals.EachSet() {
			if w.rank(w.accesses[i]) <= w.rank(a) {
				rivals.Set(i)
			}
		}
		if rivals.None() {
			continue
		}
		i := slices.IndexFunc(byVar[a.Var], func(c *class) bool {
			return c.rivals.SymmetricDifferenceCardinality(rivals) == 0 && sameForm(c.members[0].Extent, a.Extent)
		})
		if i < 0 {
			c := &class{number: term.Const(paused.Width(), uint64(len(w.classes)+1)), rivals: rivals}
			i, byVar[a.Var], w.classes = len(byVar[a.Var]), append(byVar[a.Var], c), append(w.classes, c)
		}
		byVar[a.Var][i].members = append(byVar[a.Var][i].members, a)
	}
}

// field is one of the terms of an extent, with the name of its ghost.
type field struct {
	name string
	of   func(*ir.Extent) **term.Term
}

var fields = []field{
	{"at#", func(e *ir.Extent) **term.Term { return &e.First }},
	{"count#", func(e *ir.Extent) **term.Term { return &e.Count }},
	{"bits#", func(e *ir.Extent) **term.Term { return &e.Mask }},
	{"block#", func(e *ir.Extent) **term.Term { return &e.Block }},
}

func sameForm(a, b ir.Extent) bool {
	return !slices.ContainsFunc(fields, func(f field) bool { return (*f.of(&a) == nil) != (*f.of(&b) == nil) })
}

func (w *weaver) describe(c *class) {
	first := c.members[0]
	c.part = first.Extent
	for _, f := range fields {
		value := *f.of(&first.Extent)
		if value != nil && (!value.IsConst() || slices.ContainsFunc(c.members, func(a *access) bool { return *f.of(&a.Extent) != value })) {
			*f.of(&c.part) = w.declare(term.Var(f.name+first.Var.Term.Name(), value.Sort(), false))
		}
	}
}

// pause returns the step by which a thread stops at an access.
func (w *weaver) pause(c *class, a *access) *ir.Node {
	n := a.node
	assigns := []ir.Assign{{Var: paused, Value: c.number}}
	for _, f := range fields {
		if ghost := *f.of(&c.part); ghost != nil && !ghost.IsConst() {
			assigns = append(assigns, ir.Assign{Var: ghost, Value: *f.of(&a.Extent)})
		}
	}
	rest := &ir.Node{Kind: ir.Branch, Place: n.Place}
	if w.Atomic[n.ID] {
		rest = &ir.Node{Kind: ir.AtomicEnd, Place: n.Place, Next: []*ir.Node{rest}}
	}
	return &ir.Node{
		Kind: ir.Step, Cond: term.And(term.Not(term.NonZero(paused)), a.When), Assigns: assigns,
		Next: []*ir.Node{rest}, Pauses: true, Place: n.Place, Source: n.Source,
	}
}

// torn returns the condition that a thread has paused with half of a section's writes done. Only races count in such a state.
func (w *weaver) torn() *term.Term {
	halfDone := w.InSection(func(n *ir.Node) bool {
		writes := slices.ContainsFunc(n.Assigns, func(a ir.Assign) bool { return w.Var(a.Var).Class == ir.Shared })
		return w.Atomic[n.ID] && (writes || n.Kind == ir.Spawn)
	})
	torn := term.False
	for _, c := range w.classes {
		if slices.ContainsFunc(c.members, func(a *access) bool { return halfDone[a.node.ID] }) {
			torn = term.Or(torn, term.Eq(paused, c.number))
		}
	}
	return torn
}

// precede puts a node's assertion and its choice to pause before it.
func (w *weaver) precede(n *ir.Node) {
	source := n.Source
	if pauses := w.pauses[n]; pauses != nil {
		*n = ir.Node{Kind: ir.Branch, Next: append([]*ir.Node{new(*n)}, pauses...), Place: n.Place}
	}
	if clash := term.Or(w.clashes[n]...); clash != term.False {
		*n = ir.Node{
			Kind: ir.Assert, Cond: term.Not(clash), Purpose: ir.Checks, Violation: ir.Race, Message: "data race",
			Next: []*ir.Node{new(*n)}, Place: n.Place, Source: source,
		}
	}
}
