package cfront

import (
	"strings"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// The state of a read-write lock counts its readers.
const writeLocked = -1

// asWriter is 1 in the thread that holds a lock for writing.
var asWriter = aspect{name: "writer", own: true}

// addReader also waits at the largest count, or that many readers would look like a writer.
func addReader(s *term.Term) (when, next *term.Term) {
	next = term.Add(s, lockState(1))
	return term.And(term.Ne(s, lockState(writeLocked)), term.Ne(next, lockState(writeLocked))), next
}

func dropHolder(s *term.Term) (when, next *term.Term) {
	return term.True, term.Ite(term.Eq(s, lockState(writeLocked)), lockState(0), term.Sub(s, lockState(1)))
}

func (l *lowerer) readWriteCall(c call, name string) (value, bool) {
	switch name {
	case "pthread_rwlock_destroy":
		l.touch(l.lockOf(c, 0))
	case "pthread_rwlock_init":
		l.store(l.lockOf(c, 0), integer(0))
		l.set(latch{l.lockOf(c, 0), asWriter}, lockState(0))
	case "pthread_rwlock_unlock":
		k := l.lockAt(c, 0, ir.RWLock)
		l.transition(k, ir.Releases, dropHolder)
		l.set(latch{k.object, asWriter}, lockState(0))
	case "pthread_rwlock_rdlock", "pthread_rwlock_tryrdlock", "pthread_rwlock_timedrdlock",
		"pthread_rwlock_wrlock", "pthread_rwlock_trywrlock", "pthread_rwlock_timedwrlock":
		return l.readWriteLock(c, strings.HasSuffix(name, "wrlock"), patienceOf(name)), true
	default:
		return value{}, false
	}
	return integer(0), true
}

// readWriteLock tells a thread that holds the lock for writing so, where it would otherwise wait for itself.
func (l *lowerer) readWriteLock(c call, write bool, p patience) value {
	k := l.lockAt(c, 0, ir.RWLock)
	writer := latch{k.object, asWriter}
	return l.failWith(errDeadlock, term.And(term.Truth(p != notAtAll), term.NonZero(l.peek(writer))), func() value {
		if !write {
			return l.acquire(c, k, addReader, p)
		}
		outcome := l.acquire(c, k, exclusive(writeLocked), p)
		l.set(writer, term.Ite(l.truth(outcome), l.peek(writer), lockState(1)))
		return outcome
	})
}
