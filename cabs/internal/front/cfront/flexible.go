package cfront

import (
	"slices"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
)

// flexibleLength is the nominal length of a flexible array member: more than an index of its width, or any block, can reach.
func (l *lowerer) flexibleLength(index *term.Term, stride int64) int64 {
	return int64(min(roomForBytes.boundless/uint64(stride), 1<<(min(index.Width(), l.unit.VoidPointer.Width)-1)))
}

// extended makes a member flexible if it is the array of one element that ends a struct on the heap, as C before 1999 had to write it.
func extended(member lvalue, e *ctree.Expr) lvalue {
	onHeap := func(t alias.Target) bool { return t.Object.Storage == alias.Heap }
	if e.Args[0].Type.Tail() == e.Field && endsObject(e.Args[0]) && slices.ContainsFunc(member.ref.Targets.Targets(), onHeap) {
		member.typ = ctype.ArrayOf(member.typ.Elem, 0)
	}
	return member
}

// endsObject reports whether the type through which a place is reached has nothing after it.
func endsObject(e *ctree.Expr) bool {
	switch e.Kind {
	case ctree.Member:
		whole := e.Args[0].Type
		return (whole.Kind == ctype.Union || e.Field == whole.Record.Fields[len(whole.Record.Fields)-1]) && endsObject(e.Args[0])
	case ctree.Index:
		return e.Args[0].Type.Kind != ctype.Array
	}
	return true
}
