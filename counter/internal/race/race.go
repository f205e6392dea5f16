// Package race runs several methods at once and takes the first answer, with the same winner in every run.
//
// "First" is measured in the work that each method reports, not in time, which varies.
// The cores go to the methods that have done least, so the two measures stay close.
package race

import (
	"context"
	"math"
	"runtime"
	"sync"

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
type Meter func(units int)

// Method is one way to find an answer.
type Method struct {
	// Run returns false if the method gives up.
	Run func(Meter) (Answer, bool)
	// Handicap multiplies the method's work, for one that seldom wins. Delay is added to it.
	Handicap, Delay Work
	// OnlyProves is whether the method never finds a failure, and so need not be waited for once another has.
	OnlyProves bool
}

// Answer is what a method found.
type Answer struct {
	report.Result
	// Certificate is for a race to find one.
	Certificate []byte
	// Err is an internal error.
	Err error
}

type lane struct {
	Method
	index int
	done  Work
	over  bool
}

func (l *lane) before(other *lane) bool {
	return l.done < other.done || l.done == other.done && l.index < other.index
}

type race struct {
	mu      sync.Mutex
	changed *sync.Cond
	lanes   []*lane
	budget  Work
	cores   int
	stopped bool
	leader  *lane
	answer  Answer
}

// Run returns the answer that took least work, or false if every method gave up or spent the budget, or ctx ended.
// The methods that lose stop at their next report, which may be after Run returns.
func Run(ctx context.Context, budget Work, methods ...Method) (Answer, bool) {
	r := &race{budget: budget, cores: runtime.GOMAXPROCS(0)}
	r.changed = sync.NewCond(&r.mu)
	for i, method := range methods {
		r.lanes = append(r.lanes, &lane{Method: method, index: i, done: method.Delay})
	}
	defer context.AfterFunc(ctx, r.stop)()
	defer r.stop()
	for _, l := range r.lanes {
		go r.run(l)
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	for !r.stopped && r.contenders(nil) > 0 {
		r.changed.Wait()
	}
	return r.answer, r.leader != nil
}

func (r *race) stop() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.stopped = true
	r.changed.Broadcast()
}

// canWin reports whether a lane may still produce the answer.
func (r *race) canWin(l *lane) bool {
	if l.over || r.stopped || l.done > r.budget {
		return false
	}
	return r.leader == nil || l.before(r.leader) && r.answer.Err == nil && (!l.OnlyProves || r.answer.Verdict != report.Unsafe)
}

// contenders counts the lanes that can win and, unless rival is nil, have done less than it.
func (r *race) contenders(rival *lane) (count int) {
	for _, l := range r.lanes {
		if r.canWin(l) && (rival == nil || l.before(rival)) {
			count++
		}
	}
	return count
}

func (r *race) run(l *lane) {
	var unreported Work
	var answer Answer
	answered := false
	defer func() { r.finish(l, unreported, answer, answered) }()
	meter := func(units int) {
		unreported += Work(units) * max(l.Handicap, 1)
		if unreported >= quantum {
			work := unreported
			unreported = 0
			r.report(l, work)
		}
	}
	fault := report.Guard(func() error {
		r.report(l, 0)
		answer, answered = l.Run(meter)
		return nil
	})
	if fault != nil {
		answer, answered = Answer{Err: fault}, true
	}
}

// report adds to a lane's work, and waits until it is the lane's turn. If the lane has lost, it does not return.
func (r *race) report(l *lane, work Work) {
	r.mu.Lock()
	defer r.mu.Unlock()
	l.done += work
	r.changed.Broadcast()
	for r.canWin(l) && r.contenders(l) >= r.cores {
		r.changed.Wait()
	}
	if !r.canWin(l) {
		runtime.Goexit()
	}
}

func (r *race) finish(l *lane, work Work, answer Answer, answered bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	l.done += work
	if answered && (r.canWin(l) || answer.Err != nil) {
		r.leader, r.answer = l, answer
	}
	l.over = true
	r.changed.Broadcast()
}
