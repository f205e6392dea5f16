package ctype

import "slices"

// IsComposite reports whether a value of t is made of the record's Parts: a struct, or a union that is not opaque.
func (t *Type) IsComposite() bool { return t.Kind == Struct || t.Kind == Union && !t.IsOpaque() }

// IsOpaque reports whether t is one of the unions behind which glibc hides its locks and their like.
func (t *Type) IsOpaque() bool {
	return t.Kind == Union && slices.ContainsFunc(t.Record.Fields, func(f *Field) bool { return f.Name == "__align" })
}

// Parts returns the members that hold a composite's value. A union has one, which has room for every bit of the others.
func (t *Type) Parts() []*Field {
	if t.Kind == Union {
		return t.Record.storage
	}
	return t.Record.Fields
}

// storageOf prefers a member with wide scalars, and of those one with pointers, so that they stay in one piece.
func storageOf(r *Record) []*Field {
	var best *Field
	for _, f := range r.Fields {
		if f.Bits != 0 || f.Type.Size() != r.size || f.Align < min(r.align, widestWord) || !f.Type.isSolid() {
			continue
		}
		if best == nil || f.Type.hasPointer() && !best.Type.hasPointer() {
			best = f
		}
	}
	if best == nil && r.size > 0 {
		unit := min(r.align, widestWord)
		best = &Field{Name: "$words", Type: integer("word", longLongRank, unit, unit, false), Align: unit}
		if r.size > unit {
			best.Type = ArrayOf(best.Type, r.size/unit)
		}
	}
	if best == nil {
		return nil
	}
	return []*Field{best}
}

const widestWord = 8

// isSolid reports whether each bit of a type belongs to a word.
func (t *Type) isSolid() bool {
	t = t.Innermost()
	if !t.IsComposite() {
		return t.IsWord() && !t.IsBool()
	}
	var size int64
	for _, f := range t.Parts() {
		if f.Bits != 0 || !f.Type.isSolid() {
			return false
		}
		size += f.Type.Size()
	}
	return size == t.Size()
}

func (t *Type) hasPointer() bool {
	t = t.Innermost()
	return t.Kind == Pointer || t.IsComposite() && slices.ContainsFunc(t.Parts(), func(f *Field) bool { return f.Type.hasPointer() })
}
