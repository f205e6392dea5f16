package cfront

import (
	"math/bits"
	"slices"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
)

// memset and its like go over memory word by word. Any words that cover the bytes are right, since an access of the
// wrong shape is put together from pieces. But proofs are simplest if each word is a variable, so the words follow
// the type that the memory is likely to have. Short arrays are written out, and the others become loops.

// maxStraight is the number of words up to which there is no loop.
const maxStraight = 32

// stretch is some bytes from a pointer on.
type stretch struct {
	start value
	size  *term.Term  // as wide as a pointer
	unit  *ctype.Type // of which they are likely to be an array
	// confined is whether they must lie within the array that they start in.
	confined bool
}

// word is a part of any stretch with one unit.
type word struct {
	typ    *ctype.Type
	at     alias.Ref // from the start
	filler bool      // the unit keeps no value there
}

func (w word) in(s stretch) lvalue {
	w.at.Pointer, w.at.Targets, w.at.Confined = s.start.bits, s.start.targets, s.confined
	return lvalue{typ: w.typ, ref: w.at, filler: w.filler}
}

// offset returns the bytes before a word, in the width of a pointer.
func (w word) offset(width int) *term.Term {
	w.at.Pointer = term.Const(width, 0)
	return w.at.Address()
}

// bare returns the word's type, unless that is a pointer's: bytes from nowhere point to nothing.
func (w word) bare() *ctype.Type {
	if w.typ.Kind == ctype.Pointer {
		return ctype.LP64.IntegerOf(w.typ.Width, false)
	}
	return w.typ
}

// stretchAt returns the bytes that an argument points to.
func (l *lowerer) stretchAt(c call, i int, size *term.Term) stretch {
	s := stretch{start: l.argumentAs(c, i, l.unit.VoidPointer), size: size, unit: ctype.UChar}
	e := c.operand(i)
	for e.Kind == ctree.Convert && e.Args[0].Type.Kind == ctype.Pointer {
		e = e.Args[0]
	}
	s.confined = s.start.array.IsAddress() && (!size.IsConst() || !s.start.targets.IsFixed())
	var declared *ctype.Type
	if e != c.site {
		declared = e.Type.Elem
	}
	for _, t := range []*ctype.Type{declared, l.typeAt(s.start.targets)} {
		if t != nil && !t.IsVariable() && t.Kind != ctype.Function && t.Innermost().IsComplete() && t.Innermost().Size() > 1 {
			s.unit = t.Innermost()
			break
		}
	}
	l.suggestUnit(s)
	return s
}

// suggestUnit gives cells to a block that the program has only as a void *.
func (l *lowerer) suggestUnit(s stretch) {
	l.suggestType(value{typ: l.unit.PointerTo(s.unit), targets: s.start.targets})
}

// typeAt returns the type of the first object that a pointer may point to the start of, or to an element of, or nil.
func (l *lowerer) typeAt(targets alias.Set) *ctype.Type {
	for _, t := range targets.Targets() {
		var held *ctype.Type
		if s := l.siteAt[t.Object]; s != nil {
			held = s.element
		} else if v := l.variableAt[t.Object]; v != nil {
			held = v.typ
		}
		if held != nil && t.IsAligned(held.Innermost().Size()) {
			return held
		}
	}
	return nil
}

// walk visits the words of a stretch.
type walk struct {
	*lowerer
	visit     func(word)
	backwards bool
	// atOnce, unless it is nil, may deal with a long array at an offset, and reports whether it has.
	atOnce func(first word, size int64) bool
}

func (l *lowerer) cover(s stretch, visit func(word)) { walk{lowerer: l, visit: visit}.over(s) }

func (w walk) inOrder(parts ...func()) {
	if w.backwards {
		slices.Reverse(parts)
	}
	for _, part := range parts {
		part()
	}
}

