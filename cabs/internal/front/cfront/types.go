package cfront

import (
	"modernc.org/cc/v4"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/logic/term"
)

const (
	intWidth = 32
	// A union is a cell of this width that only the thread library looks into: glibc's locks are unions.
	opaqueWidth = 32
	// An array of variable or unknown length is given this many elements.
	nominalLength = 1 << 20
	maxElements   = 1 << 30
	maxCopied     = 1024 // scalars in a struct that is copied whole
)

// value is the result of an expression. Types are worked out here, since cc gets some wrong.
type value struct {
	typ     cc.Type
	bits    *term.Term // nil for void and for a struct
	targets alias.Set
	members []value // of a struct: its scalars, in order
}

func (l *lowerer) pointerWidth() int { return int(l.unit.PVoid.Size()) * 8 }

func isPointer(t cc.Type) bool { return t.Kind() == cc.Ptr }

func isSigned(t cc.Type) bool {
	if enum, ok := t.(*cc.EnumType); ok {
		t = enum.UnderlyingType()
	}
	return cc.IsIntegerType(t) && t.Kind() != cc.Bool && cc.IsSignedInteger(t)
}

func isScalar(t cc.Type) bool {
	return isPointer(t) || cc.IsIntegerType(t) && t.Size() >= 1 && t.Size() <= 8 && t.VectorSize() <= 0
}

func pointee(t cc.Type) cc.Type { return t.(*cc.PointerType).Elem() }

// shapeOf returns how a value that is neither an array nor a struct lies in memory.
func shapeOf(t cc.Type, field *cc.Field) alias.Shape {
	switch {
	case field != nil && field.IsBitfield():
		return alias.Shape{Size: field.AccessBytes(), Width: int(field.ValueBits()), Shift: field.OffsetBits(), BitField: true}
	case t.Kind() == cc.Bool:
		return alias.Shape{Size: 1, Width: 1}
	case isScalar(t):
		return alias.Shape{Size: t.Size(), Width: int(t.Size()) * 8}
	}
	return alias.Shape{Size: max(1, t.Size()), Width: opaqueWidth, Opaque: true}
}

func widthOf(t cc.Type) int { return shapeOf(t, nil).Width }

// needScalar refuses the types that have no arithmetic here.
func (l *lowerer) needScalar(t cc.Type) {
	switch {
	case isScalar(t):
	case cc.IsFloatingPointType(t) || cc.IsComplexType(t):
		l.refuse("floating point (%s) is not supported", t)
	case t.Kind() == cc.Void || t.Kind() == cc.Struct || t.Kind() == cc.Union:
		l.refuse("a number or a pointer is needed here, not %s", t.Kind())
	default:
		l.refuse("the type %s is not supported", t)
	}
}

func (l *lowerer) lengthOf(t *cc.ArrayType) int64 {
	if t.Len() > 0 && !t.IsVLA() {
		return t.Len()
	}
	if t.IsVLA() && l.options.Checks.Bounds {
		l.refuse("the bounds of a variable-length array cannot be checked")
	}
	return nominalLength
}

// sizeOf returns the distance between two elements of a type.
func (l *lowerer) sizeOf(t cc.Type) int64 {
	if t.Kind() == cc.Void || t.Kind() == cc.Function {
		return 1
	}
	if a, ok := t.(*cc.ArrayType); ok && a.IsVLA() || t.Size() <= 0 {
		l.refuse("the size of %s is zero or not a constant", t)
	}
	return t.Size()
}

// fields returns a struct's members, without unnamed bit-fields.
func fields(t *cc.StructType) []*cc.Field {
	var all []*cc.Field
	for i := range t.NumFields() {
		if f := t.FieldByIndex(i); f != nil && (f.Name() != "" || !f.IsBitfield()) {
			all = append(all, f)
		}
	}
	return all
}

func (l *lowerer) constant(t cc.Type, n int64) value {
	return value{typ: t, bits: term.Const(widthOf(t), uint64(n))}
}

func (l *lowerer) integer(n int64) value { return l.constant(l.unit.Int, n) }

func (l *lowerer) void() value { return value{typ: l.unit.Void} }

func (l *lowerer) fromCondition(c *term.Term) value {
	return value{typ: l.unit.Int, bits: term.FromBool(c, intWidth)}
}

func (l *lowerer) truth(v value) *term.Term {
	l.needScalar(v.typ)
	return term.NonZero(v.bits)
}

// convert applies a cast, or the conversion of an assignment.
func (l *lowerer) convert(v value, to cc.Type) value {
	switch {
	case to.Kind() == cc.Void:
		return l.void()
	case to.Kind() == cc.Struct || to.Kind() == cc.Union:
		if v.typ.Kind() != to.Kind() || v.typ.Size() != to.Size() {
			l.refuse("%s cannot be converted to %s", v.typ, to)
		}
		return v
	case to.Kind() == cc.Bool:
		return value{typ: to, bits: term.FromBool(l.truth(v), 1)}
	}
	l.needScalar(v.typ)
	l.needScalar(to)
	return value{typ: to, bits: term.Resize(v.bits, widthOf(to), isSigned(v.typ)), targets: v.targets}
}

func (l *lowerer) promote(v value) value {
	l.needScalar(v.typ)
	if widthOf(v.typ) < intWidth {
		return l.convert(v, l.unit.Int)
	}
	return v
}

// common returns the type of the usual arithmetic conversions.
func (l *lowerer) common(a, b cc.Type) cc.Type {
	l.needScalar(a)
	l.needScalar(b)
	if widthOf(a) < widthOf(b) || widthOf(a) == widthOf(b) && isSigned(a) {
		a = b
	}
	if widthOf(a) < intWidth {
		return l.unit.Int
	}
	return a
}

// hold copies a value to temporaries, so that later steps cannot change it.
func (l *lowerer) hold(v value) value {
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
func (l *lowerer) blank(t cc.Type) value { return l.blankFor("", t) }

func (l *lowerer) blankFor(source string, t cc.Type) value {
	v := value{typ: t}
	switch t.Kind() {
	case cc.Void:
	case cc.Struct:
		for _, s := range l.scalars(lvalue{typ: t}) {
			v.members = append(v.members, l.blankFor(source, s.valueType(l)))
		}
	default:
		v.bits = l.tempFor(source, widthOf(t), isSigned(t))
	}
	return v
}

// fill assigns a value of the same type to what blank returned.
func (l *lowerer) fill(blank *value, v value) {
	if len(blank.members) != len(v.members) {
		l.refuse("%s cannot be converted to %s", v.typ, blank.typ)
	}
	for i, m := range v.members {
		l.fill(&blank.members[i], m)
	}
	if blank.bits != nil {
		l.assign(blank.bits, term.Resize(v.bits, blank.bits.Width(), isSigned(v.typ)))
		blank.targets = blank.targets.Union(v.targets)
	}
}

// arbitrary returns any value of a type, which a trace shows under the label.
func (l *lowerer) arbitrary(t cc.Type, label string) value {
	v := l.blank(t)
	havoc := func(v *value) {
		l.assign(v.bits, l.input(v.bits.Sort(), isSigned(v.typ), label))
		if isPointer(v.typ) {
			v.targets = alias.Foreign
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
