package cfront

import (
	"bboom/cabs/internal/logic/term"
)

// A lock's state is 0 if it is free. A read-write lock's counts its readers.
const (
	locked  = 1
	writing = -1
)

// What a call returns when it gives up.
const (
	thrdBusy    = 1
	errBusy     = 16
	errTimedOut = 110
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
	return term.And(term.Ne(s, lockState(writing)), term.Ne(next, lockState(writing))), next
}

func dropHolder(s *term.Term) (when, next *term.Term) {
	return term.True, term.Ite(term.Eq(s, lockState(writing)), lockState(0), term.Sub(s, lockState(1)))
}

func takeUnit(s *term.Term) (when, next *term.Term) {
	return term.NonZero(s), term.Sub(s, lockState(1))
}
func giveUnit(s *term.Term) (when, next *term.Term) { return term.True, term.Add(s, lockState(1)) }

// waiting are the calls that wait until their rule applies.
var waiting = map[string]rule{
	"pthread_mutex_lock": exclusive(locked), "pthread_spin_lock": exclusive(locked),
	"pthread_rwlock_wrlock": exclusive(writing), "pthread_rwlock_rdlock": addReader, "pthread_rwlock_unlock": dropHolder,
	"sem_wait": takeUnit, "sem_post": giveUnit,
}

// trying are the calls that give up if their rule does not apply.
var trying = map[string]struct {
	rule    rule
	failure int64
}{
	"pthread_mutex_trylock": {exclusive(locked), errBusy}, "pthread_spin_trylock": {exclusive(locked), errBusy},
	"pthread_mutex_timedlock":  {exclusive(locked), errTimedOut},
	"pthread_rwlock_trywrlock": {exclusive(writing), errBusy}, "pthread_rwlock_tryrdlock": {addReader, errBusy},
	"mtx_trylock": {exclusive(locked), thrdBusy},
	"sem_trywait": {takeUnit, -1}, "sem_timedwait": {takeUnit, -1},
}

func (l *lowerer) lockOf(c call, argument int) lvalue {
	p := l.dereference(l.convert(l.argument(c, argument), l.unit.Int.Pointer()))
	p.lock = true
	return p
}

func (l *lowerer) transition(lock lvalue, r rule) {
	l.atomically(func() {
		when, next := r(l.hold(l.load(lock)).bits)
		l.assume(when)
		l.store(lock, value{typ: l.unit.Int, bits: next})
	})
}

func (l *lowerer) try(lock lvalue, r rule, failure int64) value {
	var when, next *term.Term
	l.atomically(func() {
		when, next = r(l.hold(l.load(lock)).bits)
		l.ifElse(when, func() { l.store(lock, value{typ: l.unit.Int, bits: next}) }, nothing)
	})
	return value{typ: l.unit.Int, bits: term.Ite(when, l.integer(0).bits, l.integer(failure).bits)}
}

func (l *lowerer) lockCall(c call, name string) (value, bool) {
	if t, ok := trying[name]; ok {
		return l.try(l.lockOf(c, 0), t.rule, t.failure), true
	}
	switch name {
	case "pthread_mutex_init", "pthread_spin_init", "pthread_rwlock_init", "pthread_mutex_unlock", "pthread_spin_unlock":
		l.store(l.lockOf(c, 0), l.integer(0))
	case "pthread_mutexattr_settype":
		if l.truth(l.argument(c, 1)) != term.False {
			l.refuseAt(c.site, "recursive and error-checking mutexes are not supported")
		}
	case "sem_init":
		l.store(l.lockOf(c, 0), l.convert(l.argument(c, 2), l.unit.Int))
	case "sem_getvalue":
		l.store(l.dereference(l.convert(l.argument(c, 1), l.unit.Int.Pointer())), l.load(l.lockOf(c, 0)))
	case "pthread_cond_wait":
		l.wait(l.lockOf(c, 1))
	case "pthread_cond_timedwait":
		l.wait(l.lockOf(c, 1))
		late := l.truth(l.arbitrary(l.boolType(), "timed out"))
		return value{typ: l.unit.Int, bits: term.Ite(late, l.integer(errTimedOut).bits, l.integer(0).bits)}, true
	default:
		if waiting[name] == nil {
			return value{}, false
		}
		l.transition(l.lockOf(c, 0), waiting[name])
	}
	return l.integer(0), true
}

// wait needs no signal, since POSIX lets a wait end without one.
func (l *lowerer) wait(mutex lvalue) {
	l.indivisible(func() {
		l.store(mutex, l.integer(0))
		l.unbracketed(nothing)
		l.transition(mutex, exclusive(locked))
	})
}
