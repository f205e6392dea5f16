package decide

import (
	"context"
	"fmt"
	"strings"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/template"
)

// finding is what engines must agree on. Which of several failures of safety they find first may differ.
type finding string

const (
	nothing    finding = "safe"
	failure    finding = "unsafe"
	deadlock   finding = "a deadlock"
	unfinished finding = "unknown"
)

func (q Question) findingOf(result report.Result) finding {
	switch {
	case result.Verdict == report.Safe || result.Violation == report.Starvation || result.Verdict == report.Unknown && result.Proved == q.common():
		return nothing
	case result.Verdict == report.Unknown:
		return unfinished
	case result.Violation == report.Deadlock:
		return deadlock
	}
	return failure
}

// claim is a finding for one number of threads.
type claim struct {
	threads report.Threads
	finding finding
}

// claims returns what a second engine can check of a result. Of an answer for any number, that is a sample.
func (q Question) claims(result report.Result) []claim {
	t := template.Of(q.Program)
	found, least := q.findingOf(result), t.LeastThreads()
	switch {
	case found == unfinished || q.common() == 0:
		return nil
	case q.Threads != report.Any:
		return []claim{{q.Threads, found}}
	case found == nothing:
		return []claim{{least, nothing}, {least + 1, nothing}, {least + 2, nothing}}
	case t.Net != nil: // its trace need not have the fewest threads
		return []claim{{t.ThreadsFor(result), found}}
	case result.Threads > least:
		return []claim{{result.Threads - 1, nothing}, {result.Threads, found}}
	}
	return []claim{{least, found}}
}

// confirm has the other engine check a result. If that one cannot finish, a safe verdict becomes unknown.
func (q Question) confirm(ctx context.Context, result report.Result) (report.Result, error) {
	other := q
	other.Engine, other.Checks = Explicit, q.common()
	if q.Engine == Explicit {
		other.Engine = Counter
	}
	var counts []string
	for _, c := range q.claims(result) {
		other.Threads = c.threads
		second, err := other.run(ctx)
		found := q.findingOf(second)
		cutShort := fmt.Sprintf("the cross-check of %s did not finish: %s", text.Count(c.threads, "thread"), second.Reason)
		switch {
		case err != nil:
			return second, err
		case found == c.finding:
			counts = append(counts, c.threads.String())
		// An engine that is stopped reports the deadlock that it has, although safety comes first.
		case found != unfinished && (ctx.Err() == nil || found == nothing || c.finding == nothing):
			return second, fmt.Errorf("%w: the engines disagree for %s: %s says %s, and %s says %s",
				report.ErrInternal, text.Count(c.threads, "thread"), q.Engine, c.finding, other.Engine, found)
		case result.Verdict == report.Unsafe: // the replayed trace stands by itself
			result.Warnings = append(result.Warnings, cutShort)
			return result, nil
		default:
			second.Threads, second.Proved, second.Reason = q.Threads, 0, fmt.Sprintf("%s; the %s engine says safe", cutShort, q.Engine)
			return second, nil
		}
	}
	if len(counts) > 0 {
		result.Method += fmt.Sprintf("; the %s engine agrees for n = %s", other.Engine, strings.Join(counts, ", "))
	}
	return result, nil
}
