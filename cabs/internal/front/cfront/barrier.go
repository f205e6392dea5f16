package cfront

import (
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// A barrier's cell counts the threads that have arrived in this round.
var (
	asParties = aspect{name: "parties"}
	// asRound alternates between 0 and 1. A thread that misses a change could as well have left the barrier in time.
	asRound = aspect{name: "round"}
	// asChosen is 1 once this round has its serial thread, which POSIX lets be any.
	asChosen = aspect{name: "chosen"}
)

const serialThread = -1

func (l *lowerer) barrierCall(c call, name string) (result value, ok bool) {
	switch name {
	case "pthread_barrier_init":
		parties := l.hold(l.argumentAs(c, 2, ctype.Int)).bits
		result = l.failWith(errInvalid, term.Sle(parties, lockState(0)), func() value {
			l.store(l.lockOf(c, 0), integer(0))
			l.set(latch{l.lockOf(c, 0), asParties}, parties)
			return integer(0)
		})
	case "pthread_barrier_destroy":
		l.touch(l.lockOf(c, 0))
		result = integer(0)
	case "pthread_barrier_wait":
		if c.used {
			l.uses(&l.serials)
		}
		l.indivisible(func() { l.unbracketed(func() { result = l.meet(l.lockOf(c, 0)) }) })
	default:
		return value{}, false
	}
	return result, true
}

func (l *lowerer) meet(barrier lvalue) value {
	arrived, round := lock{latch{object: barrier}, ir.Barrier}, latch{barrier, asRound}
	mine, serial := l.blank(ctype.Int), l.blank(ctype.Bool)
	l.trust(arrived)
	if checks := l.options.Checks; checks.Deadlock || checks.Races {
		l.step(term.True).Event = l.eventOn(lock{latch{barrier, asParties}, ir.Barrier}, ir.Arrives)
	}
	l.notes[l.emit(&ir.Node{Kind: ir.AtomicBegin})].ordered = true
	count := term.Add(l.get(arrived.latch), lockState(1))
	last := term.Eq(count, l.peek(latch{barrier, asParties}))
	l.assign(serial.bits, term.FromBool(l.chooseSerial(barrier, last), 1))
	l.ifElse(last, func() {
		l.set(arrived.latch, lockState(0))
		l.set(round, term.FromBool(term.Not(term.NonZero(l.peek(round))), opaqueWidth))
		l.tellDeadlockCheck(l.eventOn(arrived, ir.Broadcasts))
		l.emit(&ir.Node{Kind: ir.AtomicEnd})
	}, func() {
		l.set(arrived.latch, count)
		l.assign(mine.bits, l.peek(round))
		sleeps := l.eventOn(arrived, ir.Sleeps)
		sleeps.Blocked = term.True
		l.tellDeadlockCheck(sleeps)
		l.emit(&ir.Node{Kind: ir.AtomicEnd})
		l.step(term.Ne(l.peek(round), mine.bits))
	})
	return choose(l.truth(serial), serialThread, 0)
}

// chooseSerial returns whether a thread that arrives is the serial one. The last must be, if no other was.
func (l *lowerer) chooseSerial(barrier lvalue, last *term.Term) *term.Term {
	if !l.serials {
		return term.False
	}
	chosen := latch{barrier, asChosen}
	before := term.NonZero(l.get(chosen))
	serial := term.And(term.Not(before), term.Or(last, l.truth(l.arbitrary(ctype.Bool, ""))))
	l.set(chosen, term.FromBool(term.And(term.Not(last), term.Or(before, serial)), opaqueWidth))
	return serial
}
