package counter

import (
	"fmt"

	"bboom/counter/internal/race"
	"bboom/counter/internal/witness"
	"bboom/internal/base/report"
	"bboom/internal/base/text"
)

// rung is what an exact search of one thread count has found.
type rung struct {
	// run is nil if the count is safe.
	run     *witness.Run
	states  int
	reached map[text.Pos]bool
	// boundUnmet is whether the program starts its own threads, and the bound never kept one from starting.
	boundUnmet bool
}

// ladder is an exact search, with the words for it.
type ladder struct {
	failureBy, proofBy string
	search             func(report.Threads) rung
	// skip, if set, is given a count below which all are safe. It returns another such, or a proof for all.
	skip func(report.Threads) (report.Threads, *race.Answer)
}

// climb searches the thread count that was asked, or growing ones if a failure with fewer would answer the question too.
func (q *question) climb(l ladder) (race.Answer, bool) {
	for safe, n := report.Threads(0), q.firstRung(); n <= maxThreads; {
		found := l.search(n)
		switch {
		case found.run != nil && q.Threads == report.Any && q.model.Monotone:
			run := fewestThreads(found.run, safe, l.search)
			return q.unsafe(run, min(n, run.Threads), l.failureBy), true
		case found.run != nil:
			return q.unsafe(found.run, n, l.failureBy), true
		case n == q.Threads:
			answer := q.safe(n, l.proofBy, found.reached)
			answer.States = found.states
			return answer, true
		case found.boundUnmet || q.startsAtMost(n):
			return q.safe(report.Any, noMoreThan(n, l.proofBy), found.reached), true
		}
		q.noteSafe(n)
		safe, n = n, q.rungAfter(n)
		if l.skip != nil && q.Threads == report.Any {
			next, proof := l.skip(safe + 1)
			if proof != nil {
				return *proof, true
			}
			safe, n = next-1, next
		}
	}
	return race.Answer{}, false
}

func noMoreThan(n report.Threads, method string) string {
	return fmt.Sprintf("%s; no run starts more than %s", method, text.Count(n, "thread"))
}

func (q *question) firstRung() report.Threads {
	if q.Threads != report.Any && (q.Exhaustive || !q.model.Monotone) {
		return q.Threads
	}
	return q.model.LeastThreads()
}

// rungAfter grows geometrically where safety for one count implies it for those below.
func (q *question) rungAfter(n report.Threads) report.Threads {
	const steep = 6 // below this, one thread more can multiply the states
	next := n + 1
	if q.model.Monotone && n >= steep && n < maxThreads {
		next = min(n+n/2, maxThreads)
	}
	if q.Threads != report.Any && next+next/4 >= q.Threads {
		return q.Threads
	}
	return next
}

// fewestThreads bisects between a safe count and the count of a failing run.
func fewestThreads(run *witness.Run, safe report.Threads, search func(report.Threads) rung) *witness.Run {
	// A shortest run often has no spare thread, so the first try is one fewer.
	for n := run.Threads - 1; n > safe; n = (safe + run.Threads) / 2 {
		if smaller := search(n).run; smaller != nil {
			run = smaller
		} else {
			safe = n
		}
	}
	return run
}

// countStates shows how far a search has come.
func (q *question) countStates(n report.Threads) func(states int) {
	return func(states int) { q.Progress(fmt.Sprintf("%s: %d states", text.Count(n, "thread"), states)) }
}
