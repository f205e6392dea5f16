package concrete

import (
	"math"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// history is what a run has done with the thread library. Times are indices in the schedule.
type history struct {
	latest  map[int]*ir.Node // by thread, the last node that did something
	holders map[subject][]Holder
	sleeps  []*sleep
	asleep  map[int]*sleep // by thread
	signals []signal
	kept    bool // the bound has kept a thread from running
}

// subject is one object of the library. The zero value is none.
type subject struct {
	state  *term.Term
	index  uint64
	thread int // if each has its own
}

type sleep struct {
	on          subject
	from, until int
}

type signal struct {
	on    subject
	time  int
	toAll bool
}

func (m machine) subjectOf(s state, id int, e *ir.Event) (subject, *ir.Var) {
	for _, w := range e.Candidates() {
		if m.eval(s, id, nil, w.When).Bits == 0 {
			continue
		}
		found := subject{state: w.State}
		if w.Index != nil {
			found.index = m.eval(s, id, nil, w.Index).Bits
		}
		if w.Class() == ir.Local {
			found.thread = id
		}
		return found, w.Object
	}
	return subject{}, nil
}

// observe takes in a move that has been made.
func (r *replay) observe(before state, move Move) {
	h, id, n := &r.history, move.Thread, move.Node
	if h.latest == nil {
		h.latest, h.holders, h.asleep = map[int]*ir.Node{}, map[subject][]Holder{}, map[int]*sleep{}
	}
	if s := h.asleep[id]; s != nil {
		s.until, h.asleep[id] = r.index, nil
	}
	h.latest[id] = n
	h.kept = h.kept || n.Kind == ir.Spawn && len(r.state.threads) == len(before.threads)
	if n.Event == nil || n.Event.Words == nil {
		return
	}
	switch on, _ := r.subjectOf(before, id, n.Event); n.Event.Kind {
	case ir.Acquires:
		h.holders[on] = append(h.holders[on], Holder{Thread: id, Since: n.Place})
	case ir.Releases:
		if all := h.holders[on]; len(all) > 0 { // any thread may release
			i := max(0, slices.IndexFunc(all, func(h Holder) bool { return h.Thread == id }))
			h.holders[on] = slices.Delete(all, i, i+1)
		}
	case ir.Sleeps:
		h.asleep[id] = &sleep{on, r.index, math.MaxInt}
		h.sleeps = append(h.sleeps, h.asleep[id])
	case ir.Signals, ir.Broadcasts:
		h.signals = append(h.signals, signal{on, r.index, n.Event.Kind == ir.Broadcasts})
	}
}

// mayStillSleep reports whether the signals can have woken others than the threads that are asleep on a subject in the end.
// Going back in time, each signal that found a sleeper is given to the latest that it can have woken. The rest woke spuriously.
func (h *history) mayStillSleep(on subject) bool {
	since := math.MaxInt // from when on some thread has been asleep
	var woken []*sleep
	for _, s := range slices.Backward(h.sleeps) {
		switch {
		case s.on != on:
		case s.until == math.MaxInt:
			since = s.from
		default:
			woken = append(woken, s)
		}
	}
	for _, given := range slices.Backward(h.signals) {
		if given.on != on || given.time < since {
			continue
		}
		i := slices.IndexFunc(woken, func(s *sleep) bool { return s.from < given.time && given.time < s.until })
		if given.toAll || i < 0 {
			return false
		}
		since, woken = min(since, woken[i].from), slices.Delete(woken, i, i+1)
	}
	return true
}
