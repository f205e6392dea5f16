package probe

import (
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/run/vm"
)

// schedule is a way to pick the next thread.
type schedule int

const (
	uniform  schedule = iota
	bursts            // a thread runs on for a while
	lockstep          // every thread starts, and then all take turns, so that many stand at one place
	naps              // like bursts, but now and then a thread is left out for long, halfway through what it does
	schedules
)

// plan is how one run is scheduled.
type plan struct {
	how         schedule
	meanBurst   int
	meanToPause int   // chances before a thread pauses
	wakesAt     []int // by thread: the turn at which its nap ends
	idle        int   // turns since anything happened
}

func (w *Walker) newPlan() plan {
	// How long is long enough depends on the program, so each run has a scale of its own.
	scale := func(most int) int { return 2 << w.random.IntN(1+w.random.IntN(most)) }
	return plan{how: schedule(w.runs) % schedules, meanBurst: 2 * scale(16), meanToPause: scale(14), wakesAt: make([]int, w.machine.Bound)}
}

// next returns a thread that has not ended, if there is one.
func (w *Walker) next(last int) int {
	m, t := w.machine, w.choose(last)
	passedOver := func() bool { return len(m.At(t).Steps) == 0 || w.idle < m.Threads() && w.wakesAt[t] > w.turns }
	for skipped := 0; skipped < m.Threads() && passedOver(); skipped++ {
		t = (t + 1) % m.Threads()
	}
	return t
}

func (w *Walker) choose(last int) int {
	threads := w.machine.Threads()
	switch {
	case w.how == lockstep && w.idle == 0 && last == 0 && threads < w.machine.Bound && w.random.IntN(4*w.machine.Bound) > 0:
		return 0
	case w.how == lockstep || w.idle > 1:
		return (last + 1) % threads
	case w.how == uniform || w.idle > 0:
	case w.random.IntN(w.meanBurst) > 0:
		return last
	case w.how == naps:
		w.wakesAt[last] = w.turns + w.random.IntN(4*w.meanBurst*threads)
	}
	return w.random.IntN(threads)
}

// shuns is for the steps of ghosts that stop a thread for good. Taken freely, they would cut every run short.
func (w *Walker) shuns(step *vm.Step) bool {
	standstill := w.idle > 2*w.machine.Threads()
	switch {
	case step.Pauses, step.Bet == ir.Queues:
		return !standstill && w.random.IntN(w.meanToPause) > 0
	case step.Bet == ir.Parks:
		return !standstill
	}
	return step.Bet == ir.Keeps && w.machine.Threads() < w.machine.Bound
}
