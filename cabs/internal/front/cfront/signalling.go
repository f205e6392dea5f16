package cfront

import (
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

func (l *lowerer) conditionCall(c call, name string) (value, bool) {
	switch name {
	case "pthread_cond_init", "pthread_cond_destroy":
		l.touch(c, 0)
	case "pthread_cond_signal":
		l.event(c, ir.Signals)
	case "pthread_cond_broadcast":
		l.event(c, ir.Broadcasts)
	case "pthread_cond_wait":
		l.wait(c, term.False)
	case "pthread_cond_timedwait":
		valid, late := l.isDeadline(c, 2), l.truth(l.arbitrary(ctype.Bool, "timed out"))
		l.ifElse(valid, func() { l.wait(c, late) }, nothing)
		return value{typ: ctype.Int, bits: term.Ite(valid, choose(late, errTimedOut, 0).bits, integer(errInvalid).bits)}, true
	default:
		return value{}, false
	}
	return integer(0), true
}

// event records what a call does to its condition variable, which only traces care about.
func (l *lowerer) event(c call, kind ir.EventKind) {
	l.touch(c, 0)
	l.step(term.True).Event = &ir.Event{Kind: kind, Subject: l.argumentAs(c, 0, l.unit.VoidPointer).bits}
}

// wait needs no signal, since POSIX lets a wait end without one.
func (l *lowerer) wait(c call, timedOut *term.Term) {
	l.indivisible(func() {
		l.event(c, ir.Sleeps)
		l.store(l.lockOf(c, 1), integer(0))
		l.unbracketed(nothing)
		l.atomically(func() {
			l.transition(l.lockOf(c, 1), exclusive(locked))
			l.ifElse(timedOut, nothing, func() { l.event(c, ir.Wakes) })
		})
	})
}

const semaphoreMax = 1<<31 - 1

func takeUnit(s *term.Term) (when, next *term.Term) {
	return term.NonZero(s), term.Sub(s, lockState(1))
}

func giveUnit(s *term.Term) (when, next *term.Term) { return term.True, term.Add(s, lockState(1)) }

func giveUnitIfRoom(s *term.Term) (when, next *term.Term) {
	return term.Ne(s, lockState(semaphoreMax)), term.Add(s, lockState(1))
}

func (l *lowerer) semaphoreCall(c call, name string) (value, bool) {
	switch name {
	case "sem_init":
		units := l.hold(l.argumentAs(c, 2, ctype.Int))
		valid := term.Ule(units.bits, lockState(semaphoreMax))
		l.ifElse(valid, func() { l.store(l.lockOf(c, 0), units) }, nothing)
		return l.failUnless(valid, errInvalid), true
	case "sem_destroy":
	case "sem_getvalue":
		l.store(l.pointee(c, 1, ctype.Int), l.load(l.lockOf(c, 0)))
	case "sem_wait":
		l.transition(l.lockOf(c, 0), takeUnit)
	case "sem_trywait":
		return l.failUnless(l.try(l.lockOf(c, 0), takeUnit), errAgain), true
	case "sem_timedwait":
		code := l.blank(ctype.Int)
		l.ifElse(l.isDeadline(c, 1), func() {
			l.fill(&code, l.failUnless(l.try(l.lockOf(c, 0), takeUnit), errTimedOut))
		}, func() { l.fill(&code, l.failUnless(term.False, errInvalid)) })
		return code, true
	case "sem_post":
		// A test of the limit would hide from refinement that the count only counts, so it needs someone who looks.
		if c.used || l.errno != nil {
			return l.failUnless(l.try(l.lockOf(c, 0), giveUnitIfRoom), errOverflow), true
		}
		l.transition(l.lockOf(c, 0), giveUnit)
	default:
		return value{}, false
	}
	return integer(0), true
}

// failUnless returns 0 if a condition holds, and otherwise sets errno and returns -1.
func (l *lowerer) failUnless(succeeds *term.Term, code int64) value {
	if l.errno != nil {
		l.ifElse(succeeds, nothing, func() { l.store(l.errno.lvalue(), integer(code)) })
	}
	return choose(succeeds, 0, -1)
}