func (w walk) over(s stretch) {
	unit := s.unit.Size()
	if s.size.IsConst() && s.size.Uint() <= maxElements {
		count, rest := s.size.Int()/unit, s.size.Int()%unit
		w.inOrder(func() { w.array(s.unit, count, alias.Ref{}) }, func() { w.bytes(alias.Ref{Offset: count * unit}, rest, false) })
		return
	}
	count, rest := divideSize(s.size, unit)
	w.inOrder(func() { w.loop(s.unit, count, 0, alias.Ref{}) }, func() {
		if rest != term.Const(rest.Width(), 0) {
			w.loop(ctype.UChar, rest, 0, alias.Ref{}.Element(alias.Subscript{Index: count, Dimension: alias.Dimension{Stride: unit}}))
		}
	})
}

func divideSize(size *term.Term, unit int64) (count, rest *term.Term) {
	divisor := term.Const(size.Width(), uint64(unit))
	count, rest = alias.Divide(size, unit)
	switch whole := rest == term.Const(size.Width(), 0); {
	case unit == 1:
		return size, term.Const(size.Width(), 0)
	case whole && !alias.MayWrap(size):
		return count, rest
	case whole && unit&(unit-1) == 0:
		return term.UDiv(size, divisor), rest
	}
	return term.UDiv(size, divisor), term.URem(size, divisor)
}

func (w walk) place(t *ctype.Type, at alias.Ref) {
	switch {
	case t.Kind == ctype.Array:
		w.array(t.Elem, t.Length, at)
	case t.IsComposite():
		w.members(t, at)
	case t.IsWord() && !t.IsBool():
		w.visit(word{typ: t.Unqualified(), at: at})
	default:
		w.bytes(at, t.Size(), true)
	}
}

func (w walk) members(t *ctype.Type, at alias.Ref) {
	var parts []func()
	end := int64(0)
	upTo := func(offset int64) {
		from := end
		parts = append(parts, func() { w.bytes(at.Member(from), offset-from, true) })
	}
	for _, f := range t.Parts() {
		if f.Bits == 0 && f.Type.Size() > 0 {
			upTo(f.Offset)
			parts, end = append(parts, func() { w.place(f.Type, at.Member(f.Offset)) }), f.Offset+f.Type.Size()
		}
	}
	upTo(t.Size())
	w.inOrder(parts...)
}

// bytes covers what has no words of its own: padding, bit-fields, locks and floating-point values.
func (w walk) bytes(at alias.Ref, size int64, filler bool) {
	const widest = 8
	if size > widest*maxStraight {
		w.array(ctype.UChar, size, at)
		return
	}
	var parts []func()
	for size > 0 {
		taken := int64(1) << bits.TrailingZeros64(uint64(size)|widest)
		one := word{w.unit.IntegerOf(int(taken)*8, false), at, filler}
		parts, at, size = append(parts, func() { w.visit(one) }), at.Member(taken), size-taken
	}
	w.inOrder(parts...)
}

func (w walk) array(element *ctype.Type, count int64, at alias.Ref) {
	switch {
	case count <= 1 || count*wordsIn(element) <= maxStraight:
		var parts []func()
		for i := range count {
			parts = append(parts, func() { w.place(element, at.Member(i*element.Size())) })
		}
		w.inOrder(parts...)
	case w.atOnce == nil || len(at.Subscripts) > 0 || !w.atOnce(word{typ: ctype.UChar, at: at}, count*element.Size()):
		w.loop(element, indexOf(count), count, at)
	}
}

// wordsIn estimates those of a type.
func wordsIn(t *ctype.Type) int64 { return max(1, t.Size()/t.Align()) }

// loop goes over some elements, whose number is known unless that is 0.
func (w walk) loop(element *ctype.Type, count *term.Term, known int64, at alias.Ref) {
	width := count.Width()
	done := w.tempFor("done", width, false)
	head, body, exit := w.newLabel(), w.newLabel(), w.newLabel()
	w.assign(done, term.Const(width, 0))
	w.arrive(head)
	w.fork(term.Ult(done, count), body, exit)
	w.startAt(body)
	next, i := term.Add(done, term.Const(width, 1)), done
	if w.backwards {
		i = term.Sub(count, next)
	}
	w.place(element, at.Element(alias.Subscript{Index: i, Dimension: alias.Dimension{Stride: element.Size(), Count: known}}))
	w.assign(done, next)
	w.jump(head)
	w.startAt(exit)
}
