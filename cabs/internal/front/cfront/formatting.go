package cfront

import (
	"math"
	"slices"

	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/front/libc"
	"bboom/cabs/internal/logic/term"
)

// sprintf is exact for integers, characters and strings. Its text is mostly just printed, so numbers are written
// without a loop or a test, by writes that each have a condition: then no trace of them is left in a proof.

// maxPadding bounds the widths that are written out.
const maxPadding = 64

// formattingCall lowers sprintf and its kin.
func (l *lowerer) formattingCall(c call, name string) (result value, ok bool) {
	at, formats := map[string]int{"sprintf": 1, "vsprintf": 1, "snprintf": 2, "vsnprintf": 2}[name]
	if !formats {
		return value{}, false
	}
	o := output{lowerer: l, buffer: l.argumentAs(c, 0, l.unit.PointerTo(ctype.Char)), length: l.size(0)}
	if at == 2 {
		o.room = l.argumentAs(c, 1, l.unit.SizeT).bits
	}
	l.indivisible(func() {
		p := l.printout(c, at)
		if !p.known || slices.ContainsFunc(p.items, func(i item) bool { return !i.isExact() }) {
			p.read()
			o.anything()
			return
		}
		for _, i := range p.items {
			o.item(i)
		}
		l.terminate(o.hasRoom(), o.buffer, o.fitting(o.length))
	})
	return l.convert(value{typ: l.unit.SizeT, bits: o.length}, ctype.Int), true
}

func (i item) isExact() bool {
	short := func(a libc.Amount) bool { return a != libc.FromArgument && a <= maxPadding }
	return i.Verb == 0 || i.Is("%") || i.value.bits != nil && i.value.typ.IsWord() && short(i.Width) && !i.Has("#'I") &&
		(i.Is(libc.Integers) && short(i.Precision) && !isChosen(i.value) || i.Is("cs") && i.Length == "")
}

// output is a buffer that is being written.
type output struct {
	*lowerer
	buffer value
	room   *term.Term // with the final zero; nil if there is no limit
	length *term.Term // so far, with what did not fit
}

func (o *output) one() *term.Term { return o.size(1) }

// fitting returns a length, or as much of it as there is room for.
func (o *output) fitting(length *term.Term) *term.Term {
	if o.room == nil {
		return length
	}
	return least(length, term.Sub(o.room, o.one()))
}

func least(a, b *term.Term) *term.Term { return term.Ite(term.Ult(a, b), a, b) }

// excess returns by how much one size is greater than another, or 0.
func excess(a, b *term.Term) *term.Term { return term.Sub(a, least(a, b)) }

func (o *output) hasRoom() *term.Term {
	if o.room == nil {
		return term.True
	}
	return term.NonZero(o.room)
}

func (o *output) keep(size *term.Term) *term.Term {
	return o.hold(value{typ: o.unit.SizeT, bits: size}).bits
}

// put appends the first count of some characters.
func (o *output) put(count *term.Term, most int, character func(i int) *term.Term) {
	count = o.keep(count)
	for i := range most {
		at, when := term.Add(o.length, o.size(i)), term.Ult(o.size(i), count)
		if o.room != nil {
			when = term.And(when, term.Ult(term.Add(at, o.one()), o.room))
		}
		o.writeIf(when, characterAt(o.buffer, at), value{typ: ctype.Char, bits: character(i)})
	}
	o.length = o.keep(term.Add(o.length, count))
}

func character(b byte) *term.Term { return term.Const(ctype.Char.Width, uint64(b)) }

func (o *output) text(s string) {
	o.put(o.size(len(s)), len(s), func(i int) *term.Term { return character(s[i]) })
}

// pad appends what a length lacks of a width.
func (o *output) pad(b byte, width libc.Amount, length *term.Term) {
	if width > 0 {
		o.put(excess(o.size(int(width)), length), int(width), func(int) *term.Term { return character(b) })
	}
}

// field appends something of a length, with the spaces that a directive asks for.
func (o *output) field(d libc.Directive, length *term.Term, contents func()) {
	if !d.Has("-") {
		o.pad(' ', d.Width, length)
	}
	contents()
	if d.Has("-") {
		o.pad(' ', d.Width, length)
	}
}

