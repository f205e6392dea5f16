package cfront

import (
	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
)

// reallocate always moves a block, as realloc may. With a size of 0 it frees the block and returns null, as glibc does.
func (l *lowerer) reallocate(c call, r request) value {
	old := l.hold(l.argumentAs(c, 0, l.unit.VoidPointer))
	if old.targets.IsForeign() {
		l.refuse("this resizes a block that comes from outside the program")
	}
	l.noteUse(old.bits, old.targets)
	l.checkFreeable(old, c.name())
	result, s := l.blank(l.unit.VoidPointer), l.siteOf(c, r)
	empties := term.And(l.truth(old), term.Not(term.NonZero(r.bytes)))
	if r.overflows != nil {
		empties = term.And(empties, term.Not(r.overflows))
	}
	l.ifElse(empties, func() {
		l.free(old, c.name())
		l.fill(&result, constant(result.typ, 0))
	}, func() {
		block := l.allocate(c, r)
		// The block's address is not compared with null, which would pass for the program's test.
		l.ifElse(term.And(l.truth(old), s.object.HasSlot(block.bits)), func() {
			l.copyBlock(s, block, old, r.bytes)
			l.free(old, c.name())
		}, nothing)
		l.fill(&result, block)
	})
	return result
}

// copyBlock fills a new block of a site with as much of an old one as fits.
func (l *lowerer) copyBlock(s *site, to, from value, room *term.Term) {
	w := room.Width()
	bytes := term.Const(w, 0)
	for _, b := range l.freeables(from) {
		if s.element == nil {
			s.element = b.element
		}
		l.uses(&b.resized)
		if b.punned {
			l.uses(&s.punned)
		}
		size := b.size
		if b.object.Block.Open {
			size = l.sizeOf(b.object).In(b.object.IndexOf(from.bits))
		}
		bytes = term.Ite(b.when, size, bytes)
	}
	bytes = l.hold(value{typ: l.unit.SizeT, bits: least(room, bytes)}).bits
	defer func(outer *alias.Object) { l.filling = outer }(l.filling)
	l.filling = s.object
	move := func(w word) { l.write(w.in(stretch{start: to}), l.read(w.in(stretch{start: from}), true)) }
	copier, p := walk{lowerer: l, visit: move}, s.laidOut.parts()
	offset := term.Const(w, uint64(p.offset))
	l.ifElse(term.Ult(bytes, offset), func() {
		l.guard(term.Not(term.NonZero(bytes)), "realloc to or from less than one struct is not supported")
	}, func() {
		if p.head != nil {
			copier.place(p.head, alias.Ref{})
		}
		if p.element != nil && (s.isOpen() || s.bytes() > p.offset) {
			after, unit := term.Sub(bytes, offset), term.Const(w, uint64(p.element.Size()))
			count := term.UDiv(after, unit)
			most := int64(0)
			if p.head != nil { // a bound keeps the analysis from mixing the elements up with the head
				most = l.flexibleLength(count, p.element.Size())
			}
			copier.loop(p.element, count, most, alias.Ref{Offset: p.offset})
			if s.punned && p.element.Size() > 1 { // then the bytes after the last whole element may be in use
				last := alias.Subscript{Index: count, Dimension: alias.Dimension{Stride: p.element.Size()}}
				copier.loop(ctype.UChar, term.URem(after, unit), p.element.Size(), alias.Ref{Offset: p.offset}.Element(last))
			}
		}
	})
}
