package cfront

import (
	"cmp"
	"fmt"
	"slices"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
)

// Padding, floating-point values and most of a lock or a _Bool keep no bits. But the type of a block is only a guess, and a pool
// may put anything there. So a block that is accessed under another type is made solid: all its bits get integer cells.

// notePuns remembers the blocks that an access meets other than by their cells.
func (l *lowerer) notePuns(access alias.Access) {
	for _, c := range access.Cases {
		if c.Piece != nil {
			l.punned[c.Cell.Object] = true
		}
	}
	for _, p := range access.Puns {
		l.punned[p.Object] = true
	}
}

// reviewPuns is for a settled pass, since earlier ones may not know a block's type.
func (l *lowerer) reviewPuns(s *site) {
	if l.punned[s.object] {
		s.solid = s.solid || !s.object.IsSolid()
		l.uses(&s.punned)
	}
}

// keepPointer is for a write. It sees to it that no pointer is lost, and with it the writes through that.
func (l *lowerer) keepPointer(p lvalue, access alias.Access, v value) {
	if len(v.targets.Targets()) == 0 {
		return
	}
	l.notePuns(access)
	if p.typ.Kind != ctype.Pointer {
		return
	}
	unkept := func(o *alias.Object) bool { return o.Storage != alias.Heap && !o.IsSolid() }
	access.Cases = slices.DeleteFunc(slices.Clone(access.Cases), func(c alias.Case) bool { return !unkept(c.Cell.Object) })
	access.Puns = slices.DeleteFunc(slices.Clone(access.Puns), func(p alias.Pun) bool { return !unkept(p.Object) })
	l.guard(term.Not(access.LosesBits(p.typ.Width)), "a pointer in "+unkeptBytes+" of a declared variable is not supported")
}

// layOutWords gives integer cells to a scalar that would not keep its bits. Those of a lock begin with the one that is its state.
func (l *lowerer) layOutWords(v *variable, p lvalue, around []alias.Dimension, path string) {
	size := p.typ.Size()
	first := l.unit.IntegerOf(min(opaqueWidth, 8*int(size)), false)
	l.layOut(v, lvalue{typ: first, ref: p.ref}, around, path)
	if rest := size/first.Size() - 1; rest > 0 {
		l.layOut(v, lvalue{typ: repeat(first, rest), ref: p.ref.Member(first.Size())}, around, path+".$rest")
	}
}

func repeat(t *ctype.Type, count int64) *ctype.Type {
	if count == 1 {
		return t
	}
	return ctype.ArrayOf(t, count)
}

// layOutPadding gives cells to the bits of a struct that are in no member.
func (l *lowerer) layOutPadding(v *variable, p lvalue, around []alias.Dimension, path string) {
	bit := int64(0)
	fillTo := func(end int64) {
		for bit < end {
			gap := &ctype.Field{Type: ctype.UChar, Offset: bit / 8, Shift: int(bit % 8)}
			taken := (end - bit) / 8 * 8
			if gap.Shift == 0 && taken > 0 {
				gap.Type = repeat(ctype.UChar, taken/8)
			} else {
				taken = min(end-bit, 8-bit%8)
				gap.Bits = int(taken)
			}
			l.layOut(v, l.member(p, gap), around, fmt.Sprintf("%s.$padding%d", path, bit))
			bit += taken
		}
	}
	for _, f := range p.typ.Parts() {
		start := 8*f.Offset + int64(f.Shift)
		fillTo(start)
		bit = start + cmp.Or(int64(f.Bits), 8*f.Type.Size())
	}
	fillTo(8 * p.typ.Size())
}
