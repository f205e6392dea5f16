package cfront

import (
	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// A lock's state is 0 if it is free. A read-write lock's counts its readers.
const (
	locked      = 1
	writeLocked = -1
)

func lockState(n int64) *term.Term { return term.Const(opaqueWidth, uint64(n)) }

// rule gives the condition under which a lock in a state can be taken, and its state afterwards.
type rule func(state *term.Term) (when, next *term.Term)

func exclusive(as int64) rule {
	return func(s *term.Term) (when, next *term.Term) { return term.Not(term.NonZero(s)), lockState(as) }
}

// addReader also waits at the largest count, or that many readers would look like a writer.
func addReader(s *term.Term) (when, next *term.Term) {
	next = term.Add(s, lockState(1))
	return term.And(term.Ne(s, lockState(writeLocked)), term.Ne(next, lockState(writeLocked))), next
}

func dropHolder(s *term.Term) (when, next *term.Term) {
	return term.True, term.Ite(term.Eq(s, lockState(writeLocked)), lockState(0), term.Sub(s, lockState(1)))
}

func (l *lowerer) lockOf(c call, argument int) lvalue {
	p := l.pointee(c, argument, ctype.Int)
	p.lock = true
	return p
}

// touch is an access to an object of the library that matters only to the checks.
func (l *lowerer) touch(c call, argument int) {
	if l.options.Checks.Pointers || l.options.Checks.Bounds {
		l.resolve(l.lockOf(c, argument), reading)
	}
}

// transition waits until a rule applies.
func (l *lowerer) transition(lock lvalue, r rule) {
	l.atomically(func() {
		when, next := r(l.hold(l.load(lock)).bits)
		l.assume(when)
		l.store(lock, value{typ: ctype.Int, bits: next})
	})
}

// try applies a rule if it can, and returns whether it could.
func (l *lowerer) try(lock lvalue, r rule) (when *term.Term) {
	l.atomically(func() {
		var next *term.Term
		when, next = r(l.hold(l.load(lock)).bits)
		l.ifElse(when, func() { l.store(lock, value{typ: ctype.Int, bits: next}) }, nothing)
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

// acquire returns 0 or an error number.
func (l *lowerer) acquire(c call, r rule, p patience) value {
	switch p {
	case forEver:
		l.transition(l.lockOf(c, 0), r)
		return integer(0)
	case notAtAll:
		return choose(l.try(l.lockOf(c, 0), r), 0, errBusy)
	}
	failure := choose(l.isDeadline(c, 1), errTimedOut, errInvalid)
	failure.bits = term.Ite(l.try(l.lockOf(c, 0), r), integer(0).bits, failure.bits)
	return failure
}

// isDeadline returns the condition that an argument points to a valid struct timespec.
func (l *lowerer) isDeadline(c call, argument int) *term.Term {
	const nanosecondsPerSecond = 1_000_000_000
	nanoseconds := l.pointee(c, argument, l.unit.Long)
	nanoseconds.ref = nanoseconds.ref.Member(l.unit.Long.Size())
	return term.Ult(l.hold(l.load(nanoseconds)).bits, constant(l.unit.Long, nanosecondsPerSecond).bits)
}

func (l *lowerer) lockCall(c call, name string) (value, bool) {
	switch name {
	case "pthread_mutex_lock", "pthread_spin_lock":
		return l.acquire(c, exclusive(locked), forEver), true
	case "pthread_mutex_trylock", "pthread_spin_trylock":
		return l.acquire(c, exclusive(locked), notAtAll), true
	case "pthread_mutex_timedlock":
		return l.acquire(c, exclusive(locked), untilDeadline), true
	case "pthread_mutex_init", "pthread_spin_init", "pthread_mutex_unlock", "pthread_spin_unlock":
		l.store(l.lockOf(c, 0), integer(0))
	case "pthread_mutex_destroy":
		if c.used {
			return choose(l.truth(l.load(l.lockOf(c, 0))), errBusy, 0), true
		}
		l.touch(c, 0)
	case "pthread_spin_destroy", "pthread_rwlock_destroy":
	case "pthread_rwlock_init":
		l.store(l.lockOf(c, 0), integer(0))
		l.setWriter(l.lockOf(c, 0), term.False)
	case "pthread_rwlock_unlock":
		l.transition(l.lockOf(c, 0), dropHolder)
		l.setWriter(l.lockOf(c, 0), term.False)
	case "pthread_rwlock_rdlock", "pthread_rwlock_wrlock":
		return l.readWriteLock(c, name == "pthread_rwlock_wrlock", forEver), true
	case "pthread_rwlock_tryrdlock", "pthread_rwlock_trywrlock":
		return l.readWriteLock(c, name == "pthread_rwlock_trywrlock", notAtAll), true
	default:
		return value{}, false
	}
	return integer(0), true
}

// readWriteLock tells a thread that holds the lock for writing so, where it would otherwise wait for itself.
func (l *lowerer) readWriteLock(c call, write bool, p patience) value {
	lock, r, code := l.lockOf(c, 0), rule(addReader), l.blank(ctype.Int)
	if write {
		r = exclusive(writeLocked)
	}
	l.ifElse(term.And(term.Truth(p == forEver), l.isWriter(lock)), func() { l.fill(&code, integer(errDeadlock)) }, func() {
		outcome := l.acquire(c, r, p)
		l.fill(&code, outcome)
		if write {
			l.setWriter(lock, term.Or(l.isWriter(lock), term.Not(l.truth(outcome))))
		}
	})
	return code
}

// writerBit returns a case of a lock as one of the thread's own record of the locks that it holds for writing.
func (l *lowerer) writerBit(c alias.Case) alias.Case {
	state := c.Cell.Var.Term
	c.Cell = l.hidden(state.Name()+"$writer", alias.ThreadLocal, term.Sort{Width: 1, Array: state.Sort().Array})
	return c
}

func (l *lowerer) isWriter(lock lvalue) *term.Term {
	is := term.False
	for _, c := range l.cases(lock).Cases {
		is = term.Or(is, term.And(c.When, term.NonZero(current(l.writerBit(c)))))
	}
	return is
}

func (l *lowerer) setWriter(lock lvalue, is *term.Term) {
	var assigns []ir.Assign
	for _, c := range l.cases(lock).Cases {
		assigns = withUpdate(assigns, l.writerBit(c).Cell.Var.Term, c, term.FromBool(is, 1), lock.ref)
	}
	l.step(term.True, assigns...)
}
