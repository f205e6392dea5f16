package cfront

import (
	"cmp"
	"slices"
	"strings"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// What the models do with strings, where a loop over their characters would be a burden.

func (l *lowerer) size(n int) *term.Term { return term.Const(l.unit.SizeT.Width, uint64(n)) }

// characterAt returns a place in a string.
func characterAt(text value, i *term.Term) lvalue {
	return word{typ: ctype.Char, at: alias.Ref{}.Element(alias.Subscript{Index: i, Dimension: alias.Dimension{Stride: 1}})}.in(stretch{start: text, confined: true})
}

// literalAt returns the string that a pointer is to, if it can be just one literal, and the condition that it is.
func (l *lowerer) literalAt(pointer value) (text string, when *term.Term) {
	targets := pointer.targets.Targets()
	if len(targets) != 1 || pointer.targets.IsForeign() || !targets[0].AtStart() {
		return "", nil
	}
	o := targets[0].Object
	text, known := l.strings[o]
	if !known || o.Cells[0].Size != 1 {
		return "", nil
	}
	text, _, _ = strings.Cut(text, "\x00")
	return text, term.Eq(pointer.bits, term.Const(pointer.bits.Width(), o.Address))
}

// literalCall measures or copies a literal without a loop.
func (l *lowerer) literalCall(c call, name string) (value, bool) {
	switch {
	case name == "strlen" && len(c.args) == 1:
		return l.lengthOfString(c.site, c.args[0], nil), true
	case name != "strcpy" || len(c.args) != 2:
		return value{}, false
	}
	text, when := l.literalAt(c.args[1])
	if when != term.True || len(text) >= maxStraight {
		return value{}, false
	}
	to := l.argumentAs(c, 0, l.unit.PointerTo(ctype.Char))
	l.indivisible(func() {
		for i, b := range []byte(text + "\x00") {
			l.write(characterAt(to, l.size(i)), constant(ctype.Char, int64(b)))
		}
	})
	return to, true
}

// duplicateCall lowers strdup and strndup.
func (l *lowerer) duplicateCall(c call, name string) (block value, ok bool) {
	if name != "strdup" && name != "strndup" {
		return value{}, false
	}
	var limit *term.Term
	if name == "strndup" {
		limit = l.argumentAs(c, 1, l.unit.SizeT).bits
	}
	l.indivisible(func() {
		text := l.argumentAs(c, 0, l.unit.PointerTo(ctype.Char))
		length := l.lengthOfString(c.site, text, limit).bits
		block = l.convert(l.allocate(c, request{bytes: term.Add(length, l.size(1))}), text.typ)
		defer func(outer *alias.Object) { l.filling = outer }(l.filling)
		l.filling = block.targets.Targets()[0].Object
		fill := func() {
			l.copyBytes(stretch{start: block, size: length, unit: ctype.Char}, stretch{start: text, size: length, unit: ctype.Char, confined: true})
			l.terminate(term.True, block, length)
		}
		if l.siteAt[l.filling].tested {
			l.ifElse(l.truth(block), fill, nothing)
		} else {
			fill()
		}
	})
	return block, true
}

// lengthOfString looks at no more than some characters, unless that limit is nil.
func (l *lowerer) lengthOfString(site *ctree.Expr, pointer value, limit *term.Term) value {
	if limit != nil {
		return l.run(site, "strnlen", pointer, value{typ: l.unit.SizeT, bits: limit})
	}
	text, when := l.literalAt(pointer)
	if when == nil {
		return l.run(site, "strlen", pointer)
	}
	l.probe(characterAt(pointer, l.size(0)), term.True, reading)
	return value{typ: l.unit.SizeT, bits: l.partial(when, l.size(len(text)), false, "invalid read")}
}

// readString reads for the checks alone. That has no effect, so a run may also skip it, as one must that cannot tell where the string ends.
func (l *lowerer) readString(site *ctree.Expr, pointer value, limit *term.Term) {
	if l.options.Checks == (Checks{}) {
		return
	}
	pointer, reads := l.convert(pointer, l.unit.PointerTo(ctype.Char)), term.True
	if limit != nil {
		reads = term.NonZero(limit)
	}
	l.probe(characterAt(pointer, l.size(0)), reads, reading)
	mayChange := func(t alias.Target) bool { return t.Object.Storage != alias.Literal && !l.isIntactArgument(t.Object) }
	if l.isWatched(pointer.targets) && slices.ContainsFunc(pointer.targets.Targets(), mayChange) {
		read := func() { l.lengthOfString(site, pointer, limit) }
		l.either(nothing, func() {
			l.untilTerminator(pointer, func(index *term.Term) {
				if l.mayRaceOnAny(pointer.targets) {
					l.lengthOfString(site, pointer, least(cmp.Or(limit, l.size(-1)), term.Add(index, l.size(1))))
				}
			}, read)
		})
	}
}

// scribble writes a string that is not modelled, of count characters with its zero. All of its array becomes inexact.
func (l *lowerer) scribble(text value, count *term.Term) {
	first := characterAt(text, l.size(0))
	what := "the text from " + l.modelled + "()"
	l.write(first, l.inexact(ctype.Char, what))
	var assigns []ir.Assign
	for _, c := range l.cases(first).Cases {
		if c.Piece != nil || c.Index == nil {
			l.guard(term.Not(c.When), l.modelled+" writes to what is no array of characters, which is not supported")
			continue
		}
		l.announce(l.accessTo(c.Cell, c.When, ir.Extent{Block: c.Block, First: c.Index, Count: c.Cell.AsIndex(count)}, writing))
		if v := c.Cell.Var.Term; !c.Cell.Object.ReadOnly {
			assigns = withUpdate(assigns, v, alias.Case{When: c.When}, l.inexactInput(v.Sort(), v.Signed(), what), alias.Ref{})
		}
	}
	l.step(term.True, assigns...)
	l.terminate(term.True, text, term.Sub(count, l.size(1)))
}
