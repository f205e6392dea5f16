// Package packed keeps a state in a few words, which are read and written in place.
//
// The shared variables come first, then a record for each thread with its place and its locals. The records of a role
// have one shape, so sorting them picks one of all the states that differ only in the order of a role's copies.
// Dead locals are kept at their least values. No state says who is in an atomic section, because none that is stored lies within one.
package packed

import (
	"slices"

	"bboom/explicit/internal/flow"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// Layout says where each part of a state is, for one division of the threads.
type Layout struct {
	machine.Machine
	Facts *flow.Facts
	// Symmetric is whether the copies of a role are interchangeable.
	Symmetric bool
	Words     int
	// SharedFields follows Template.Shared.
	SharedFields []Field
	// Seats has one for each thread that exists or can be started.
	Seats []Seat
}

// NewLayout lays out the states of a machine that has a Division.
func NewLayout(m machine.Machine, facts *flow.Facts, symmetric bool) *Layout {
	l := &Layout{Machine: m, Facts: facts, Symmetric: symmetric}
	var free cursor
	for _, v := range m.Shared() {
		l.SharedFields = append(l.SharedFields, free.field(v.Type.Range))
	}
	visited := make([]bool, len(m.Stmts))
	for id, role := range m.Cast() {
		least, greatest := reach(m.Template, role.Entry, visited)
		first := machine.ThreadID(len(l.Seats))
		seat := Seat{base: least - firstStatement, role: template.RoleID(id), first: first, last: first + machine.ThreadID(m.Division[id]) - 1}
		for thread := range machine.ThreadID(m.Division[id]) {
			if !symmetric {
				seat.first, seat.last = first+thread, first+thread
			}
			l.place(&seat, greatest, &free)
			if thread == 0 && len(seat.Locals) > 0 {
				seat.dead = l.deadBits(&seat, greatest)
			}
			l.Seats = append(l.Seats, seat)
		}
	}
	l.Words = int(free+wordBits-1) / wordBits
	return l
}

// place gives a seat its bits. A record lies within a word or begins one, so all of a role's are cut alike.
func (l *Layout) place(seat *Seat, greatest template.PC, free *cursor) {
	places := template.Range{Min: template.Value(seat.base), Max: template.Value(greatest)}
	ranges, width := make([]template.Range, len(l.Locals())), bitsFor(places)
	for i, local := range l.Locals() {
		ranges[i] = template.Only(local.Type.Min)
		if l.Owns(seat.role, template.Var(l.NumShared+i)) {
			ranges[i] = local.Type.Range
		}
		width += bitsFor(ranges[i])
	}
	free.reserve(width)
	begin := *free
	seat.place, seat.Locals = free.span(bitsFor(places)), make([]Field, len(ranges))
	for i, values := range ranges {
		seat.Locals[i] = free.field(values)
	}
	seat.record = begin.spansTo(*free)
}

func (l *Layout) deadBits(seat *Seat, greatest template.PC) []uint64 {
	spans := len(seat.record)
	dead := make([]uint64, int(greatest-seat.base+1)*spans)
	for local, field := range seat.Locals {
		if field.mask == 0 {
			continue
		}
		within := int(field.word - seat.record[0].word)
		bits := field.mask << (field.shift - seat.record[within].shift)
		note := func(pc template.PC) {
			if l.Facts.Dead(pc, local) {
				dead[int(seat.placeOf(pc))*spans+within] |= bits
			}
		}
		note(template.End)
		for pc := seat.base + firstStatement; pc <= greatest; pc++ {
			note(pc)
		}
	}
	return dead
}

// reach bounds the statements to which control can flow from an entry. It leaves visited as it was: all false.
func reach(t *template.Template, entry template.PC, visited []bool) (least, greatest template.PC) {
	var found []template.PC
	add := func(pc template.PC) {
		if pc != template.End && !visited[pc] {
			visited[pc], found = true, append(found, pc)
		}
	}
	add(entry)
	for i := 0; i < len(found); i++ { //nolint:intrange // the loop adds statements
		for _, next := range flow.Successors(&t.Stmts[found[i]]) {
			add(next)
		}
	}
	if found == nil {
		return 0, template.End
	}
	least, greatest = slices.Min(found), slices.Max(found)
	clear(visited[least : greatest+1])
	return least, greatest
}

// Pack overwrites into with a state of the machine.
func (l *Layout) Pack(into State, s *machine.State) {
	clear(into)
	setAll(into, l.SharedFields, s.Shared)
	for i, thread := range s.Threads {
		setAll(into, l.Seats[i].Locals, thread.Locals)
		l.Seats[i].MoveTo(into, thread.PC)
	}
}

// Unpack overwrites into with a packed state.
func (l *Layout) Unpack(into *machine.State, s State) {
	into.Shared, into.Atomic = appendAll(into.Shared[:0], l.SharedFields, s), machine.Nobody
	into.Threads = slices.Grow(into.Threads[:0], len(l.Seats))
	for i := 0; i < len(l.Seats) && l.Seats[i].Born(s); i++ {
		seat := &l.Seats[i]
		into.Threads = into.Threads[:i+1]
		into.Threads[i] = machine.Thread{PC: seat.PC(s), Role: seat.role, Locals: appendAll(into.Threads[i].Locals[:0], seat.Locals, s)}
	}
}

func setAll(s State, fields []Field, values []template.Value) {
	for i, value := range values {
		fields[i].Set(s, value)
	}
}

func appendAll(values []template.Value, fields []Field, s State) []template.Value {
	for i := range fields {
		values = append(values, fields[i].Get(s))
	}
	return values
}
