package counter

import (
	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

// manyThreads is where counting the threads of a program stops. Searches of so many notice an unmet bound by themselves.
const manyThreads report.Threads = 64

// startsAtMost reports whether the program's text shows that a bound above n makes no difference.
func (q *question) startsAtMost(n report.Threads) bool {
	return q.model.OneStarts && q.mostStarted() <= min(n, manyThreads-1)
}

// mostStarted bounds the threads that a program can start, the first included, whichever way its conditions go.
func mostStarted(t *template.Template) report.Threads {
	// ahead has the threads that one at a statement, and those that it starts, can still start.
	ahead, before := make([]report.Threads, len(t.Stmts)), make([][]template.PC, len(t.Stmts))
	from := func(pc template.PC) report.Threads {
		if pc == template.End {
			return 0
		}
		return ahead[pc]
	}
	var pending []template.PC
	link := func(pc int, next template.PC) {
		if next != template.End {
			before[next] = append(before[next], template.PC(pc))
		}
	}
	for pc := range t.Stmts {
		for _, next := range t.Stmts[pc].Next {
			link(pc, next)
		}
		if t.Stmts[pc].Kind == template.Spawn {
			link(pc, t.Stmts[pc].Child)
			pending = append(pending, template.PC(pc))
		}
	}
	for ; len(pending) > 0; pending = pending[1:] {
		pc, most := pending[0], report.Threads(0)
		for _, next := range t.Stmts[pc].Next {
			most = max(most, from(next))
		}
		if t.Stmts[pc].Kind == template.Spawn {
			most = min(most+1+from(t.Stmts[pc].Child), manyThreads)
		}
		if most > ahead[pc] {
			ahead[pc], pending = most, append(pending, before[pc]...)
		}
	}
	return min(1+from(t.Entry), manyThreads)
}
