package cfront

import (
	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
)

// A variable-length array is an open block. All its dimensions of variable size make up one flat array.

// fixedPart returns a type without the arrays of variable size around it.
func fixedPart(t *ctype.Type) *ctype.Type {
	for t.IsVariable() {
		t = t.Elem
	}
	return t
}

// lengthIn returns that of an array of variable size, in the current frame.
func (l *lowerer) lengthIn(array *ctype.Type) *term.Term {
	if array.Extent != nil {
		return l.extent(array.Extent)
	}
	return term.Const(l.unit.SizeT.Width, uint64(array.Length))
}

// extent returns the variable that has the length of a variable-length array in the current frame.
func (l *lowerer) extent(e *ctype.Extent) *term.Term {
	key := slot{frame: l.call.frame, extent: e}
	if l.extents[key] == nil {
		l.extents[key] = l.word(l.uniqueName(e.Name+"$length", l.call.frame))
	}
	return l.extents[key]
}

// fixedParts returns how many of its fixedPart a type has.
func (l *lowerer) fixedParts(t *ctype.Type) *term.Term {
	count := term.Const(l.unit.SizeT.Width, 1)
	for ; t.IsVariable(); t = t.Elem {
		count = term.Mul(count, l.lengthIn(t))
	}
	return count
}

// stepsOver returns the subscript that passes over some elements of a type. Their number is as wide as a pointer.
func (l *lowerer) stepsOver(count *term.Term, t *ctype.Type) alias.Subscript {
	return alias.Subscript{Index: term.Mul(count, l.fixedParts(t)), Dimension: alias.Dimension{Stride: l.stride(fixedPart(t))}}
}

// variableElement is element for an array of variable size.
func (l *lowerer) variableElement(array lvalue, index *term.Term) lvalue {
	w := l.unit.SizeT.Width
	s := l.stepsOver(term.Resize(index, w, true), array.typ.Elem)
	if l.checksBounds() {
		wide := max(w, index.Width())
		s.Within = term.Ult(term.SignExt(index, wide), term.ZeroExt(l.lengthIn(array.typ), wide))
	}
	return lvalue{typ: array.typ.Elem, ref: array.ref.Element(s)}
}

func (l *lowerer) layOutVariableArray(v *variable) {
	element := fixedPart(v.typ)
	layout := alias.Layout{Unit: l.stride(element), Open: true}
	l.layOut(v, lvalue{typ: ctype.ArrayOf(element, 1)}, nil, "")
	l.reshape(v.object, layout)
}

// measureArray is measureBlock for a local, which may be a variable-length array.
func (l *lowerer) measureArray(v *variable) []fact {
	if !v.typ.IsVariable() {
		return nil
	}
	count := l.fixedParts(v.typ)
	bytes := term.Mul(count, term.Const(count.Width(), uint64(v.object.Block.Unit)))
	return l.measureBlock(v.object, request{bytes: bytes, overflows: term.False}, nil)
}
