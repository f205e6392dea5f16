package cfront

import (
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

func (l *lowerer) conditionCall(c call, name string) (value, bool) {
	switch name {
	case "pthread_cond_init", "pthread_cond_destroy":
		l.touch(l.lockOf(c, 0))
	case "pthread_cond_signal":
		l.conditionEvent(c, ir.Signals)
	case "pthread_cond_broadcast":
		l.conditionEvent(c, ir.Broadcasts)
	case "pthread_cond_wait":
		return l.wait(c, forEver), true
	case "pthread_cond_timedwait":
		return l.failWith(errInvalid, term.Not(l.isDeadline(c, 2)), func() value { return l.wait(c, untilDeadline) }), true
	default:
		return value{}, false
	}
	return integer(0), true
}

// conditionEvent records what a call does to its condition variable, which only traces and the check for deadlocks care about.
func (l *lowerer) conditionEvent(c call, kind ir.EventKind) *ir.Event {
	l.touch(l.lockOf(c, 0))
	n := l.step(term.True)
	n.Event, l.notes[n].ordered = l.eventOn(l.lockAt(c, 0, ir.Condition), kind), l.options.Checks.Deadlock
	return n.Event
}

// wait needs no signal, since POSIX lets a wait end without one.
func (l *lowerer) wait(c call, p patience) (code value) {
	timedOut := term.False
	if p == untilDeadline {
		timedOut = l.truth(l.arbitrary(ctype.Bool, "timed out"))
	}
	l.indivisible(func() {
		m := l.mutexAt(c, 1)
		l.trust(l.lockAt(c, 0, ir.Condition))
		code = l.asOwner(m, func() value {
			l.apartForDeadlockCheck(func() {
				l.ifElse(timedOut, func() { l.touch(l.lockOf(c, 0)); l.unlockMutex(m) }, func() {
					l.atomically(func() {
						l.unlockMutex(m)
						l.conditionEvent(c, ir.Sleeps).Blocked = term.Truth(p == forEver)
					})
				})
			})
			l.unbracketed(nothing)
			l.lockMutex(c, m, forEver)
			l.ifElse(timedOut, nothing, func() { l.conditionEvent(c, ir.Wakes) })
			return choose(timedOut, errTimedOut, 0)
		})
	})
	return code
}
