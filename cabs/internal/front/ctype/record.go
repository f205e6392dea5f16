package ctype

// Record is the definition of a struct or union, and the identity of an enum.
type Record struct {
	Keyword, Tag string
	Complete     bool
	// Fields leaves out unnamed bit-fields, which only take room.
	Fields      []*Field
	size, align int64
	storage     []*Field // of a union: see Parts
}

// Field is a member. One without a name is an anonymous struct or union.
type Field struct {
	Name string
	Type *Type
	// Offset is that of the byte with its first bit.
	Offset, Align int64

	// Bits is the width of a bit-field, or 0, and Shift its first bit within that byte.
	Bits, Shift int
	// Neighbours of a bit-field are those, itself too, with which it makes one memory location.
	Neighbours []*Field
}

// TypeOfField returns the type of a member as expressions see it. gcc computes in the width of a bit-field.
func (m *Model) TypeOfField(f *Field) *Type {
	if f.Bits == 0 || f.Bits == f.Type.Width {
		return f.Type
	}
	return m.IntegerOf(f.Bits, f.Type.Signed).Qualified(f.Type.Qualifiers)
}

// RecordOf returns a struct or a union that is not complete yet.
func RecordOf(keyword, tag string) *Type {
	t := &Type{Kind: Struct, Record: &Record{Keyword: keyword, Tag: tag}}
	if keyword == "union" {
		t.Kind = Union
	}
	return t
}

// Find returns the members that lead to a name, through anonymous ones, or nil.
func (r *Record) Find(name string) []*Field {
	for _, f := range r.Fields {
		if f.Name == name {
			return []*Field{f}
		}
		if f.Name == "" {
			if path := f.Type.Record.Find(name); path != nil {
				return append([]*Field{f}, path...)
			}
		}
	}
	return nil
}

// Packing is what attributes say of a record or of a member.
type Packing struct {
	Packed bool
	// Aligned is the least alignment, or 0.
	Aligned int64
}

// Member is a member as it is declared.
type Member struct {
	Packing
	Name     string
	Type     *Type
	BitField bool
	Bits     int
}

// Define completes a struct or union, by the System V ABI and gcc's rules for packing. limit is that of #pragma pack, or 0.
func (t *Type) Define(members []Member, whole Packing, limit int64) {
	l := layout{limit: limit, align: max(whole.Aligned, 1)}
	r := t.Record
	var neighbours []*Field
	for _, m := range members {
		if t.Kind == Union {
			l.bit, neighbours = 0, nil
		}
		m.Packed = m.Packed || whole.Packed
		f := l.place(m)
		if f.Bits == 0 {
			neighbours = nil
		}
		if m.BitField && m.Name == "" {
			continue
		}
		r.Fields = append(r.Fields, f)
		if m.BitField {
			neighbours = append(neighbours, f)
			for _, neighbour := range neighbours {
				neighbour.Neighbours = neighbours
			}
		}
	}
	r.Complete, r.size, r.align = true, roundUp(l.end, 8*l.align)/8, l.align
	if t.Kind == Union {
		r.storage = storageOf(r)
	}
}

// layout counts in bits, but for alignments.
type layout struct {
	bit, end     int64
	align, limit int64
}

func roundUp(n, unit int64) int64 { return (n + unit - 1) / unit * unit }

func (l *layout) limited(align int64) int64 {
	if l.limit != 0 {
		return min(align, l.limit)
	}
	return align
}

func (l *layout) place(m Member) *Field {
	natural := m.Type.Align()
	align, bits := l.limited(max(natural, m.Aligned)), 8*m.Type.Size()
	if m.Packed && (!m.BitField || l.limit == 0) {
		align = l.limited(max(m.Aligned, 1))
	}
	switch {
	case !m.BitField:
		l.bit = roundUp(l.bit, 8*align)
	case m.Bits == 0: // no packing applies
		l.bit, bits = roundUp(l.bit, 8*max(natural, m.Aligned)), 0
	default:
		if m.Aligned != 0 {
			l.bit = roundUp(l.bit, 8*l.limited(m.Aligned))
		}
		// Unless it is packed, a bit-field may not touch more units of its type's alignment than that type does.
		if !m.Packed && l.limit == 0 && roundUp(l.bit%(8*natural)+int64(m.Bits), 8*natural) > bits {
			l.bit = roundUp(l.bit, 8*natural)
		}
		bits = int64(m.Bits)
	}
	f := &Field{Name: m.Name, Type: m.Type, Offset: l.bit / 8, Align: align, Bits: m.Bits, Shift: int(l.bit % 8)}
	if !m.BitField || m.Name != "" {
		l.align = max(l.align, align)
	}
	l.bit += bits
	l.end = max(l.end, l.bit)
	return f
}
