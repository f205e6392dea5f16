package ir

import (
	"slices"

	"bboom/cabs/internal/logic/term"
)

// Access is a read or a write of shared memory by the C program. Nodes have them only if races are checked.
// Its terms speak of the state before the node, and read no input.
type Access struct {
	// Var only names the memory. It need not be among a program's Vars, since a value that is never used is sliced away.
	Var  *Var
	When *term.Term
	Extent
	Writes bool
	Atomic bool
	// Number is for package races, which knows an access by it in the copies of a node.
	Number uint
}

// Extent is a part of a variable. The zero value is all of it.
type Extent struct {
	First *term.Term // the index of an element, or nil for every one
	Count *term.Term // of the elements from First on, which is not 0 and does not wrap; nil for one
	Mask  *term.Term // the bits in each element, or nil for all
	// Block is the address of the block that the elements lie in, or nil. It spares a proof the arithmetic that keeps blocks apart.
	Block *term.Term
}

// HasAccesses reports whether the program may have a race that no assertion stands for yet.
func (p *Program) HasAccesses() bool {
	return slices.ContainsFunc(p.Nodes, func(n *Node) bool { return len(n.Accesses) > 0 })
}

// Conflicts reports whether two accesses race if they overlap and are made at once.
func (a Access) Conflicts(b Access) bool {
	return a.Var == b.Var && (a.Writes || b.Writes) && (!a.Atomic || !b.Atomic)
}

// Overlaps returns the condition that two parts of a variable have a bit in common.
func (e Extent) Overlaps(other Extent) *term.Term {
	bits := term.True
	if e.Mask != nil && other.Mask != nil {
		bits = term.NonZero(term.BitAnd(e.Mask, other.Mask))
	}
	if e.Block != nil && other.Block != nil {
		bits = term.And(bits, term.Eq(e.Block, other.Block))
	}
	switch {
	case e.First == nil || other.First == nil:
		return bits
	case e.Count == nil:
		return term.And(bits, other.has(e.First))
	case other.Count == nil:
		return term.And(bits, e.has(other.First))
	}
	return term.And(bits, term.Or(e.has(other.First), other.has(e.First)))
}

func (e Extent) has(index *term.Term) *term.Term {
	if e.Count == nil {
		return term.Eq(index, e.First)
	}
	return term.Ult(term.Sub(index, e.First), e.Count)
}

// Terms returns what the access depends on.
func (a Access) Terms() []*term.Term {
	terms := []*term.Term{a.When}
	for _, t := range []*term.Term{a.First, a.Count, a.Mask, a.Block} {
		if t != nil {
			terms = append(terms, t)
		}
	}
	return terms
}

// Rewritten returns the access with f applied to its terms.
func (a Access) Rewritten(f func(*term.Term) *term.Term) Access {
	for _, t := range []**term.Term{&a.When, &a.First, &a.Count, &a.Mask, &a.Block} {
		if *t != nil {
			*t = f(*t)
		}
	}
	return a
}

// Rewrite applies f to all that a node reads. It leaves alone the slices that the node may share with a copy.
func (n *Node) Rewrite(f func(*term.Term) *term.Term) {
	if n.Cond != nil {
		n.Cond = f(n.Cond)
	}
	assigns := make([]Assign, len(n.Assigns))
	for i, a := range n.Assigns {
		assigns[i] = Assign{Var: a.Var, Value: f(a.Value)}
	}
	var accesses []Access
	for _, a := range n.Accesses {
		if a := a.Rewritten(f); a.When != term.False {
			accesses = append(accesses, a)
		}
	}
	n.Assigns, n.Accesses = assigns, accesses
}
