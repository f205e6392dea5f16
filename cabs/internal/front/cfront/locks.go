package cfront

import (
	"strings"

	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// A lock's state is 0 if it is free.
const locked = 1

func lockState(n int64) *term.Term { return term.Const(opaqueWidth, uint64(n)) }

// lock is anything that threads wait for until its state lets them take it.
type lock struct {
	latch
	primitive ir.Primitive
}

func (l *lowerer) lockAt(c call, argument int, primitive ir.Primitive) lock {
	return lock{latch{object: l.lockOf(c, argument)}, primitive}
}

// rule gives the condition under which a lock in a state can be taken, and its state afterwards.
type rule func(state *term.Term) (when, next *term.Term)

func exclusive(as int64) rule {
	return func(s *term.Term) (when, next *term.Term) { return term.Not(term.NonZero(s)), lockState(as) }
}

// transition applies a rule, once it can.
func (l *lowerer) transition(k lock, kind ir.EventKind, r rule) {
	l.atomically(func() {
		when, next := r(l.get(k.latch))
		l.assume(when)
		l.change(k, kind, next)
	})
}

// await lowers what cannot go on until a rule applies, and so may be part of a deadlock.
func (l *lowerer) await(k lock, r rule, lower func()) {
	l.apartForDeadlockCheck(func() {
		if l.options.Checks.Deadlock {
			l.trust(k)
			e := l.eventOn(k, ir.Waits)
			when, _ := r(l.peek(k.latch))
			e.Blocked = term.And(l.cases(k.object).Valid(), term.Not(when))
			l.tellDeadlockCheck(e)
		}
		lower()
	})
}

func (l *lowerer) take(k lock, r rule) { l.await(k, r, func() { l.transition(k, ir.Acquires, r) }) }

// try applies a rule if it can, and returns whether it could.
func (l *lowerer) try(k lock, kind ir.EventKind, r rule) (when *term.Term) {
	l.atomically(func() {
		var next *term.Term
		when, next = r(l.get(k.latch))
		l.ifElse(when, func() { l.change(k, kind, next) }, nothing)
	})
	return when
}

// patience says how long a call waits for a lock.
type patience uint8

const (
	forEver patience = iota
	notAtAll
	untilDeadline // which is its second argument
)

func patienceOf(name string) patience {
	switch {
	case strings.Contains(name, "_try"):
		return notAtAll
	case strings.Contains(name, "_timed"):
		return untilDeadline
	}
	return forEver
}

// acquire returns 0 or an error number.
func (l *lowerer) acquire(c call, k lock, r rule, p patience) value {
	switch p {
	case forEver:
		l.take(k, r)
		return integer(0)
	case notAtAll:
		return choose(l.try(k, ir.Acquires, r), 0, errBusy)
	}
	failure := choose(l.isDeadline(c, 1), errTimedOut, errInvalid)
	failure.bits = term.Ite(l.try(k, ir.Acquires, r), integer(0).bits, failure.bits)
	return failure
}

func (l *lowerer) release(k lock) { l.change(k, ir.Releases, lockState(0)) }

// isDeadline returns the condition that an argument points to a valid struct timespec.
func (l *lowerer) isDeadline(c call, argument int) *term.Term {
	const nanosecondsPerSecond = 1_000_000_000
	seconds := l.pointee(c, argument, l.unit.Long)
	l.probe(seconds, term.True, reading)
	nanoseconds := seconds
	nanoseconds.ref = seconds.ref.Member(l.unit.Long.Size())
	return term.Ult(l.hold(l.load(nanoseconds)).bits, constant(l.unit.Long, nanosecondsPerSecond).bits)
}

// failWith returns an error number if a condition holds, and otherwise the result of a call.
func (l *lowerer) failWith(code int64, fails *term.Term, otherwise func() value) value {
	if fails == term.False {
		return otherwise()
	}
	result := l.blank(ctype.Int)
	l.ifElse(fails, func() { l.fill(&result, integer(code)) }, func() { l.fill(&result, otherwise()) })
	return result
}
