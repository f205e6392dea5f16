package packed

import (
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// Seat is where one thread's part of a state is.
type Seat struct {
	// Locals follows Template.Locals. Those of other processes have no bits.
	Locals []Field
	// place is unborn, ended, or the distance of the thread's statement from base.
	place span
	base  template.PC
	// record covers the place and the locals.
	record []span
	// dead has, for each place, the bits of the dead locals in each span of the record. It is nil if there are no locals.
	dead []uint64
	role template.RoleID
	// first and last are the ends of the run of interchangeable threads to which this one belongs.
	first, last machine.ThreadID
}

// The places that are no statement. All of an unborn thread's record is zero.
const (
	unborn = iota
	ended
	firstStatement
)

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

func (t *Seat) placeOf(pc template.PC) uint64 {
	if pc == template.End {
		return ended
	}
	return uint64(pc - t.base)
}

// MoveTo sets where the thread stands, and forgets the locals that are dead there.
func (t *Seat) MoveTo(s State, pc template.PC) {
	place := t.placeOf(pc)
	t.place.set(s, place)
	if t.dead != nil {
		for i, bits := range t.dead[int(place)*len(t.record):][:len(t.record)] {
			s[t.record[i].word] &^= bits << (t.record[i].shift % wordBits)
		}
	}
}
