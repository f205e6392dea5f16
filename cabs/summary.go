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
		if r.outcome.Failure.Threads == 0 {
			threads = "main alone"
		} else if (r.Race != nil || r.Deadlock != nil) && !r.program.Replicated {
			threads += " besides main"
		}
		return r.failure() + ", with " + threads
	case !r.Sound:
		return fmt.Sprintf("the UNSOUND mode %s found no failure with %s; this proves nothing", r.Mode, threads)
	case r.Threads == Any || r.Threads == 1:
		return r.excluded() + " with " + threads
	}
	return r.excluded() + " with up to " + threads
}

func (r *Result) failure() string {
	if r.Race != nil {
		first, second := r.Race[0], r.Race[1]
		file := second.File + ":"
		if second.File == first.File {
			file = "line "
		}
		return fmt.Sprintf("a data race on %s between %s at %s:%d and %s at %s%d",
			first.Variable, first.kind(), first.File, first.Line, second.kind(), file, second.Line)
	}
	if r.Deadlock != nil {
		return "a deadlock on " + awaited(r.Deadlock)
	}
	last := r.Trace[len(r.Trace)-1]
	return fmt.Sprintf("a failure at %s:%d (%s)", last.File, last.Line, r.Failure)
}

// awaited names the first few objects for which threads wait.
func awaited(waits []Wait) string {
	const mostNamed = 3
	var objects []string
	for _, w := range waits {
		if object := w.Kind + " " + w.Object; w.Object != "" && !slices.Contains(objects, object) {
			objects = append(objects, object)
		}
	}
	if len(objects) == 0 {
		return "joins"
	}
	if more := len(objects) - mostNamed; more > 1 {
		objects = append(objects[:mostNamed], fmt.Sprint(more, " more"))
	}
	return enumerate(objects, "and")
}

func enumerate(items []string, conjunction string) string {
	last := len(items) - 1
	if last == 0 {
		return items[0]
	}
	return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
}

func (a Access) kind() string {
	article, kind := "a", "read"
	if a.Atomic {
		article = "an atomic"
	}
	if a.Writes {
		kind = "write"
	}
	return article + " " + kind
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
	if r.asserts {
		failures = slices.Insert(failures, 0, "failed assertion")
	}
	return "no " + enumerate(failures, "or")
}
