package cfront

import (
	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
)

const (
	intWidth = 32
	// What is neither a word nor a composite is a cell of this width. Only the thread library looks into one: glibc's locks are unions.
	opaqueWidth = 32
)

// value is the result of an expression.
type value struct {
	typ     *ctype.Type
	bits    *term.Term // nil for void and for a struct
	targets alias.Set
	// array has the elements of the array that a pointer was plainly computed from, or is empty.
	array    alias.Set
	float    *float64  // of a floating constant
	whole    *whole    // of a floating value that was an integer
	fraction *fraction // of one that is a quotient or a root
	members  []value   // of a struct: its scalars, in order
}

var void = value{typ: ctype.VoidType}

func widthOf(t *ctype.Type) int {
	if t.IsWord() {
		return t.Width
	}
	return opaqueWidth
}

// isInert reports whether the values of a type are not kept, and only its places count.
func isInert(t *ctype.Type) bool {
	return t.Kind == ctype.Floating || t.Kind == ctype.Vector || t.Kind == ctype.Integer && !t.IsWord()
}

func constant(t *ctype.Type, n int64) value {
	return value{typ: t, bits: term.Const(widthOf(t), uint64(n))}
}

func integer(n int64) value { return constant(ctype.Int, n) }

func fromCondition(c *term.Term) value {
	return value{typ: ctype.Int, bits: term.FromBool(c, intWidth)}
}

// choose returns one of two ints.
func choose(c *term.Term, then, otherwise int64) value {
	return value{typ: ctype.Int, bits: term.Ite(c, integer(then).bits, integer(otherwise).bits)}
}

// needWord refuses the types that have no arithmetic here.
func (l *lowerer) needWord(t *ctype.Type) {
	switch {
	case t.IsWord():
	case isInert(t):
		l.refuse("the type %v is not supported", t)
	default:
		l.refuse("a number or a pointer is needed here, not %v", t)
	}
}

// testable returns a word that is zero exactly if a value is.
func (l *lowerer) testable(v value) value {
	if v.typ.Kind == ctype.Floating {
		return l.floating("!=", v, floatOf(v.typ, 0))
	}
	l.needWord(v.typ)
	return v
}

func (l *lowerer) truth(v value) *term.Term { return term.NonZero(l.testable(v).bits) }

// convert applies a cast, or the conversion of an assignment.
func (l *lowerer) convert(v value, to *ctype.Type) value {
	switch {
	case to.Kind == ctype.Void:
		return void
	case to.IsRecord():
		if v.typ.Record != to.Record {
			l.refuse("%v cannot be converted to %v", v.typ, to)
		}
		return v
	case to.Kind == ctype.Floating:
		return l.toFloating(v, to)
	case isInert(to):
		return constant(to, 0)
	case to.IsBool():
		return value{typ: to, bits: term.FromBool(l.truth(v), 1)}
	case v.typ.Kind == ctype.Floating && to.Kind == ctype.Integer:
		return l.fromFloating(v, to)
	}
	l.needWord(v.typ)
	l.needWord(to)
	// gcc extends a pointer by its sign.
	signed := v.typ.Signed || v.typ.Kind == ctype.Pointer
	if to.Width < v.typ.Width || v.targets.IsAddress() && v.typ.Width < intWidth { // a part of an address
		l.observe(v)
	}
	v = value{typ: to, bits: term.Resize(v.bits, to.Width, signed), targets: v.targets, array: v.array}
	l.suggestType(v)
	return v
}

// receive takes an argument or a result as the type that the other side of a call gives it.
// Without a common prototype, nothing converts it, and the bits that were not passed have any value.
func (l *lowerer) receive(v value, to *ctype.Type) value {
	switch {
	case v.typ.Kind == ctype.Void && to.Kind != ctype.Void:
		return l.arbitrary(to, "")
	case !v.typ.IsWord() || !to.IsWord() || to.Width <= max(v.typ.Width, intWidth) || v.bits.IsConst() && v.bits.Int() >= 0:
		return l.convert(v, to)
	}
	low := term.ZeroExt(term.Resize(v.bits, intWidth, v.typ.Signed), to.Width)
	high := term.Shl(l.arbitrary(to, "").bits, term.Const(to.Width, intWidth))
	return value{typ: to, bits: term.BitOr(high, low), targets: v.targets}
}

// hold copies a value to temporaries, so that later steps cannot change it.
func (l *lowerer) hold(v value) value {
	if !l.pure {
		v.whole, v.fraction = nil, nil // they are terms of variables that may change
	}
	if l.pure || v.bits != nil && v.bits.IsConst() {
		return v
	}
	source := ""
	if v.bits != nil {
		source = v.bits.Name()
	}
	held := l.blankFor(source, v.typ)
	l.fill(&held, v)
	return held
}

// blank returns fresh temporaries for a value of a type.
func (l *lowerer) blank(t *ctype.Type) value { return l.blankFor("", t) }

func (l *lowerer) blankFor(source string, t *ctype.Type) value {
	v := value{typ: t}
	switch {
	case t.Kind == ctype.Void:
	case t.IsComposite():
		for _, s := range l.scalars(lvalue{typ: t}) {
			v.members = append(v.members, l.blankFor(source, s.typ))
		}
	default:
		v.bits = l.tempFor(source, widthOf(t), t.Signed)
	}
	return v
}

// fill assigns a value of the same type to what blank returned.
func (l *lowerer) fill(blank *value, v value) {
	for i := range blank.members {
		l.fill(&blank.members[i], v.members[i])
	}
	if blank.bits != nil {
		l.assign(blank.bits, v.bits)
		blank.targets = blank.targets.Union(v.targets)
	}
}

// arbitrary returns any value of a type, which a trace shows under the label.
func (l *lowerer) arbitrary(t *ctype.Type, label string) value {
	if isInert(t) {
		return constant(t, 0)
	}
	v := l.blank(t)
	havoc := func(v *value) {
		l.assign(v.bits, l.input(v.bits.Sort(), v.typ.Signed, label))
		if v.typ.Kind == ctype.Pointer {
			v.targets = alias.From(alias.Outside)
		}
	}
	for i := range v.members {
		havoc(&v.members[i])
	}
	if v.bits != nil {
		havoc(&v)
	}
	return v
}
