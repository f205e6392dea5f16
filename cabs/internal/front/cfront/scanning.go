package cfront

import (
	"slices"
	"strings"

	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/front/libc"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

const endOfFile = -1

// scan is a call of scanf or its kin, whose format is followed directive by directive.
type scan struct {
	*lowerer
	call     call
	next     int // the argument that the next conversion stores through
	assigned int64
	result   value
	done     *ir.Node
}

// scanningCall lowers scanf and its kin.
func (l *lowerer) scanningCall(c call, name string) (value, bool) {
	at, scans := map[string]int{"scanf": 0, "fscanf": 1, "sscanf": 1}[name]
	if !scans {
		return value{}, false
	}
	directives := l.scanFormat(c, at)
	s := scan{lowerer: l, call: c, next: at + 1, result: l.blankFor(name, ctype.Int), done: l.newLabel()}
	l.indivisible(func() {
		switch name {
		case "sscanf":
			s.fromString(l.argumentAs(c, 0, l.unit.PointerTo(ctype.Char)), directives)
		case "fscanf":
			l.run(c.site, "__read_stream", c.args[0])
			fallthrough
		default:
			l.disturbErrno()
			s.fromStream(directives)
		}
		s.end(integer(s.assigned))
		l.startAt(s.done)
	})
	return s.result, true
}

func (l *lowerer) scanFormat(c call, at int) []libc.Directive {
	format, when := l.literalAt(l.argument(c, at))
	if when == nil {
		l.refuseAt(c.site.Pos, "%s is supported only with a format that is one literal", c.name())
	}
	directives, err := libc.ScanFormat(format)
	l.must(err)
	if slices.ContainsFunc(directives, func(d libc.Directive) bool { return d.Is("cs[") && d.Length != "" }) {
		l.refuseAt(c.site.Pos, "%s is not supported for wide characters", c.name())
	}
	return directives
}

func (s *scan) end(result value) {
	s.assign(s.result.bits, result.bits)
	s.jump(s.done)
}

// failure returns the result if the input does not match, or if it has ended.
func (s *scan) failure(ended *term.Term) value {
	return choose(term.And(ended, term.Truth(s.assigned == 0)), endOfFile, s.assigned)
}

func stores(d libc.Directive) bool { return d.Verb != 0 && !d.Is("%") && !d.Has("*") }

// target returns the pointer that a directive stores through, which is null if it has none.
func (s *scan) target(d libc.Directive, t *ctype.Type) value {
	if !stores(d) {
		return constant(s.unit.PointerTo(t), 0)
	}
	return s.argumentAs(s.call, s.next, s.unit.PointerTo(t))
}

// site keeps the models for one argument apart from those for another.
func (s *scan) site() *ctree.Expr { return s.call.operand(s.next) }

func (s *scan) store(d libc.Directive, v value) {
	if t := d.Type(s.unit.Model); stores(d) {
		s.write(dereference(s.target(d, t)), s.convert(v, t))
	}
}

func (s *scan) passed(d libc.Directive) {
	if stores(d) {
		s.next, s.assigned = s.next+1, s.assigned+1
	}
}

func (s *scan) width(d libc.Directive) value {
	if d.Is("c") {
		d.Width = max(1, d.Width)
	}
	return constant(s.unit.SizeT, int64(d.Width)) // Absent is the greatest
}

func (s *scan) set(d libc.Directive) (words []value) {
	for _, w := range d.Set {
		words = append(words, constant(s.unit.ULongLong, int64(w)))
	}
	return words
}

func flag(b bool) value { return fromCondition(term.Truth(b)) }

// fromStream reads any input, which may end or fail to match before each conversion.
func (s *scan) fromStream(directives []libc.Directive) {
	mayMismatch, afterSpaces := false, false
	for _, d := range directives {
		blank := d.Verb == 0 && strings.Trim(d.Text, libc.Spaces) == ""
		mayMismatch = mayMismatch || !blank && !d.Is("cs")
		if stores(d) {
			s.either(nothing, func() {
				ended := term.True
				if mayMismatch && s.assigned == 0 {
					ended = s.truth(s.arbitrary(ctype.Bool, ""))
				}
				s.end(s.failure(ended))
			})
			s.storeAny(d, afterSpaces)
		}
		afterSpaces = d.Verb == 0 && strings.TrimRight(d.Text, libc.Spaces) != d.Text
		s.passed(d)
	}
	if s.assigned == 0 && len(directives) > 0 {
		s.either(nothing, func() { s.end(integer(endOfFile)) })
	}
}

func (s *scan) storeAny(d libc.Directive, afterSpaces bool) {
	switch t := d.Type(s.unit.Model); {
	case d.Is("cs["):
		s.run(s.site(), "__scan_any", append([]value{s.width(d), s.target(d, ctype.Char), flag(!d.Is("c")), flag(afterSpaces)}, s.set(d)...)...)
	case d.Is(libc.Integers) && d.Width != libc.Absent:
		s.store(d, s.inexact(t, "a number of limited width from "+s.modelled+"()"))
	default:
		s.store(d, s.arbitrary(t, s.modelled+"()"))
	}
}

func (s *scan) fromString(text value, directives []libc.Directive) {
	at := constant(s.unit.SizeT, 0)
	// follow takes the position that a model returns, of which the two greatest are failures.
	follow := func(next value) {
		at = s.hold(next)
		s.ifElse(term.Ult(at.bits, s.size(-2)), nothing, func() { s.end(s.failure(term.Eq(at.bits, s.size(-1)))) })
	}
	skipSpaces := func() { at = s.hold(s.run(s.call.site, "__skip_spaces", text, at)) }
	match := func(b byte) { follow(s.run(s.call.site, "__scan_character", text, at, integer(int64(b)))) }
	for _, d := range directives {
		if d.Verb != 0 && !d.Is("c[") {
			skipSpaces()
		}
		switch t := d.Type(s.unit.Model); {
		case d.Verb == 0:
			for _, b := range []byte(d.Text) {
				if strings.IndexByte(libc.Spaces, b) >= 0 {
					skipSpaces()
				} else {
					match(b)
				}
			}
		case d.Is("%"):
			match('%')
		case d.Is(libc.Floats):
			follow(s.run(s.site(), "__scan_floating", text, at, s.width(d)))
			s.store(d, constant(t, 0))
		case d.Is(libc.Integers):
			number := s.run(s.site(), "__scan_integer", text, at, s.width(d), baseOf(d), s.greatest(t), flag(t.Signed))
			follow(number.members[0])
			s.store(d, number.members[1])
		default:
			args := []value{text, at, s.width(d), s.target(d, ctype.Char), flag(stores(d)), flag(!d.Is("c"))}
			follow(s.run(s.site(), "__scan_set", append(args, s.set(d)...)...))
		}
		s.passed(d)
	}
}

func baseOf(d libc.Directive) value {
	if d.Is("i") {
		return integer(0)
	}
	return integer(int64(d.Base()))
}

// greatest returns where a number is cut off. glibc reads at least a long, whatever it stores.
func (s *scan) greatest(t *ctype.Type) value {
	width := max(t.Width, s.unit.Long.Width)
	if t.Signed {
		width--
	}
	return constant(s.unit.ULongLong, int64(term.Mask(width)))
}
