package cfront

import (
	"fmt"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// The models say what they do in events. Package deadlock turns those into an assertion.

func (l *lowerer) eventOn(k lock, kind ir.EventKind) *ir.Event {
	e := &ir.Event{Kind: kind, Subject: k.object.ref.Address()}
	if l.options.Checks.Deadlock || kind == ir.Arrives {
		e.Primitive = k.primitive
		own := l.cases(k.object).Cases
		for i, c := range l.casesOf(k.latch) {
			if own[i].Piece == nil {
				e.Words = append(e.Words, ir.Word{State: c.Cell.Var.Term, When: c.When, Index: c.Index, Object: own[i].Cell.Var})
			}
		}
	}
	return e
}

// trust states what the check for deadlocks takes for granted of a lock that a thread waits for.
func (l *lowerer) trust(k lock) {
	if !l.options.Checks.Deadlock {
		return
	}
	for _, c := range l.cases(k.object).Cases {
		if c.Piece != nil {
			l.guard(term.Not(c.When), fmt.Sprintf("deadlocks cannot be checked for a %s that lies in memory of another type", k.primitive))
		}
		if k.primitive == ir.Semaphore || k.primitive.IsLock() && c.Cell.Object.Storage != alias.Static {
			l.relyOn("locks and semaphores are initialised before they are used")
		}
	}
}

// tellDeadlockCheck emits an event that nothing else cares about.
func (l *lowerer) tellDeadlockCheck(e *ir.Event) {
	if l.options.Checks.Deadlock {
		l.step(term.True).Event = e
	}
}

// change writes the state of a lock in a step that says why, so that all other writes stand out.
func (l *lowerer) change(k lock, kind ir.EventKind, state *term.Term) {
	before := l.tail
	l.set(k.latch, state)
	if l.options.Checks.Deadlock && l.tail != before && l.tail.Kind == ir.Step {
		l.tail.Event = l.eventOn(k, kind)
	}
}

// apartForDeadlockCheck lowers what may wait outside the one step of a statement, since a thread that is blocked must stand somewhere.
func (l *lowerer) apartForDeadlockCheck(lower func()) {
	if l.options.Checks.Deadlock {
		l.indivisible(func() { l.unbracketed(lower) })
	} else {
		lower()
	}
}
