package races

import (
	"bboom/cabs/internal/logic/term"
)

// A semaphore serves as a lock if it is at most 1 when the first thread starts, and a thread only ever gives back
// the unit that it took. Its value and its holders then add up to at most 1.

func mayTakeUnit(value *term.Term) bool {
	return anyWritten(value, func(t *term.Term) bool {
		return t.Op() == term.OpAdd && t.Arg(1).IsConst() && t.Arg(1).Int() == -1
	})
}

// counted follows an assignment to a semaphore when there may be two threads.
func (l *lock) counted(k *knowledge, assigned *term.Term) {
	unit, value := l.target(assigned)
	if value == nil {
		l.misused = true
		return
	}
	state, one := unit.state(), term.Const(value.Width(), 1)
	switch {
	case value == term.Sub(state, one) && k.simplify(term.NonZero(state)) == term.True:
		k.take(unit)
	case value != term.Add(state, one) || !k.release(unit):
		l.misused = true
	}
}

// openSemaphores looks at their values as the program stops having one thread.
func (s *survey) openSemaphores(k *knowledge) {
	for v, l := range s.locks {
		if l.semaphore && (k.values[v] == nil || !atMostOne(k.values[v])) {
			l.misused = true
		}
	}
}

func atMostOne(value *term.Term) bool {
	switch value.Op() {
	case term.OpConstArray:
		return atMostOne(value.Arg(0))
	case term.OpStore:
		return atMostOne(value.Arg(0)) && atMostOne(value.Arg(2))
	}
	return value.IsConst() && value.Uint() <= 1
}
