package story

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/template"
)

// Threads puts a thread count into words.
func Threads(n report.Threads) string {
	if n == report.Any {
		return "any number of threads"
	}
	return text.Count(n, "thread")
}

// Population says which threads a count stands for. Only the copies of [any] processes count, so it names the others too.
// The division is nil if every one is meant.
func Population(t *template.Template, n report.Threads, division template.Division) string {
	var open, shares []string
	others := report.Threads(0)
	for id, role := range t.Cast() {
		if role.Copies != report.Any {
			others += role.Copies
			continue
		}
		open = append(open, role.Name)
		if division != nil {
			shares = append(shares, copies(division[id])+" of "+role.Name)
		}
	}
	var words string
	switch {
	case open == nil:
		return Threads(others)
	case len(open) == 1 && others == 0:
		return Threads(n)
	case len(open) == 1 || n == report.Any:
		words = copies(n) + " of " + text.List(open)
	case division != nil:
		words = text.List(shares)
	default:
		words = fmt.Sprintf("%s in all of %s, however they are divided", copies(n), text.List(open))
	}
	if others > 0 {
		words += ", beside " + text.Count(others, "other thread")
	}
	return words
}

func copies(n report.Threads) string {
	switch n {
	case report.Any:
		return "any number of copies"
	case 1:
		return "1 copy"
	}
	return n.String() + " copies"
}

// Violation says in a clause what goes wrong in an unsafe result that fits its program.
func Violation(result report.Result) string {
	last := result.Trace[len(result.Trace)-1]
	place := fmt.Sprintf("line %d", last.Line)
	if last.CallLine != 0 && last.CallLine != last.Line {
		place += fmt.Sprintf(" (called on line %d)", last.CallLine)
	}
	switch {
	case result.Violation == report.Range:
		return "a range failure can happen on " + place
	case result.Violation == report.Invariant:
		return fmt.Sprintf("the invariant on %s can be broken", place)
	case result.Violation == report.Deadlock:
		return "a deadlock can happen"
	case result.Violation == report.Starvation:
		return fmt.Sprintf("starvation of %s can happen", text.Printable(cmp.Or(last.Name, fmt.Sprintf("thread %d", last.Thread))))
	case result.ErrorLabel != "" && slices.Contains(last.Labels, result.ErrorLabel):
		return fmt.Sprintf("label %s on %s is reached", result.ErrorLabel, place)
	}
	return fmt.Sprintf("the assertion on %s can fail", place)
}

// Scope lists what a safe verdict covers, and what else the program has.
func Scope(t *template.Template, result report.Result) (checked, unchecked string) {
	hasFaults := slices.ContainsFunc(t.Stmts, func(s template.Stmt) bool { return s.Faults != nil }) ||
		slices.ContainsFunc(t.Invariants, func(i template.Invariant) bool { return i.Faults != nil })
	isWritten := func(i template.Invariant) bool { // the others only carry the faults of a progress property
		return !slices.ContainsFunc(t.Progress, func(p template.Progress) bool { return p.Pos == i.Pos })
	}
	var in, out []string
	for _, topic := range []struct {
		name    string
		check   report.Checks
		present bool
	}{
		{"assertions", report.CheckSafety, len(t.Assertions) > 0},
		{"label " + result.ErrorLabel, report.CheckSafety, result.ErrorLabel != ""},
		{"ranges", report.CheckSafety, hasFaults},
		{"invariants", report.CheckSafety, slices.ContainsFunc(t.Invariants, isWritten)},
		{"deadlock", report.CheckDeadlock, t.Awaits()},
		{"progress", report.CheckProgress, len(t.Progress) > 0},
	} {
		switch {
		case !topic.present:
		case result.Checked.Has(topic.check):
			in = append(in, topic.name)
		default:
			out = append(out, topic.name)
		}
	}
	return cmp.Or(strings.Join(in, ", "), "nothing"), strings.Join(out, ", ")
}
