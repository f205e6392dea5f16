package cfront

import (
	"slices"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// bulkCall lowers the functions that set, copy or compare a number of bytes.
func (l *lowerer) bulkCall(c call, name string) (result value, ok bool) {
	if !slices.Contains([]string{"memset", "memcpy", "memmove", "memcmp"}, name) {
		return value{}, false
	}
	l.indivisible(func() {
		size := l.argumentAs(c, 2, l.unit.SizeT).bits
		first := l.stretchAt(c, 0, size)
		result = first.start
		switch name {
		case "memset":
			l.setBytes(first, l.argumentAs(c, 1, ctype.UChar).bits)
		case "memcmp":
			result = l.compareBytes(first, l.stretchAt(c, 1, size))
		default:
			l.copyBytes(first, l.stretchAt(c, 1, size))
		}
	})
	return result, true
}

// repeated returns 64 bits, each byte of which is the given one.
func repeated(b *term.Term) *term.Term {
	return term.Mul(term.ZeroExt(b, 64), term.Const(64, 0x0101010101010101))
}

func (l *lowerer) setBytes(s stretch, b *term.Term) {
	set := func(w word) { l.write(w.in(s), value{typ: w.typ, bits: term.Trunc(repeated(b), w.typ.Width)}) }
	walk{lowerer: l, visit: set, atOnce: func(first word, size int64) bool {
		p := first.in(s)
		cells, when := p.ref.Spans(size)
		if cells == nil {
			return false
		}
		l.probe(p, term.True, writing)
		if l.concurrent && cells[0].Object.Shared() && !l.options.Checks.Races {
			l.relyOn("no race with memset on a long array")
		}
		var assigns []ir.Assign
		for _, c := range cells {
			l.announce(l.accessTo(c, when, ir.Extent{}, writing))
			all := term.Filled(c.Var.Term.Sort(), moveBits(repeated(b), c.Shift, 0, c.Width, c.Width))
			assigns = append(assigns, ir.Assign{Var: c.Var.Term, Value: term.Ite(when, all, c.Var.Term)})
		}
		l.step(term.True, assigns...)
		return true
	}}.over(s)
}

// alike gives two stretches of one size the more telling of their units.
func (l *lowerer) alike(a, b stretch) stretch {
	if a.unit.Size() == 1 {
		a.unit = b.unit
	}
	b.unit = a.unit
	l.suggestUnit(a)
	l.suggestUnit(b)
	return a
}

// copyBytes allows for an overlap, as glibc's memcpy does too.
func (l *lowerer) copyBytes(to, from stretch) {
	way := func(backwards bool) func() {
		move := func(w word) { l.write(w.in(to), l.read(w.in(from), true)) }
		return func() { walk{lowerer: l, visit: move, backwards: backwards}.over(l.alike(to, from)) }
	}
	switch overtakes := term.Ult(term.Sub(to.start.bits, from.start.bits), to.size); {
	case overtakes == term.False || !to.start.targets.Meets(from.start.targets):
		way(false)()
	case overtakes == term.True:
		way(true)()
	default:
		l.ifElse(overtakes, way(true), way(false))
	}
}

// compareBytes returns the difference of the first bytes that differ, as glibc does.
func (l *lowerer) compareBytes(one, other stretch) value {
	result, done := l.blankFor("memcmp", ctype.Int), l.newLabel()
	l.cover(l.alike(one, other), func(w word) {
		a, b := l.read(w.in(one), true).bits, l.read(w.in(other), true).bits
		l.ifElse(term.Eq(a, b), nothing, func() {
			var difference *term.Term
			for from := a.Width() - 8; from >= 0; from -= 8 {
				x, y := moveBits(a, from, 0, 8, intWidth), moveBits(b, from, 0, 8, intWidth)
				if difference == nil {
					difference = term.Sub(x, y)
				}
				difference = term.Ite(term.Eq(x, y), difference, term.Sub(x, y))
			}
			l.assign(result.bits, difference)
			l.jump(done)
		})
	})
	l.assign(result.bits, integer(0).bits)
	l.arrive(done)
	return result
}

// readBytes reads for the checks alone.
func (l *lowerer) readBytes(s stretch) {
	if l.isWatched(s.start.targets) || l.options.Checks.Memory {
		l.either(nothing, func() { l.cover(s, func(w word) { l.probe(w.in(s), term.True, reading) }) })
	}
}

// isWatched reports whether a check may depend on how far some memory is read.
func (l *lowerer) isWatched(targets alias.Set) bool {
	return l.checksBounds() || l.mayRaceOnAny(targets)
}
