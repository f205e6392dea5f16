package counter

import (
	"errors"
	"fmt"

	"bboom/counter/internal/race"
	"bboom/counter/internal/witness"
	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/template"
)

const maxThreads = template.MaxThreads

// whyOpen is for a race in which every method has given up, or has spent its budget.
func (q *question) whyOpen() error {
	switch {
	case q.decidable():
		return fmt.Errorf("no proof was found, and no search goes beyond %d threads", maxThreads)
	case q.model.Watched:
		return errors.New("no proof was found, and where threads count or wait for each other there may be none")
	}
	return errors.New("no proof was found, and with conditions on passive threads there may be none")
}

func (q *question) safe(covered report.Threads, method string, reached map[text.Pos]bool) race.Answer {
	result := report.New(report.Safe, covered)
	result.Method, result.Checked = method, q.model.Checks
	result.Warnings = append(result.Warnings, q.model.Coverage(q.Checks, reached)...)
	return race.Answer{Result: result}
}

// unsafe replays a run that was found with n threads.
func (q *question) unsafe(run *witness.Run, n report.Threads, method string) race.Answer {
	result, err := run.Replay(q.model, max(n, q.Threads))
	result.Method = method
	if q.model.Roles == nil { // with processes, n need not be all the threads
		result.Method += " with " + text.Count(n, "thread")
	}
	if n < q.Threads {
		result.Method += "; more threads can stay idle"
	}
	return race.Answer{Result: result, Err: err}
}

func (q *question) noteSafe(n report.Threads) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if n > q.safeUpTo {
		q.safeUpTo = n
		q.Progress("safe up to " + text.Count(n, "thread"))
	}
}

func (q *question) unknown(cause error) report.Result {
	q.mu.Lock()
	defer q.mu.Unlock()
	result := report.New(report.Unknown, q.Threads)
	result.SafeUpTo, result.Reason = q.safeUpTo, fmt.Sprintf("%v; safe up to %s", cause, text.Count(q.safeUpTo, "thread"))
	if q.safeUpTo == 0 {
		result.Reason = fmt.Sprintf("%v; no failure was found so far", cause)
	}
	if q.proved != 0 {
		result.Proved, result.Reason = q.proved, fmt.Sprintf("%s; %s holds for any number of threads", result.Reason, q.proved)
	}
	return result
}
