package counter

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"bboom/counter/internal/model"
	"bboom/counter/internal/netting"
	"bboom/counter/internal/race"
	"bboom/internal/base/heap"
	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

// question is one check, on which several methods may work at once.
type question struct {
	Options
	model *model.Model
	// mostStarted is for a program that starts its own threads.
	mostStarted func() report.Threads

	mu sync.Mutex
	// safeUpTo is a thread count such that it and all below it are known to be safe.
	safeUpTo report.Threads
	// proved is what is known to hold for any number of threads, short of all the checks.
	proved report.Checks
}

func newQuestion(t *template.Template, checks report.Checks, options Options) *question {
	reduction := model.Merged
	if options.NoReduce {
		reduction = model.Unreduced
	}
	return &question{Options: options, model: model.NewFor(t, checks, reduction), mostStarted: sync.OnceValue(func() report.Threads { return mostStarted(t) })}
}

// patience is for a question that may have no answer, if the caller sets no deadline.
var patience = race.Limits{Work: 5 * race.Second, Time: 10 * time.Second, Memory: 512 * heap.MiB}

// headStart keeps the methods that seldom win out of the way of small programs.
const headStart = race.Second / 200

func (q *question) answer(ctx context.Context) (report.Result, error) {
	ctx, stopGuest := context.WithCancel(ctx)
	defer stopGuest()
	limits := race.Limits{Work: race.Unlimited}
	if _, limited := ctx.Deadline(); !limited && !q.decidable() {
		limits = patience
	}
	answer, ok := limits.Run(ctx, q.allMethods(ctx)...)
	if ok {
		return answer.Result, answer.Err
	}
	return q.unknown(cmp.Or(context.Cause(ctx), answer.Err, q.whyOpen())), nil
}

// decidable reports whether some method is sure to answer, given time and memory.
func (q *question) decidable() bool {
	return q.Threads != report.Any || q.model.Monotone || q.model.Net != nil || q.startsAtMost(maxThreads) || netting.Applies(q.model)
}

func (q *question) allMethods(ctx context.Context) []race.Method {
	covering, proving := q.coverMethods(), slices.Concat(q.inductiveMethods(), q.modularMethods())
	if !q.model.Watched {
		return q.unwatchedMethods(covering, proving, q.guestMethods(ctx))
	}
	others := slices.Concat(q.watchedMethods(), proving, q.guestMethods(ctx))
	if q.model.Net != nil && len(covering) > 0 { // those nearly always win, and soon
		holdBack(others, 7, race.Second/2)
	}
	return append(others, covering...)
}

func holdBack(methods []race.Method, handicap, delay race.Work) {
	for i := range methods {
		methods[i].Handicap, methods[i].Delay = max(methods[i].Handicap, 1)+handicap, methods[i].Delay+delay
	}
}

// mayGeneralise reports whether a proof for any number of threads is worth trying.
func (q *question) mayGeneralise() bool {
	return q.Threads == report.Any || !q.Exhaustive && !q.model.Fixed()
}
