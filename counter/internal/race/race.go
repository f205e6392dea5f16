// Package race runs several methods at once and takes the first answer, with the same winner in every run.
//
// "First" is measured in the work that each method reports, not in time, which varies.
// The cores go to the methods that have done least, so the two measures stay close.
//
// Three things do depend on the machine, so that no method can hold up or sink the others:
//
//   - Once there is an answer, the methods that have done less get only a short time to beat it.
//   - When memory runs short, the method that holds most of it is dropped.
//   - A race can have a limit in time, beside the one in work.
package race

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"sync"
	"time"

	"bboom/internal/base/heap"
	"bboom/internal/base/report"
)

// Work is an amount of computation. A unit is about half a microsecond.
type Work int64

// Second is about a second's work, and Unlimited is more than can be done.
const (
	Second    Work = 2_000_000
	Unlimited Work = math.MaxInt64
	// quantum is how much a method does between looks at the others.
	quantum = Second / 2000
)

// Meter receives a method's work. It may block, and it ends the method's goroutine once that cannot win.
// Work that is sure to come may be reported in advance, which spares the others a method that cannot finish.
type Meter func(units int)

// Conclude says that the method has found its answer and has only to write it out, which counts as no work.
// The methods that have done more wait meanwhile.
func (m Meter) Conclude() { m(concluding) }

const concluding = -1

// Method is one way to find an answer.
type Method struct {
	// Run returns false if the method gives up. It may be ended and called again, and must then do the same.
	Run func(Meter) (Answer, bool)
	// Handicap multiplies the method's work, for one that seldom wins. Delay is added to it, and the method does not
	// start until the others have done that much.
	Handicap, Delay Work
	// OnlyProves is whether the method never finds a failure, and so need not be waited for once another has.
	OnlyProves bool
}

// Answer is what a method found.
type Answer struct {
	report.Result
	// Certificate is for a race to find one.
	Certificate []byte
	// Err is an internal error or, where there is no answer, the memory limit that may have prevented one.
	Err error
}

// Limits bound a race for a question that may have no answer.
type Limits struct {
	// Work is for each method.
	Work Work
	// Time, unless zero, is for the race, as an otherwise idle machine would count it.
	Time time.Duration
	// Memory, unless zero, is for all the methods together.
	Memory heap.Size
}

const (
	// tick is how often the clock and the heap are looked at.
	tick = 10 * time.Millisecond
	// leastGrace is the time to beat an answer. It is half as long again as the answer took, if that is more.
	leastGrace = 250 * time.Millisecond
)

type race struct {
	budget Work
	cores  int
	// settled is closed when no lane can win any more.
	settled chan struct{}

	mu    sync.Mutex
	lanes []*lane
	// paused keeps the lanes from their next quantum.
	paused, stopped bool
	// pace is the part of its time on a core in which a lane does run.
	pace   float64
	leader *lane
	answer Answer
}

// Run is [Limits.Run] with a limit on work alone.
func Run(ctx context.Context, budget Work, methods ...Method) (Answer, bool) {
	return Limits{Work: budget}.Run(ctx, methods...)
}

// Run returns the answer that took least work, or false if every method gave up, a limit was reached or ctx ended.
// The methods that lose stop at their next report, which may be after Run returns.
func (limits Limits) Run(ctx context.Context, methods ...Method) (Answer, bool) {
	if ctx.Err() != nil { // AfterFunc would stop the race only after a quick method has won it
		return Answer{}, false
	}
	r := &race{budget: limits.Work, cores: runtime.GOMAXPROCS(0), pace: 1, settled: make(chan struct{})}
	defer context.AfterFunc(ctx, r.stop)()
	memory := ownRoom(limits.Memory)
	r.change(func() {
		for i, method := range methods {
			r.lanes = append(r.lanes, r.newLane(method, i))
		}
	})
	shortage := r.supervise(ctx, cmp.Or(limits.Time, math.MaxInt64), memory)
	r.stop()
	if r.leader == nil {
		return Answer{Err: shortage}, false
	}
	return r.answer, true
}

// supervise waits until the race is settled or its time is up. It returns the memory limit at which a lane was dropped.
func (r *race) supervise(ctx context.Context, deadline time.Duration, memory *room) (shortage error) {
	ticker, elapsed := time.NewTicker(tick), startClock(r.cores)
	defer ticker.Stop()
	heedLimit := sync.OnceFunc(func() { memory.heed(ctx) }) // most races end before the first tick
	for now := time.Duration(0); now < deadline; {
		select {
		case <-r.settled:
			return shortage
		case <-ticker.C:
		}
		now = elapsed.read()
		heedLimit()
		r.change(func() {
			r.pace = min(max(elapsed.cores/float64(r.cores), leastPace), 1)
			if r.leader != nil {
				deadline = min(deadline, now+max(leastGrace, now/2))
			}
		})
		if memory.isShort() && r.relieve(memory) && memory.reached != nil {
			// Whoever set the limit expects an end at it, and the lanes that are left may need little and never finish.
			deadline, shortage = min(deadline, 4*now+leastReprieve), memory.reached
		}
	}
	return shortage
}

func (r *race) stop() { r.change(r.halt) }

func (r *race) halt() {
	if !r.stopped {
		r.stopped = true
		close(r.settled)
	}
}

// change applies an update under the lock, and draws the consequences.
func (r *race) change(update func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	update()
	r.dispatch()
}

// canWin reports whether a lane may still produce the answer.
func (r *race) canWin(l *lane) bool {
	if l.over || r.stopped || l.done > r.budget {
		return false
	}
	return r.leader == nil || l.before(r.leader) && r.answer.Err == nil && (!l.OnlyProves || r.answer.Verdict != report.Unsafe)
}
