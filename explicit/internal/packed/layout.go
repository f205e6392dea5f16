// Package packed keeps a state in a few words, which are read and written in place.
//
// The shared variables come first, then a record for each thread with its place and its locals. The records of a role
// have one shape, so sorting them picks one of all the states that differ only in the order of a role's copies.
// No state says who is in an atomic section, because none that is stored lies within one.
package packed

import (
	"slices"

	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// Layout says where each part of a state is, for one division of the threads.
type Layout struct {
	machine.Machine
	// Symmetric is whether the copies of a role are interchangeable.
	Symmetric bool
	Words     int
	// SharedFields follows Template.Shared.
	SharedFields []Field
	// Seats has one for each thread that exists or can be started.
	Seats []Seat
}

// Seat is where one thread's part of a state is.
type Seat struct {
	// Locals follows Template.Locals. Those of other processes have no bits.
	Locals []Field
	// place is unborn, ended, or the distance of the thread's statement from base.
	place span
	base  template.PC
	// record covers the place and the locals.
	record []span
	// forgotten has the locals that nothing reads once the thread has ended.
	forgotten []int
	role      template.RoleID
	// first and last are the ends of the run of interchangeable threads to which this one belongs.
	first, last machine.ThreadID
}

// The places that are no statement. All of an unborn thread's record is zero.
const (
	unborn = iota
	ended
	firstStatement
)

// NewLayout lays out the states of a machine that has a Division.
func NewLayout(m machine.Machine, symmetric bool) *Layout {
	l := &Layout{Machine: m, Symmetric: symmetric}
	var free cursor
	for _, v := range m.Shared() {
		l.SharedFields = append(l.SharedFields, free.field(v.Type.Range))
	}
	forgotten, visited := unobservedLocals(m.Template), make([]bool, len(m.Stmts))
	for id, role := range m.Cast() {
		least, greatest := reach(m.Template, role.Entry, visited)
		seat := Seat{base: least - firstStatement, forgotten: forgotten, role: template.RoleID(id)}
		seat.first = machine.ThreadID(len(l.Seats))
		seat.last = seat.first + machine.ThreadID(m.Division[id]) - 1
		for thread, last := seat.first, seat.last; thread <= last; thread++ {
			if !symmetric {
				seat.first, seat.last = thread, thread
			}
			l.Seats = append(l.Seats, l.placed(seat, template.Range{Min: template.Value(seat.base), Max: template.Value(greatest)}, &free))
		}
	}
	l.Words = int(free+wordBits-1) / wordBits
	return l
}

// placed gives a seat its bits. A record lies within a word or begins one, so all of a role's are cut alike.
func (l *Layout) placed(seat Seat, places template.Range, free *cursor) Seat {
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
	return seat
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
		stmt := &t.Stmts[found[i]]
		for _, next := range stmt.Next {
			add(next)
		}
		if stmt.Kind == template.Spawn {
			add(stmt.Child)
		}
	}
	if found == nil {
		return 0, 0
	}
	least, greatest = slices.Min(found), slices.Max(found)
	clear(visited[least : greatest+1])
	return least, greatest
}

// unobservedLocals lists those that no progress property reads of the thread that it speaks of.
func unobservedLocals(t *template.Template) (locals []int) {
	observed := make([]bool, len(t.Vars))
	note := func(ref template.Ref) { observed[ref.Var] = observed[ref.Var] || !ref.Passive }
	for _, property := range t.Progress {
		property.From.Reads(note)
		property.To.Reads(note)
	}
	for i, kept := range observed[t.NumShared:] {
		if !kept {
			locals = append(locals, i)
		}
	}
	return locals
}

// Role returns that of the thread.
func (t *Seat) Role() template.RoleID { return t.role }

// Born reports whether the thread has been started.
func (t *Seat) Born(s State) bool { return t.place.get(s) != unborn }

// PC returns where the thread stands, which is End if it has ended or is yet to start.
func (t *Seat) PC(s State) template.PC {
	if place := t.place.get(s); place >= firstStatement {
		return t.base + template.PC(place)
	}
	return template.End
}

// MoveTo sets where the thread stands. Its locals must be written first.
func (t *Seat) MoveTo(s State, pc template.PC) {
	if pc != template.End {
		t.place.set(s, uint64(pc-t.base))
		return
	}
	t.place.set(s, ended)
	for _, local := range t.forgotten {
		t.Locals[local].set(s, 0)
	}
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
