package cabs

import (
	"fmt"
	"slices"
	"strings"

	"bboom/internal/base/text"
)

// Summary explains the verdict in one sentence.
func (r *Result) Summary() string {
	threads := "any number of threads"
	if r.Threads != Any {
		threads = text.Count(r.Threads, "thread")
	}
	switch {
	case r.Verdict == Unknown:
		return r.Reason
	case r.Verdict == Unsafe:
		last := r.Trace[len(r.Trace)-1]
		if r.outcome.Failure.Threads == 0 {
			threads = "main alone"
		}
		return fmt.Sprintf("a failure at %s:%d (%s), with %s", last.File, last.Line, r.Failure, threads)
	case !r.Sound:
		return fmt.Sprintf("the UNSOUND mode %s found no failure with %s; this proves nothing", r.Mode, threads)
	case r.Threads == Any || r.Threads == 1:
		return r.excluded() + " with " + threads
	}
	return r.excluded() + " with up to " + threads
}

// excluded says what a Safe result rules out.
func (r *Result) excluded() string {
	var failures []string
	for _, kind := range checkKinds {
		if slices.Contains(r.Checked, kind.name) {
			failures = append(failures, kind.failure)
		}
	}
	if len(failures) == 0 {
		return "no assertion fails"
	}
	last := len(failures) - 1
	return "no " + strings.Join(append([]string{"failed assertion"}, failures[:last]...), ", ") + " or " + failures[last]
}
