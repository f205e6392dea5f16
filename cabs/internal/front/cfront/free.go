package cfront

import (
	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// freeable is a site whose block a pointer is the address of, if a condition holds.
type freeable struct {
	*site
	when *term.Term
}

func (l *lowerer) freeables(pointer value) (all []freeable) {
	for _, t := range pointer.targets.Targets() {
		if s := l.siteAt[t.Object]; s != nil && !s.onStack && s.refusal == nil {
			if when := t.Starts(pointer.bits); when != term.False {
				all = append(all, freeable{s, when})
			}
		}
	}
	return all
}

// free ends a block. Its cells keep their values, and its address is not given out again.
func (l *lowerer) free(pointer value, function string) value {
	l.noteUse(pointer.bits, pointer.targets)
	blocks := l.freeables(pointer)
	var writes []ir.Access
	for _, b := range blocks {
		l.uses(&b.mortal)
		writes = append(writes, l.accessToBlock(b.object, pointer.bits, b.when, writing)...)
	}
	l.announce(writes)
	if !l.options.Checks.Memory {
		if len(blocks) > 0 {
			l.relyOn("no use of a freed block")
		}
		return void
	}
	l.atomically(func() {
		l.checkFreeable(pointer, function)
		var ends []ir.Assign
		for _, b := range blocks {
			ends = append(ends, l.ended(b.object).Setting(b.object.IndexOf(pointer.bits), b.when, term.Const(1, 1)))
		}
		if ends != nil {
			l.step(term.True, ends...)
		}
	})
	return void
}

func (l *lowerer) checkFreeable(pointer value, function string) {
	if !l.options.Checks.Memory {
		return
	}
	blocks, given := l.freeables(pointer), term.Not(l.truth(pointer))
	for _, b := range blocks {
		given = term.Or(given, b.when)
	}
	if pointer.targets.Has(alias.Outside) {
		given = term.Or(given, term.Not(pointer.targets.Owned(pointer.bits)))
		l.relyOn("pointers from outside the program may be freed")
	}
	l.check(ir.Memory, given, function+" of a pointer that malloc did not give")
	for _, b := range blocks {
		l.uses(&b.watched)
		ended := term.NonZero(l.ended(b.object).In(b.object.IndexOf(pointer.bits)))
		l.check(ir.Memory, term.Not(term.And(b.when, ended)), function+" of "+b.name+", which was freed before")
	}
}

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
		size := b.size
		if b.object.Block.Open {
			size = l.sizeOf(b.object).In(b.object.IndexOf(from.bits))
		}
		bytes = term.Ite(b.when, size, bytes)
	}
	bytes = l.hold(value{typ: l.unit.SizeT, bits: term.Ite(term.Ult(room, bytes), room, bytes)}).bits
	defer func(outer *alias.Object) { l.filling = outer }(l.filling)
	l.filling = s.object
	copyAt := func(t *ctype.Type, at func(alias.Ref) alias.Ref) {
		place := func(block value) lvalue { return lvalue{typ: t, ref: at(dereference(block).ref)} }
		source, target := l.scalars(place(from)), l.scalars(place(to))
		for i := range source {
			l.write(target[i], l.read(source[i], true))
		}
	}
	p := s.laidOut.parts()
	offset := term.Const(w, uint64(p.offset))
	l.ifElse(term.Ult(bytes, offset), func() {
		l.guard(term.Not(term.NonZero(bytes)), "realloc to or from less than one struct is not supported")
	}, func() {
		if p.head != nil {
			copyAt(p.head, func(r alias.Ref) alias.Ref { return r })
		}
		if p.element == nil {
			return
		}
		stride := p.element.Size()
		l.repeat(term.UDiv(term.Sub(bytes, offset), term.Const(w, uint64(stride))), func(i *term.Term) {
			copyAt(p.element, func(r alias.Ref) alias.Ref {
				return r.Member(p.offset).Element(alias.Subscript{Index: i, Dimension: alias.Dimension{Stride: stride}})
			})
		})
	})
}

// repeat lowers a loop over the numbers below a count.
func (l *lowerer) repeat(count *term.Term, body func(i *term.Term)) {
	w := count.Width()
	i, head, next, done := l.tempFor("index", w, false), l.newLabel(), l.newLabel(), l.newLabel()
	l.assign(i, term.Const(w, 0))
	l.arrive(head)
	l.fork(term.Ult(i, count), next, done)
	l.startAt(next)
	body(i)
	l.assign(i, term.Add(i, term.Const(w, 1)))
	l.jump(head)
	l.startAt(done)
}
