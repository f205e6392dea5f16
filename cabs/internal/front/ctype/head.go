package ctype

// Tail returns the last member of a struct if a larger block may extend it: an array with no length, or of one element. Otherwise nil.
func (t *Type) Tail() *Field {
	if t.Kind != Struct || len(t.Record.Fields) == 0 {
		return nil
	}
	last := t.Record.Fields[len(t.Record.Fields)-1]
	if last.Type.Kind != Array || last.Type.Length > 1 || last.Type.Elem.Size() == 0 {
		return nil
	}
	return last
}

// Head returns what comes before the Tail of a struct that has one.
func (t *Type) Head() *Type {
	r := *t.Record
	r.Fields, r.size = r.Fields[:len(r.Fields)-1], t.Tail().Offset
	return &Type{Kind: Struct, Record: &r}
}
