package cells

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// testsNull reports whether a condition says that a pointer which may be the chosen one is null.
func (d *draft) testsNull(c *term.Term) bool {
	return d.testsPointer(c) && c.Arg(1).Uint() == 0
}

func (d *draft) testsPointer(c *term.Term) bool {
	if c.Op() != term.OpEq || c.Arg(0).Op() != term.OpVar || !c.Arg(1).IsConst() {
		return false
	}
	s := d.subjectOf(c.Arg(0))
	return s != nil && s.blocks != nil && c.Arg(0).Width() == s.width()
}

// testedPointer returns the pointer of which a condition asks if it is to the blocks of some site, or nil.
func (d *draft) testedPointer(condition *term.Term) *term.Term {
	atom, _ := term.Literal(condition)
	for _, o := range d.Source.Objects {
		if b := o.Blocks; b != nil && atom.Op() == term.OpUlt && atom.Arg(1) == term.Const(b.PointerWidth, b.Slots*b.Stride) {
			if _, offset := splitOffset(atom.Arg(0)); term.Const(b.PointerWidth, uint64(-offset)+b.Stride/2-b.First).Uint() < b.Stride {
				return term.Add(atom.Arg(0), term.Const(b.PointerWidth, b.First))
			}
		}
	}
	return nil
}

func (d *draft) testsSite(condition *term.Term) bool { return d.testedPointer(condition) != nil }

// testsObject reports whether a condition asks if a pointer that may be the chosen one is to a certain object, such as a list's sentinel.
func (d *draft) testsObject(atom *term.Term) bool {
	return d.testsPointer(atom) && !d.testsNull(atom)
}

// maxObjects bounds the objects whose holders are counted.
const maxObjects = 2

func (d *draft) findObjects(s *subject) {
	for _, e := range d.Edges() {
		for _, atom := range term.Atoms(e.Terms()...) {
			if !d.testsObject(atom) || d.subjectOf(atom.Arg(0)) != s || d.findsObject(atom) || len(s.objects) == maxObjects {
				continue
			}
			if !slices.ContainsFunc(d.Source.Objects, func(o ir.Object) bool { return o.Blocks != nil && inSite(o.Blocks, atom.Arg(1)) == term.True }) {
				s.objects = append(s.objects, atom.Arg(1))
			}
		}
	}
}

// isBlock returns what the steps may ask of a pointer to some site.
func (d *draft) isBlock(pointer *term.Term) *term.Term {
	known := term.NonZero(pointer)
	for _, s := range d.subjects {
		for _, object := range s.objects {
			known = term.And(known, term.Ne(pointer, object))
		}
	}
	return known
}

// findsObject reports whether a condition asks if any value is the address of one of the objects.
func (d *draft) findsObject(atom *term.Term) bool {
	return atom.Op() == term.OpEq && slices.ContainsFunc(d.subjects, func(s *subject) bool { return slices.Contains(s.objects, atom.Arg(1)) })
}
