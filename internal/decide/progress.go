package decide

import (
	"context"
	"fmt"
	"strings"
	"time"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/template"
)

// onlyProgressLeft reports whether the counter engine has proved all that it can.
func (q Question) onlyProgressLeft(result report.Result) bool {
	return q.Engine != Explicit && result.Verdict == report.Unknown && result.Proved == q.common()
}

// withProgress answers for one number of threads, or for any if there is no progress to check.
func (q Question) withProgress(ctx context.Context) (report.Result, error) {
	result, err := q.crossChecked(ctx)
	if err != nil || !q.onlyProgressLeft(result) {
		return result, err
	}
	q.Engine, q.Checks = Explicit, report.CheckProgress
	progress, err := q.run(ctx)
	switch progress.Verdict {
	case report.Safe:
		progress.Checked, progress.Warnings = progress.Checked|result.Proved, result.Warnings
		if result.Method != "" {
			progress.Method = result.Method + "; for progress, " + progress.Method
		}
	case report.Unknown:
		progress.Proved, progress.Warnings = result.Proved, result.Warnings
		if ctx.Err() != nil {
			progress.Reason = fmt.Sprintf("%v before progress was decided", context.Cause(ctx))
		}
		progress.Reason += holding(result.Proved, text.Count(q.Threads, "thread"))
	}
	return progress, err
}

// holding is the clause that says what was proved, or nothing.
func holding(proved report.Checks, threads string) string {
	names := proved.Names()
	for i, name := range names {
		if name == report.CheckDeadlock.String() {
			names[i] = "freedom from deadlock"
		}
	}
	if names == nil {
		return ""
	}
	return fmt.Sprintf("; proved for %s: %s", threads, strings.Join(names, " and "))
}

// starvationPatience is how long a check for any number of threads looks for a starvation.
const starvationPatience = time.Second

// climbForStarvation checks everything for one small count after another, and then all but progress for any count.
func (q Question) climbForStarvation(ctx context.Context) (report.Result, error) {
	patient, cancel := context.WithTimeout(ctx, starvationPatience)
	defer cancel()
	rung, cleared := q, report.Threads(0)
	for rung.Threads = template.Of(q.Program).LeastThreads(); rung.Threads <= template.MaxThreads && patient.Err() == nil; rung.Threads++ {
		result, err := rung.withProgress(patient)
		// A deadlock that was found as the time ran out may hide a failure of safety.
		if err != nil || result.Verdict == report.Unsafe && (patient.Err() == nil || result.Violation != report.Deadlock) {
			return result, err
		}
		if result.Verdict != report.Safe {
			break
		}
		cleared = rung.Threads
	}
	result, err := q.crossChecked(ctx)
	upTo := "progress was not decided for any number"
	if cleared > 0 {
		upTo = "progress holds up to " + text.Count(cleared, "thread")
	}
	switch {
	case result.Verdict == report.Unsafe && result.Threads > max(cleared+1, template.Of(q.Program).LeastThreads()):
		result.Warnings = append(result.Warnings, "fewer threads may starve: "+upTo)
	case q.onlyProgressLeft(result):
		result.Reason = upTo + ", and no method proves it for every number" + holding(result.Proved, "any number of threads")
		result.SafeUpTo = cleared
	case result.Verdict == report.Unknown:
		result.Reason, result.SafeUpTo = result.Reason+", progress apart; "+upTo, cleared
	}
	return result, err
}
