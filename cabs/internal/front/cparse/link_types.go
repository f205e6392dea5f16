package cparse

import (
	"slices"

	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
)

// likeness compares the types of different files, where a struct is known by its members (C17 6.2.7).
// It overlooks const, volatile and restrict, which change no representation.
type likeness struct {
	*ctype.Model
	// assumed has the pairs of records that are being compared, or have been, since a struct may point to itself.
	assumed map[[2]*ctype.Record]bool
}

// newLikeness returns one for a single question.
func newLikeness(model *ctype.Model) likeness { return likeness{model, map[[2]*ctype.Record]bool{}} }

func (l likeness) types(a, b *ctype.Type) bool {
	if a.Kind != b.Kind || a.Is(ctype.Atomic) != b.Is(ctype.Atomic) {
		return false
	}
	switch a.Kind {
	case ctype.Pointer:
		return l.types(a.Elem, b.Elem)
	case ctype.Array:
		return l.types(a.Elem, b.Elem) && (a.Length == b.Length || a.Length == ctype.Unknown || b.Length == ctype.Unknown)
	case ctype.Function:
		return l.types(a.Elem, b.Elem) &&
			(!a.Prototyped || !b.Prototyped || a.Variadic == b.Variadic && slices.EqualFunc(a.Params, b.Params, l.types))
	case ctype.Struct, ctype.Union:
		return l.records(a, b)
	case ctype.Integer:
		return a.Width == b.Width && a.Signed == b.Signed
	}
	return l.Compatible(a.Unqualified(), b.Unqualified())
}

func (l likeness) records(a, b *ctype.Type) bool {
	pair := [2]*ctype.Record{a.Record, b.Record}
	switch {
	case a.Record.Tag != b.Record.Tag:
		return false
	case !a.IsComplete() || !b.IsComplete() || l.assumed[pair]:
		return true
	}
	l.assumed[pair] = true
	return a.Size() == b.Size() && slices.EqualFunc(a.Record.Fields, b.Record.Fields, func(f, g *ctype.Field) bool {
		return f.Name == g.Name && f.Offset == g.Offset && f.Shift == g.Shift && f.Bits == g.Bits && l.types(f.Type, g.Type)
	})
}

// merger rewrites trees to use one record, and its fields, in place of those like it.
type merger struct {
	records map[*ctype.Record]*ctype.Record
	fields  map[*ctype.Field]*ctype.Field
	seen    map[*ctype.Type]bool
}

func (l *linker) mergeRecords() {
	m := merger{map[*ctype.Record]*ctype.Record{}, map[*ctype.Field]*ctype.Field{}, map[*ctype.Type]bool{}}
	var all []*ctype.Type
	for _, p := range l.parsers {
		all = append(all, p.records...)
	}
	distinct := map[string][]*ctype.Type{} // the complete ones, by keyword and tag
	for _, t := range all {
		if !t.IsComplete() {
			continue
		}
		same := distinct[t.String()]
		if i := slices.IndexFunc(same, func(other *ctype.Type) bool { return newLikeness(l.Model).types(t, other) }); i >= 0 {
			m.replace(t.Record, same[i].Record)
		} else {
			distinct[t.String()] = append(same, t)
		}
	}
	for _, t := range all {
		if same := distinct[t.String()]; !t.IsComplete() && len(same) == 1 {
			m.replace(t.Record, same[0].Record)
		}
	}
	for _, p := range l.parsers {
		for _, s := range p.declared {
			m.retype(s.Type)
		}
	}
	l.walk(m.expression)
}

func (m merger) replace(old, kept *ctype.Record) {
	m.records[old] = kept
	for i, f := range old.Fields {
		m.fields[f] = kept.Fields[i]
	}
}

func (m merger) expression(e *ctree.Expr) {
	m.retype(e.Type)
	m.retype(e.Via)
	if e.Symbol != nil {
		m.retype(e.Symbol.Type)
	}
	if f := m.fields[e.Field]; f != nil {
		e.Field = f
	}
}

func (m merger) retype(t *ctype.Type) {
	if t == nil || m.seen[t] {
		return
	}
	m.seen[t] = true
	if kept := m.records[t.Record]; kept != nil {
		t.Record = kept
	}
	m.retype(t.Elem)
	for _, param := range t.Params {
		m.retype(param)
	}
	if t.IsRecord() {
		for _, f := range t.Record.Fields {
			m.retype(f.Type)
		}
	}
}