func (o *output) item(i item) {
	switch i.Verb {
	case 0:
		o.text(i.Text)
	case '%':
		o.text("%")
	case 'c':
		o.field(i.Directive, o.one(), func() {
			o.put(o.one(), 1, func(int) *term.Term { return o.convert(i.value, ctype.Char).bits })
		})
	case 's':
		o.string(i.Directive, i.site, o.convert(i.value, o.buffer.typ), i.limit)
	default:
		o.number(i.Directive, i.value)
	}
}

func (o *output) string(d libc.Directive, site *ctree.Expr, from value, limit *term.Term) {
	if text, when := o.literalAt(from); when == term.True && limit == nil {
		o.field(d, o.size(len(text)), func() { o.text(text) })
		return
	}
	length := o.lengthOfString(site, from, limit).bits
	o.field(d, length, func() {
		end := term.Add(o.length, length)
		count := o.keep(term.Ite(o.hasRoom(), excess(o.fitting(end), o.length), o.size(0)))
		o.cover(stretch{size: count, unit: ctype.Char}, func(w word) {
			o.write(characterAt(o.buffer, term.Add(o.length, w.offset(count.Width()))), o.read(w.in(stretch{start: from, confined: true}), true))
		})
		o.length = o.keep(end)
	})
}

func (o *output) number(d libc.Directive, v value) {
	t := d.Type(o.unit.Model)
	n := o.convert(o.receive(v, o.unit.AsArgument(t)), t).bits
	negative := term.And(term.Truth(t.Signed), term.Slt(n, term.Const(t.Width, 0)))
	n = o.hold(value{typ: t, bits: term.Ite(negative, term.Neg(n), n)}).bits

	powers, digits := []uint64{1}, term.FromBool(term.Or(term.NonZero(n), term.Truth(d.Precision != 0)), o.length.Width())
	for p := uint64(1); p <= term.Mask(t.Width)/d.Base(); p *= d.Base() {
		powers = append(powers, p*d.Base())
		digits = term.Ite(term.Ult(n, term.Const(t.Width, p*d.Base())), digits, o.size(len(powers)))
	}
	digits = o.keep(digits)
	signed, positive := term.Or(negative, term.Truth(t.Signed && d.Has("+ "))), byte(' ')
	if d.Has("+") {
		positive = '+'
	}
	signs := term.FromBool(signed, o.length.Width())
	zeros, filled := d.Precision, digits
	if d.Precision == libc.Absent && d.Has("0") && !d.Has("-") {
		zeros, filled = d.Width, term.Add(digits, signs)
	}
	o.field(d, term.Add(term.Add(signs, digits), excess(o.size(int(max(0, zeros))), filled)), func() {
		o.put(signs, 1, func(int) *term.Term { return term.Ite(negative, character('-'), character(positive)) })
		o.pad('0', zeros, filled)
		o.put(digits, len(powers), func(i int) *term.Term {
			power := term.Const(t.Width, 1)
			for k, p := range powers[:len(powers)-i] {
				power = term.Ite(term.Eq(digits, o.size(i+k+1)), term.Const(t.Width, p), power)
			}
			return digitOf(d, term.Trunc(term.URem(term.UDiv(n, power), term.Const(t.Width, d.Base())), ctype.Char.Width))
		})
	})
}

func digitOf(d libc.Directive, n *term.Term) *term.Term {
	const ten = 10
	letters := term.And(term.Truth(d.Is("xX")), term.Ule(character(ten), n))
	return term.Add(n, term.Ite(letters, character(d.Verb-('x'-'a')-ten), character('0')))
}

// anything stands for output that is not modelled.
func (o *output) anything() {
	o.length = term.BitAnd(o.inexact(o.unit.SizeT, "the text from "+o.modelled+"()").bits, o.size(math.MaxInt32))
	if o.hasRoom() != term.False {
		o.ifElse(o.hasRoom(), func() { o.scribble(o.buffer, term.Add(o.fitting(o.length), o.one())) }, nothing)
	}
}
