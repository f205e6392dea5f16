package race

import (
	"runtime"
	"slices"
	"sync"
	"time"

	"bboom/internal/base/pace"
	"bboom/internal/base/report"
)

// lane is one run of a method.
type lane struct {
	Method
	index int
	done  Work
	// busy is the time that it has had a core, up to since. It is running from then until its next report.
	busy  time.Duration
	since time.Time

	started, running, concluding, over bool
	turn                               *sync.Cond
	// gone is closed when its goroutine has let go of all that it held.
	gone chan struct{}
}

func (r *race) newLane(method Method, index int) *lane {
	method.Handicap = max(method.Handicap, 1)
	return &lane{Method: method, index: index, done: method.Delay, turn: sync.NewCond(&r.mu), gone: make(chan struct{})}
}

func (l *lane) before(other *lane) bool {
	return l.done < other.done || l.done == other.done && l.index < other.index
}

// stalled reports whether a lane is in a long stretch without a report, as in one call to a library.
func (l *lane) stalled(now time.Time) bool { return l.running && now.Sub(l.since) > 2*tick }

// rank is the work that a lane has done or, if it is over twice as slow as it reports for long, half of what its time was worth.
// It decides only who runs next, never who wins.
func (l *lane) rank() Work {
	return max(l.done, l.Delay+l.Handicap*Work((l.busy-leastGrace)/(2*time.Second/time.Duration(Second))))
}

// dispatch gives the free cores to the lanes of least rank, and wakes those that have lost so that they end.
func (r *race) dispatch() {
	if !slices.ContainsFunc(r.lanes, r.canWin) && !r.paused {
		r.halt()
	}
	now, free := time.Now(), r.cores
	for _, l := range r.lanes {
		if !r.canWin(l) {
			l.turn.Signal()
		} else if l.running && !l.stalled(now) {
			free--
		}
	}
	for ; free > 0 && !r.paused; free-- {
		next := r.nextInLine(now)
		if next == nil {
			return
		}
		next.running, next.since = true, now
		next.turn.Signal()
		if !next.started {
			next.started = true
			go r.run(next)
		}
	}
}

// mostLead is how far a lane may be beyond twice the rank of the rearmost, and still run.
const mostLead = Second / 10

func (r *race) nextInLine(now time.Time) (next *lane) {
	rearmost, hopeless := Unlimited, Unlimited
	for _, l := range r.lanes {
		if r.canWin(l) && l.concluding {
			hopeless = min(hopeless, l.done+quantum)
		}
		if r.canWin(l) && !l.stalled(now) {
			rearmost = min(rearmost, l.rank())
		}
	}
	for _, l := range r.lanes {
		// An idle core is better than one that fills the memory for a lane that is far ahead.
		due := l.Delay <= rearmost || l.started
		if r.canWin(l) && !l.running && due && l.done <= hopeless && (l.rank()-mostLead)/2 <= rearmost && (next == nil || l.rank() < next.rank()) {
			next = l
		}
	}
	return next
}

func (r *race) run(l *lane) {
	var unreported Work
	var answer Answer
	answered := false
	defer close(l.gone)
	defer func() { r.finish(l, unreported, answer, answered) }()
	meter := func(units int) {
		if units == concluding || l.concluding {
			r.conclude(l)
			return
		}
		unreported += Work(units) * l.Handicap
		if unreported >= quantum {
			work := unreported
			unreported = 0
			r.report(l, work)
		}
	}
	fault := report.Guard(func() error {
		answer, answered = l.Run(meter)
		return nil
	})
	if fault != nil {
		answer, answered = Answer{Err: fault}, true
	}
}

func (r *race) conclude(l *lane) {
	if !l.concluding { // only its own goroutine writes this
		r.change(func() { l.concluding = true })
	}
}

// report adds to a lane's work, and waits until it is the lane's turn. If the lane has lost, it does not return.
func (r *race) report(l *lane, work Work) {
	pace.Yield()
	r.mu.Lock()
	defer r.mu.Unlock()
	l.done, l.busy, l.running = l.done+work, l.busy+time.Duration(r.pace*float64(time.Since(l.since))), false
	r.dispatch()
	for r.canWin(l) && !l.running {
		l.turn.Wait()
	}
	if !r.canWin(l) {
		runtime.Goexit()
	}
}

func (r *race) finish(l *lane, work Work, answer Answer, answered bool) {
	r.change(func() {
		l.done += work
		if answered && (r.canWin(l) || answer.Err != nil && !r.stopped) {
			r.leader, r.answer = l, answer
		}
		l.over, l.running = true, false
	})
}
