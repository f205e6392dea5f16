package machine

import (
	"fmt"

	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

// Failure is a violation of safety. The zero value is none.
type Failure struct {
	Violation report.Violation
	// Fault says, for a range violation, which rule is broken.
	Fault string
}

// Failure returns how the statement of a move can fail. Only the move's thread and branch matter.
func (m Machine) Failure(s *State, move Move) Failure {
	stmt := m.StmtOf(s, move)
	c := context{Template: m.Template, before: s, active: move.Thread, passive: Nobody}
	if failure := c.fault(stmt.Faults); failure.Violation != "" {
		return failure
	}
	if stmt.Kind == template.Assert && c.eval(stmt.Cond).Has(false) {
		return Failure{Violation: report.Assertion}
	}
	return Failure{}
}

func (c *context) fault(faults []template.Fault) Failure {
	for _, fault := range faults {
		switch {
		case c.eval(fault.When) == Zero:
		case fault.Culprit == nil:
			return Failure{report.Range, fault.Rule}
		default:
			return Failure{report.Range, fmt.Sprintf("%s, but is %d", fault.Rule, c.number(fault.Culprit))}
		}
	}
	return Failure{}
}

// FailingMove returns a move with which a thread can now fail, if there is one.
func (m Machine) FailingMove(s *State, thread ThreadID) (Move, bool) {
	if !s.CanRun(thread) {
		return Move{}, false
	}
	for branch, pc := range m.Branches(s.Threads[thread].PC) {
		if stmt := &m.Stmts[pc]; stmt.Kind != template.Assert && stmt.Faults == nil {
			continue
		}
		if move := (Move{Thread: thread, Way: Way{Branch: branch}}); m.Failure(s, move).Violation != "" {
			return move, true
		}
	}
	return Move{}, false
}

// Fails reports whether a thread's next statement can fail.
func (m Machine) Fails(s *State, thread ThreadID) bool {
	_, fails := m.FailingMove(s, thread)
	return fails
}

// BrokenInvariant returns the first invariant that does not hold, or nil. None is broken within an atomic section.
func (m Machine) BrokenInvariant(s *State) (*template.Invariant, Failure) {
	if s.Atomic != Nobody {
		return nil, Failure{}
	}
	c := context{Template: m.Template, before: s, active: Nobody, passive: Nobody, inProperty: true}
	for i := range m.Invariants {
		invariant := &m.Invariants[i]
		if failure := c.fault(invariant.Faults); failure.Violation != "" {
			return invariant, failure
		}
		if c.eval(invariant.Holds) != One {
			return invariant, Failure{Violation: report.Invariant}
		}
	}
	return nil, Failure{}
}
