package certificate

import (
	"fmt"
	"strconv"
	"strings"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
)

const crowdsPreamble = `; Run "z3 FILE" or "cvc5 FILE". The answer unsat confirms what is covered: none of the %d obligations
; can be violated. They are that an invariant holds initially, that each step preserves it, and
; that it excludes each violation that is covered. They are free of quantifiers.
;
; A state has the shared variables, the place and the locals of one thread, the mover, and counts of
; the other live threads: n0 of them are of kind 0, and so on, and "strays" are of no kind. A place is
; the number of a statement, or -1 for a thread that has ended. If "locked", the mover is inside an
; atomic section, and inner0, inner1, ... are its kinds there. Otherwise it is any thread, and kind0
; says that it is of kind 0. Names that end in ' belong to the state after the mover's step: a statement or,
; in an atomic section, a run of statements to each of which only one way leads.
;
; The invariant is a decision diagram over the shared variables and the numbers of threads of each
; kind, the mover included. A kind fixes a place and some locals. Where a formula speaks of a thread
; of a kind, it has those values for them, and an "unknown" for any other local. A "star" is a choice.
; At the start and in a broadcast, threads are "sent" to the kinds that one of them can become.

(set-logic ALL)
`

// promises says, in the order of report.CheckNames, what a certificate shows if it covers a check.
var promises = []string{
	"no assertion fails, no step fails on a range, and the invariants hold",
	"there is none",
}

func (w *crowdWriter) claim() string {
	threads := "any number of threads"
	if w.Fixed() {
		threads = "its " + text.Count(w.LeastThreads(), "thread")
	}
	return "passes the checks that are covered, for " + threads
}

func (w *crowdWriter) preamble() string {
	var header strings.Builder
	if w.ErrorLabel != "" {
		fmt.Fprintf(&header, "; To reach the label %s counts as a failed assertion.\n", strconv.Quote(w.ErrorLabel))
	}
	for i, name := range report.CheckNames {
		switch check := report.Checks(1 << i); {
		case w.covered.Has(check):
			fmt.Fprintf(&header, "; Covered: %s (%s).\n", name, promises[i])
		case w.Relevant(check) == 0:
			fmt.Fprintf(&header, "; Left out: %s (the program has nothing to which it applies).\n", name)
		default:
			fmt.Fprintf(&header, "; Left out: %s.\n", name)
		}
	}
	return header.String() + fmt.Sprintf(crowdsPreamble, len(w.violations))
}
