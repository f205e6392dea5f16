package cfront

import (
	"slices"
	"strconv"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/front/libc"
	"bboom/cabs/internal/logic/term"
)

// Most programs only convert an argument to a number. If the arguments are any, and nothing else looks at that one,
// the number is simply any too, since each has a spelling. Otherwise the conversion reads the characters.

// view is a way in which the program looks at an argument.
type view struct {
	row        int64  // or anyRow
	conversion string // or asText
}

const (
	anyRow = -1
	asText = "text"
)

// look records a view of some places in the arguments, and reports whether there is no other of them.
func (l *lowerer) look(at alias.Target, conversion string) (row int64, alone bool) {
	v := view{anyRow, conversion}
	if offset, fixed := at.Offset(); fixed {
		v.row = offset / l.rows.length
	}
	if !slices.Contains(l.views, v) {
		l.views, l.stale = append(l.views, v), true
	}
	return v.row, !slices.ContainsFunc(l.views, func(other view) bool {
		return other.conversion != conversion && (other.row == v.row || other.row == anyRow || v.row == anyRow)
	})
}

// noteCharacters is called for each pointer that the program reads or writes through.
func (l *lowerer) noteCharacters(targets alias.Set) {
	for _, t := range targets.Targets() {
		if l.isAnyText(t.Object) && !targets.Has(alias.Remainder) {
			l.look(t, asText)
		}
	}
}

// rowOf returns the row that a pointer is to, if a conversion may take it for any number. Otherwise nil.
func (l *lowerer) rowOf(pointer value, conversion string) *term.Term {
	targets := pointer.targets.Targets()
	if len(targets) != 1 || pointer.targets.IsForeign() || !l.isAnyText(targets[0].Object) || !targets[0].IsAligned(l.rows.length) {
		return nil
	}
	row, alone := l.look(targets[0], conversion)
	if !alone {
		return nil
	}
	l.probe(characterAt(pointer, l.size(0)), term.True, reading)
	if row != anyRow {
		return indexOf(row)
	}
	offset := term.Sub(pointer.bits, term.Const(pointer.bits.Width(), l.words[0].Address))
	return term.Trunc(alias.Quotient(offset, l.rows.length), term.IndexWidth)
}

// argumentCall converts an argument to a number without reading it, where it may.
func (l *lowerer) argumentCall(c call, name string) (value, bool) {
	converts := len(c.args) == 1 && slices.Contains([]string{"atoi", "atol", "atoll"}, name)
	switch {
	case converts && c.args[0].targets.Has(alias.Outside) && !c.args[0].targets.IsAddress(): // such as getenv's, whose every read is any
		l.probe(characterAt(c.args[0], l.size(0)), term.True, reading)
		l.disturbErrno()
		return l.arbitrary(l.model(name).Type.Elem, name+"()"), true
	case l.rows == rows{}:
	case converts:
		if row := l.rowOf(c.args[0], name); row != nil {
			return l.numberIn(row, name, l.model(name).Type.Elem), true
		}
	case len(c.args) == 3 && slices.Contains([]string{"strtol", "strtoul", "strtoll", "strtoull"}, name):
		return l.convertArgument(c)
	case len(c.args) == 3 && name == "sscanf":
		return l.scanArgument(c)
	}
	return value{}, false
}

func (l *lowerer) numberIn(row *term.Term, conversion string, t *ctype.Type) value {
	n := l.chosenOnce("$"+conversion, row, t)
	if l.errno == nil {
		return n
	}
	is := func(bits uint64) *term.Term { return term.Eq(n.bits, term.Const(t.Width, bits)) }
	cutOff := is(term.Mask(t.Width))
	switch {
	case t.Width < l.unit.Long.Width: // the low half of the least or the greatest long
		cutOff = term.Or(cutOff, is(0))
	case t.Signed:
		cutOff = term.Or(is(lowest(t.Width).Uint()), is(lowest(t.Width).Uint()-1))
	}
	l.setErrnoIf(term.And(cutOff, l.truth(l.chosenOnce("$"+conversion+".exceeds", row, ctype.Bool))), integer(errRange))
	return n
}

// convertArgument is for strtol and its kin.
func (l *lowerer) convertArgument(c call) (value, bool) {
	text, end, base := c.args[0], l.argumentAs(c, 1, l.unit.PointerTo(l.argv.typ.Elem)), l.argumentAs(c, 2, ctype.Int).bits
	if !end.bits.IsConst() || !base.IsConst() || !slices.Contains([]int64{0, 10, 16}, base.Int()) {
		return value{}, false
	}
	conversion := c.name() + strconv.FormatInt(base.Int(), 10)
	row := l.rowOf(text, conversion)
	if row == nil {
		return value{}, false
	}
	n := l.numberIn(row, conversion, l.model(c.name()).Type.Elem)
	if end.bits.Uint() != 0 {
		length := l.convert(l.chosenOnce("$"+conversion+".length", row, ctype.UInt), l.unit.SizeT).bits
		length = term.BitAnd(length, l.size(int(l.rows.length-1)))
		length = term.Ite(term.Or(term.NonZero(length), term.Not(l.truth(n))), length, l.size(1))
		l.write(dereference(end), value{typ: end.typ.Elem, bits: term.Add(text.bits, length), targets: text.targets.Blurred().Union(alias.From(alias.Remainder))})
	}
	return n, true
}

// scanArgument is for a format that is one integer.
func (l *lowerer) scanArgument(c call) (value, bool) {
	directives := l.scanFormat(c, 1)
	if len(directives) != 1 || !directives[0].Is(libc.Integers) || !stores(directives[0]) || directives[0].Width != libc.Absent {
		return value{}, false
	}
	conversion, t := "sscanf."+directives[0].Text[1:], directives[0].Type(l.unit.Model)
	row := l.rowOf(c.args[0], conversion)
	if row == nil {
		return value{}, false
	}
	is := func(what string) *term.Term { return l.truth(l.chosenOnce("$"+conversion+"."+what, row, ctype.Bool)) }
	n, fails := l.numberIn(row, conversion, t), is("fails")
	l.writeIf(term.Not(fails), l.pointee(c, 2, t), n)
	return value{typ: ctype.Int, bits: term.Ite(fails, choose(is("empty"), endOfFile, 0).bits, integer(1).bits)}, true
}
