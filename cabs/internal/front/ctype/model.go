package ctype

import "fmt"

// The ranks of the integer types.
const (
	boolRank = iota
	charRank
	shortRank
	intRank
	longRank
	longLongRank
	wideRank
)

func integer(name string, rank int, size, align int64, signed bool) *Type {
	return &Type{Kind: Integer, name: name, rank: rank, size: size, align: align, Width: int(size) * 8, Signed: signed}
}

// The types that are the same in both data models.
var (
	VoidType = &Type{Kind: Void, name: "void", size: 1, align: 1}
	Bool     = &Type{Kind: Integer, name: "_Bool", rank: boolRank, size: 1, align: 1, Width: 1}
	Char     = integer("char", charRank, 1, 1, true)
	SChar    = integer("signed char", charRank, 1, 1, true)
	UChar    = integer("unsigned char", charRank, 1, 1, false)
	Short    = integer("short", shortRank, 2, 2, true)
	UShort   = integer("unsigned short", shortRank, 2, 2, false)
	Int      = integer("int", intRank, 4, 4, true)
	UInt     = integer("unsigned", intRank, 4, 4, false)
	Int128   = integer("__int128", wideRank, 16, 16, true)
	UInt128  = integer("unsigned __int128", wideRank, 16, 16, false)
)

// Model is a data model: the types that depend on the size of long and of pointers.
type Model struct {
	Long, ULong, LongLong, ULongLong *Type
	SizeT, PtrdiffT, WcharT          *Type
	VoidPointer, VaList              *Type
	// Floats has the real floating types, by name.
	Floats map[string]*Type
}

// The data models.
var (
	LP64  = newModel(8)
	ILP32 = newModel(4)
)

func newModel(word int64) *Model {
	m := &Model{
		Long: integer("long", longRank, word, word, true), ULong: integer("unsigned long", longRank, word, word, false),
		LongLong: integer("long long", longLongRank, 8, word, true), ULongLong: integer("unsigned long long", longLongRank, 8, word, false),
		Floats: map[string]*Type{},
	}
	m.VoidPointer = m.PointerTo(VoidType)
	m.SizeT, m.PtrdiffT, m.WcharT = m.ULong, m.Long, Int
	state := RecordOf("struct", "__va_list_tag")
	state.Record.Complete, state.Record.size, state.Record.align = true, 24, word
	m.VaList = ArrayOf(state, 1)
	extended, extendedAlign := int64(16), int64(16)
	if word == 4 {
		m.SizeT, m.PtrdiffT, m.WcharT, m.VaList = UInt, Int, m.Long, m.PointerTo(Char)
		extended, extendedAlign = 12, 4
	}
	for rank, f := range []struct {
		name        string
		size, align int64
	}{
		{"_Float16", 2, 2}, {"float", 4, 4}, {"_Float32", 4, 4}, {"_Float32x", 8, word}, {"double", 8, word}, {"_Float64", 8, word},
		{"_Float64x", extended, extendedAlign}, {"long double", extended, extendedAlign}, {"_Float128", 16, 16},
		{"_Decimal32", 4, 4}, {"_Decimal64", 8, 8}, {"_Decimal128", 16, 16},
	} {
		m.Floats[f.name] = &Type{Kind: Floating, name: f.name, rank: wideRank + 1 + rank, size: f.size, align: f.align}
	}
	return m
}

// PointerTo returns the type of a pointer.
func (m *Model) PointerTo(t *Type) *Type {
	return &Type{Kind: Pointer, Elem: t, Width: m.Long.Width, size: m.Long.size, align: m.Long.size}
}

// ComplexOf returns the complex type with some parts.
func ComplexOf(t *Type) *Type {
	return &Type{Kind: Floating, Elem: t, name: "_Complex " + t.name, rank: t.rank, size: 2 * t.size, align: t.align}
}

// Integers lists the signed or the unsigned integer types, by rank.
func (m *Model) Integers(signed bool) []*Type {
	if signed {
		return []*Type{SChar, Short, Int, m.Long, m.LongLong, Int128}
	}
	return []*Type{UChar, UShort, UInt, m.ULong, m.ULongLong, UInt128}
}

// IntegerOf returns the first integer type of a width. For the width of a bit-field, gcc makes one up.
func (m *Model) IntegerOf(width int, signed bool) *Type {
	for _, t := range m.Integers(signed) {
		if t.Width == width {
			return t
		}
		if t.Width > width {
			narrow := *t
			narrow.name, narrow.Width = fmt.Sprintf("%s:%d", t.name, width), width
			return &narrow
		}
	}
	return nil
}

// EnumOf returns an enum with the values of an integer type.
func EnumOf(tag string, underlying *Type) *Type {
	enum := *underlying
	enum.Record = &Record{Keyword: "enum", Tag: tag}
	return &enum
}
