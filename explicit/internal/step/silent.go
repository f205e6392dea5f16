package step

import (
	"bboom/explicit/internal/packed"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// Normalise overwrites into with a state of the machine as a search would store it, but for the order of its threads.
func (x *Stepper) Normalise(into packed.State, s *machine.State) {
	x.Pack(into, s)
	for i := range s.Threads {
		x.glide(into, &x.Seats[i])
	}
}

// Lags reports whether a thread's next step is one that Normalise takes.
func (x *Stepper) Lags(s packed.State, thread machine.ThreadID) bool {
	x.gliding = scope{state: s, active: &x.Seats[thread]}
	return x.silentStatement(&x.gliding) != nil
}

// glide takes a thread's silent steps, in place.
func (x *Stepper) glide(s packed.State, seat *packed.Seat) {
	if !x.Facts.Silent(seat.PC(s)) {
		return
	}
	in := &x.gliding
	*in = scope{state: s, active: seat}
	for stmt := x.silentStatement(in); stmt != nil; stmt = x.silentStatement(in) {
		next := stmt.Next[0]
		if stmt.Kind == template.Branch {
			if holds, _ := stmt.cond(in); !holds {
				next = stmt.Next[1]
			}
		}
		x.assigned = x.assigned[:0]
		for _, a := range stmt.own {
			x.assigned = append(x.assigned, a.value(in))
		}
		for i, a := range stmt.own {
			x.field(seat, a.target).Set(s, x.assigned[i])
		}
		seat.MoveTo(s, next)
	}
}

// silentStatement returns the active thread's statement if it is silent and sure to pass, and otherwise nil.
func (x *Stepper) silentStatement(in *scope) *statement {
	pc := in.active.PC(in.state)
	if !x.Facts.Silent(pc) {
		return nil
	}
	stmt := &x.branches(pc)[0]
	if stmt.faulty != nil && stmt.faulty(in) || stmt.passable != nil && !stmt.passable(in) {
		return nil
	}
	return stmt
}
