package template

import (
	"fmt"
	"slices"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
)

// Fault is one way in which evaluating something fails, with a violation of the kind range.
type Fault struct {
	// When says that it can happen. It chooses nothing, and mentions passive threads only within a Count.
	When *Expr
	// Rule is what is broken, as in "the index of a must be from 0 to 1".
	Rule string
	// Culprit, unless nil, is the number that breaks the rule. It is only for messages.
	Culprit *Expr
}

// Region is the statements at which "at L" holds, or those of a process.
type Region struct {
	// Name is the label, or the name of the process if Process is set.
	Name    string
	Process ProcessID
	// Stmts is sorted.
	Stmts []PC
}

// Has reports whether a thread stands in the region.
func (r *Region) Has(pc PC) bool {
	_, found := slices.BinarySearch(r.Stmts, pc)
	return found
}

// Invariant must hold, without a fault, in every state outside atomic sections. It chooses nothing and has no active thread.
type Invariant struct {
	Holds  *Expr
	Faults []Fault
	Pos    text.Pos
	Text   string
}

// Progress says that, for each thread of a process as the active one, From leads to To on every weakly fair run.
// They choose nothing. An invariant has their faults. A thread that has ended stands nowhere, and keeps its locals.
type Progress struct {
	Process  ProcessID
	From, To *Expr
	Pos      text.Pos
	Text     string
}

// Awaits reports whether a thread can wait in a deadlock.
func (t *Template) Awaits() bool {
	return slices.ContainsFunc(t.Stmts, func(s Stmt) bool { return s.Kind == Await })
}

// CanFail reports whether the program has anything that could violate safety.
func (t *Template) CanFail() bool {
	return len(t.Assertions) > 0 || t.ErrorLabel != "" || len(t.Invariants) > 0 ||
		slices.ContainsFunc(t.Stmts, func(s Stmt) bool { return len(s.Faults) > 0 })
}

// Relevant returns those of some checks that the program has something for. Safety always is.
func (t *Template) Relevant(checks report.Checks) report.Checks {
	checks = checks.OrAll()
	if !t.Awaits() {
		checks &^= report.CheckDeadlock
	}
	if len(t.Progress) == 0 {
		checks &^= report.CheckProgress
	}
	return checks
}

// Coverage warns of what makes a safe verdict say little, given the places of the assertions that were reached.
func (t *Template) Coverage(checks report.Checks, reached map[text.Pos]bool) []string {
	checks = t.Relevant(checks)
	switch {
	case checks == 0:
		return []string{fmt.Sprintf("%s has no await or progress property for the checks that were asked, so nothing can fail", t.File)}
	case checks == report.CheckSafety && !t.CanFail():
		return append(t.unusedErrorLabel(), fmt.Sprintf("%s has no assertion, so nothing can fail", t.File))
	case !checks.Has(report.CheckSafety):
		return nil
	}
	warnings := t.unusedErrorLabel()
	for _, pos := range t.Assertions {
		if !reached[pos] {
			warnings = append(warnings, fmt.Sprintf("%s:%d:%d: this assertion is never reached", t.File, pos.Line, pos.Column))
		}
	}
	return warnings
}

// unusedErrorLabel warns of the label with which SLAM and the tools after it mark a failure, in place of an assertion.
func (t *Template) unusedErrorLabel() []string {
	const customary = "SLIC_ERROR"
	if t.ErrorLabel != "" || !slices.Contains(t.Labels, customary) {
		return nil
	}
	return []string{fmt.Sprintf("%s has a label %s, which is a failure only with --error-label %[2]s", t.File, customary)}
}
