package lineup

import (
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/circuit"
	"bboom/counter/internal/model"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// Each bit has three BDD variables, which are neighbours: its values before a move, now, and after the next step.
const (
	toOrigin     bdd.Var = -1
	toNext       bdd.Var = 1
	copiesPerBit         = 3
)

// field is a part of the state: a thread's place, one copy of a variable, or an answer about one.
type field struct {
	// Word has the current copies of the bits.
	circuit.Word
	cell    machine.Cell
	init    template.Range
	isPlace bool
	// An answer is one bit, which says whether the cell has the value asked.
	isAnswer bool
	asked    template.Value
	// If keeper is not nil, the field matters only while that thread stands where liveAt says. Elsewhere its bits are 0.
	keeper *thread
	liveAt func(model.PointID) bool
	// users has the threads that read or write a shared field, and writers the latter.
	users, writers []*thread
}

func newField(cell machine.Cell, values, init template.Range) *field {
	return &field{Word: circuit.Word{Bits: make([]bdd.Var, circuit.Width(values)), Range: values}, cell: cell, init: init}
}

func (f *field) keepFor(t *thread, liveAt func(model.PointID) bool) {
	f.keeper, f.liveAt, t.private = t, liveAt, append(t.private, f)
}

// bitsOf returns the current copies of the bits of some fields, moved by an offset.
func bitsOf(fields []*field, offset bdd.Var) (bits []bdd.Var) {
	for _, f := range fields {
		bits = append(bits, f.Shifted(offset).Bits...)
	}
	return bits
}

// including returns a list without repetitions that has some more members.
func including[Member *field | *thread](list []Member, more ...Member) []Member {
	for _, member := range more {
		if !slices.Contains(list, member) {
			list = append(list, member)
		}
	}
	return list
}

// cast is the threads of one division, and the fields of their state.
type cast struct {
	threads []*thread
	// shared has one field for each shared variable that matters, or else the answers that stand for it.
	shared map[template.Var][]*field
	fields []*field
}

func newCast(m *model.Model, division template.Division) *cast {
	c := &cast{shared: map[template.Var][]*field{}}
	for role, copies := range division {
		code := newCode(m, template.RoleID(role))
		for range copies {
			c.addThread(m, template.RoleID(role), code)
		}
	}
	uses := findUses(m, c.threads)
	for _, v := range m.Order {
		if m.IsShared(v) {
			c.shared[v] = uses[v].fields(m, v)
			c.fields = append(c.fields, c.shared[v]...)
		}
	}
	return c
}

func (c *cast) addThread(m *model.Model, role template.RoleID, code *code) {
	t := &thread{id: machine.ThreadID(len(c.threads)), role: role, code: code, copies: map[template.Var]*field{}}
	t.place = newField(machine.Cell{}, template.Range{Max: template.Value(len(code.places) - 1)}, template.Only(code.placeOf(code.start)))
	t.place.isPlace = true
	c.threads, c.fields = append(c.threads, t), append(c.fields, t.place)
	for _, v := range m.Order {
		if !m.IsShared(v) && m.Owns(role, v) {
			f := newField(machine.Cell{Thread: t.id, Var: v}, m.Vars[v].Type.Range, m.InitOf(role, v))
			f.keepFor(t, func(id model.PointID) bool { return m.LiveAt(id).Test(uint(v)) })
			t.copies[v], c.fields = f, append(c.fields, f)
		}
	}
}
