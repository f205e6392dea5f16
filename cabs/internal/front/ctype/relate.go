package ctype

import "slices"

// Promoted applies the integer promotions.
func Promoted(t *Type) *Type {
	switch {
	case t.Kind != Integer:
		return t
	case t.Width < Int.Width:
		return Int
	case t.Record == nil:
		return t
	}
	underlying := *t
	underlying.Record = nil
	return &underlying
}

// Common returns the type of the usual arithmetic conversions.
func (m *Model) Common(a, b *Type) *Type {
	if a.Kind == Floating || b.Kind == Floating {
		return m.commonFloating(a, b)
	}
	a, b = Promoted(a), Promoted(b)
	if a.Width < b.Width || a.Width == b.Width && a.rank < b.rank {
		a, b = b, a
	}
	switch {
	case a.Width > b.Width || !a.Signed || b.Signed:
		return a
	case a.rank == b.rank:
		return b
	}
	return m.Integers(false)[a.rank-charRank]
}

func (m *Model) commonFloating(a, b *Type) *Type {
	switch {
	case a.Elem != nil:
		return ComplexOf(m.Common(a.Elem, realPart(b)))
	case b.Elem != nil:
		return ComplexOf(m.Common(a, b.Elem))
	case a.rank < b.rank:
		return b
	}
	return a
}

func realPart(t *Type) *Type {
	if t.Elem != nil {
		return t.Elem
	}
	return t
}

// AsArgument applies the promotions of an argument that no prototype describes.
func (m *Model) AsArgument(t *Type) *Type {
	if t.name == "float" {
		return m.Floats["double"]
	}
	return Promoted(t)
}

// Compatible reports whether two types are, by C17 6.2.7.
func (m *Model) Compatible(a, b *Type) bool {
	switch {
	case a == b:
		return true
	case a.Kind != b.Kind || a.Qualifiers != b.Qualifiers:
		return false
	case a.Kind == Pointer:
		return m.Compatible(a.Elem, b.Elem)
	case a.Kind == Array:
		return m.Compatible(a.Elem, b.Elem) && (a.Length == b.Length || a.Length == Unknown || b.Length == Unknown)
	case a.Kind == Function:
		return m.Compatible(a.Elem, b.Elem) && m.compatibleParams(a, b)
	case a.Record != nil && b.Record != nil:
		return a.Record == b.Record
	}
	return a.name == b.name
}

func (m *Model) compatibleParams(a, b *Type) bool {
	if !a.Prototyped {
		a, b = b, a
	}
	if b.Prototyped {
		return a.Variadic == b.Variadic && slices.EqualFunc(a.Params, b.Params, m.Compatible)
	}
	return !a.Variadic && !slices.ContainsFunc(a.Params, func(t *Type) bool { return !m.Compatible(t, m.AsArgument(t)) })
}

// Composite returns the type that says all that two compatible ones do.
func Composite(a, b *Type) *Type {
	if a == b || a.Kind != b.Kind || a.Kind != Pointer && a.Kind != Array && a.Kind != Function {
		return a
	}
	if a.Kind == Array && a.Length == Unknown && b.IsComplete() || a.Kind == Function && !a.Prototyped {
		a, b = b, a
	}
	both := *a
	both.Elem = Composite(a.Elem, b.Elem)
	if a.Kind == Array {
		both.size = max(a.Length, 0) * both.Elem.Size()
	}
	return &both
}

// Wrap returns the value of a word type that has the low bits of a number, extended to 64 bits by its sign.
func (t *Type) Wrap(bits uint64) uint64 {
	spare := 64 - t.Width
	if t.Signed {
		return uint64(int64(bits<<spare) >> spare)
	}
	return bits << spare >> spare
}
