package certificate

import (
	"fmt"
	"strconv"
	"strings"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
)

// promises says, in the order of report.CheckNames, what a certificate shows if it covers a check.
var promises = []string{
	"no assertion fails, no step fails on a range, and the invariants hold",
	"there is none",
}

func (w *script) claim() string {
	if Plain(w.Template) {
		return "is safe for any number of threads"
	}
	threads := "any number of threads"
	if w.Fixed() {
		threads = "its " + text.Count(w.LeastThreads(), "thread")
	}
	return "passes the checks that are covered, for " + threads
}

// coverage says what counts as a failure and, unless assertions are all there is, which checks are left out.
func (w *script) coverage(covered report.Checks) string {
	var header strings.Builder
	if w.ErrorLabel != "" {
		fmt.Fprintf(&header, "; To reach the label %s counts as a failed assertion.\n", strconv.Quote(w.ErrorLabel))
	}
	if Plain(w.Template) {
		return header.String()
	}
	for i, name := range report.CheckNames {
		switch check := report.Checks(1 << i); {
		case covered.Has(check):
			fmt.Fprintf(&header, "; Covered: %s (%s).\n", name, promises[i])
		case w.Relevant(check) == 0:
			fmt.Fprintf(&header, "; Left out: %s (the program has nothing to which it applies).\n", name)
		default:
			fmt.Fprintf(&header, "; Left out: %s.\n", name)
		}
	}
	return header.String()
}
