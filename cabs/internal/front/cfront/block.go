package cfront

import (
	"slices"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// life is what lowering knows of how the blocks of a variable or a site begin and end.
type life struct {
	// latest is the local that has the address of the thread's latest block. It is nil for a variable that has only one.
	latest *term.Term
	// initial has the first value of each cell of a thread-local variable with several blocks.
	initial []*term.Term
	scope   *ctree.Stmt // the block that declares a local; nil for one whose lives do not start with begin
	// littered is whether the long arrays of all its blocks get any value when the program starts.
	littered bool
	mortal   bool // something ends a block
	watched  bool // an access may come after that
}

// contents is what a new block holds.
type contents uint8

const (
	garbage contents = iota
	zeroed
)

// maxRenewed is the most elements of a cell that are set one by one for a new block among several.
// No slot is used twice, so longer arrays can do with what they held from the start.
const maxRenewed = 16

// fact is what a ghost is to say about a new block.
type fact struct {
	ghost *alias.Cell
	value *term.Term
}

// newBlock begins a block in one step, and leaves its address in v.latest.
func (l *lowerer) newBlock(v *variable, initially contents, facts ...fact) {
	o, w := v.object, v.latest.Width()
	address, room := term.Const(w, o.Address), term.True
	var assigns []ir.Assign
	if o.Many() {
		next := l.memory.Ghost(o, "next", term.Bits(w)).Var
		next.Init, address = address, next.Term
		room = term.Ult(address, term.Const(w, o.Address+o.Block.Slots*o.Block.Stride))
		assigns = append(assigns, ir.Assign{Var: address, Value: term.Add(address, term.Const(w, o.Block.Stride))})
	}
	block := o.IndexOf(address)
	for _, c := range o.Cells {
		if renewed := l.renewed(v, c, block, initially); renewed != c.Var.Term {
			assigns = append(assigns, ir.Assign{Var: c.Var.Term, Value: renewed})
		}
	}
	assigns = append(assigns, l.record(v, block, facts)...)
	n := l.step(room, append(assigns, ir.Assign{Var: v.latest, Value: address})...)
	if o.Many() {
		n.Allocates = v.latest
		l.limitBlocks(n, o)
	}
}

// record returns the assignments to the ghosts of a new block.
func (l *lowerer) record(v *variable, block *term.Term, facts []fact) (assigns []ir.Assign) {
	if l.isTracked(v) {
		facts = append(facts, fact{l.ended(v.object), term.Const(1, 0)})
	}
	for _, f := range facts {
		assigns = append(assigns, f.ghost.Setting(block, term.True, f.value))
	}
	return assigns
}

// renewed returns a cell's variable as it is with a new block.
func (l *lowerer) renewed(v *variable, c *alias.Cell, block *term.Term, initially contents) *term.Term {
	fresh := func(sort term.Sort) *term.Term {
		if initially == zeroed {
			return term.Zero(sort)
		}
		return l.input(sort, c.Var.Term.Signed(), "")
	}
	array := c.Var.Term
	switch {
	case block == nil:
		return fresh(array.Sort())
	case c.Elements() <= maxRenewed:
		for i := range c.Elements() {
			array = term.Store(array, term.Add(block, term.IndexInto(array, uint64(i))), fresh(term.Bits(c.Width)))
		}
	case initially == garbage:
		l.uses(&v.littered)
		if !v.object.Owner.Main { // or each thread would find the same values in its blocks
			l.memory.Share(v.object)
		}
	case v.littered:
		l.refuse("a jump passes over the initialiser of %s, which is not supported for a long array that other threads use", v.name)
	}
	return array
}

// litter gives any value to the arrays that newBlock does not set. It comes first in the program.
func (l *lowerer) litter() {
	var assigns []ir.Assign
	for _, o := range l.memory.Objects() {
		if v := l.variableAt[o]; v == nil || !v.littered || !o.Many() {
			continue
		}
		for _, c := range o.Cells {
			if c.Elements() > maxRenewed {
				assigns = append(assigns, ir.Assign{Var: c.Var.Term, Value: l.anyValue(c.Var)})
			}
		}
	}
	switch {
	case assigns == nil:
	case l.thread.Main:
		l.step(term.True, assigns...)
	default:
		done := l.hidden("$littered", alias.Static, term.Bits(1)).Var.Term
		l.atomically(func() {
			l.ifElse(term.NonZero(done), nothing, func() {
				l.step(term.True, append(assigns, ir.Assign{Var: done, Value: term.Const(1, 1)})...)
			})
		})
	}
}

// noteUse marks the place where a pointer is dereferenced or freed, which may take no step.
func (l *lowerer) noteUse(pointer *term.Term, targets alias.Set) {
	comesAndGoes := func(t alias.Target) bool {
		return t.Object.Storage == alias.Heap || l.options.Checks.Memory && t.Object.Storage == alias.Automatic
	}
	if !l.pure && slices.ContainsFunc(targets.Targets(), comesAndGoes) {
		l.notes[l.emit(&ir.Node{Kind: ir.Branch})].uses = pointer
	}
}

// accessToBlock describes an access to all of the block at an address, made if a condition holds.
func (l *lowerer) accessToBlock(o *alias.Object, address, when *term.Term, d direction) (accesses []ir.Access) {
	for _, c := range o.Cells {
		var part ir.Extent
		if o.Many() {
			part.First, part.Block = address, address
			if c.Elements() > 1 {
				part.Count = term.IndexInto(c.Var.Term, uint64(c.Elements()))
			}
		}
		accesses = append(accesses, l.accessTo(c, when, part, d)...)
	}
	return accesses
}
