package cfront

import (
	"slices"

	"bboom/cabs/internal/logic/term"
)

// cleanup is a handler that pthread_cleanup_push has registered. It pairs with a pop in the same block, and calls
// are inlined, so lowering knows all that are in force.
type cleanup struct{ routine, argument value }

func (l *lowerer) cleanupCall(c call, name string) (value, bool) {
	switch name {
	case "__push_cleanup":
		keep := func(i int) value {
			kept := l.blank(l.unit.VoidPointer)
			l.fill(&kept, l.argumentAs(c, i, kept.typ))
			return kept
		}
		l.ending.cleanups = append(slices.Clip(l.ending.cleanups), cleanup{keep(0), keep(1)})
	case "__pop_cleanup":
		if len(l.ending.cleanups) == 0 {
			l.refuse("this pthread_cleanup_pop has no pthread_cleanup_push")
		}
		last := l.popCleanup()
		if execute := l.truth(l.argument(c, 0)); execute != term.False {
			l.indivisible(func() { l.ifElse(execute, func() { l.callBack(last.routine, last.argument) }, nothing) })
		}
	default:
		return value{}, false
	}
	return integer(0), true
}

func (l *lowerer) popCleanup() (last cleanup) {
	n := len(l.ending.cleanups) - 1
	last, l.ending.cleanups = l.ending.cleanups[n], l.ending.cleanups[:n]
	return last
}

// runCleanups is for pthread_exit. The handlers stay in force for the code that comes after it.
func (l *lowerer) runCleanups() {
	defer func(all []cleanup) { l.ending.cleanups = all }(l.ending.cleanups)
	for len(l.ending.cleanups) > 0 {
		last := l.popCleanup()
		l.callBack(last.routine, last.argument)
	}
}
