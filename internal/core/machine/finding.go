package machine

import (
	"errors"
	"fmt"
	"slices"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/template"
)

// FindingKind says where in a run to look for what is wrong.
type FindingKind uint8

// The kinds of finding.
const (
	Nothing FindingKind = iota
	// FailingMove is the last move.
	FailingMove
	// BrokenInvariant and Deadlock are the last state.
	BrokenInvariant
	Deadlock
	// Starvation is a loop that can go on for ever.
	Starvation
)

// Finding is a claim about a run, which recording and replaying both check.
type Finding struct {
	Kind FindingKind
	// For a starvation: Starving waits in vain for Progress while the moves from Loop on repeat. If there are none, all stands still.
	Starving ThreadID
	Progress *template.Progress
	Loop     int
}

// conclude checks the finding and says in the result what is wrong. Unless a move fails, it adds the step that shows where.
func (r *Run) conclude(result *report.Result) error {
	last := r.Last
	switch r.Finding.Kind {
	case FailingMove:
		if len(r.Moves) == 0 {
			return errNoSteps
		}
		failure := r.Failure(last, r.Moves[len(r.Moves)-1])
		result.Violation, result.Fault = failure.Violation, failure.Fault
	case BrokenInvariant:
		invariant, failure := r.BrokenInvariant(last)
		if invariant == nil {
			return errors.New("no invariant is broken at the end")
		}
		culprit := ThreadID(0)
		if len(r.Moves) > 0 {
			culprit = r.Moves[len(r.Moves)-1].Thread
		}
		result.Violation, result.Fault = failure.Violation, failure.Fault
		result.Trace = append(result.Trace, r.describeProperty(last, culprit, invariant.Pos, invariant.Text))
	case Deadlock:
		return r.concludeDeadlock(last, result)
	case Starvation:
		if _, err := r.StarvesSince(); err != nil {
			return err
		}
		result.Violation, result.Loop = report.Starvation, new(r.Finding.Loop)
		result.Trace = append(result.Trace, r.describeProperty(last, r.Finding.Starving, r.Finding.Progress.Pos, r.Finding.Progress.Text))
	}
	return nil
}

func (m Machine) describeProperty(s *State, thread ThreadID, pos text.Pos, written string) report.Step {
	return m.describeStmt(s, thread, &template.Stmt{Pos: pos, Text: written})
}

func (m Machine) concludeDeadlock(last *State, result *report.Result) error {
	waits := m.Deadlock(last)
	if waits == nil {
		return errors.New("the last state is no deadlock")
	}
	result.Violation, result.Waiting = report.Deadlock, nil
	for _, wait := range waits {
		for _, pc := range wait.Awaits {
			result.Waiting = append(result.Waiting, m.describeStmt(last, wait.Thread, &m.Stmts[pc]))
		}
	}
	restless := slices.IndexFunc(result.Waiting, func(wait report.Step) bool { return !m.Stmt(last, ThreadID(wait.Thread)).MayRest })
	result.Trace = append(result.Trace, result.Waiting[restless])
	return nil
}

// StarvesSince checks a starvation, and returns the index of the first state from which the thread waits in vain.
func (r *Run) StarvesSince() (since int, err error) {
	f, end, states := r.Finding, len(r.Moves), r.States()
	switch {
	case f.Loop < 0 || f.Loop > end || !states[f.Loop].Equal(r.Last) || r.Last.Atomic != Nobody:
		return 0, errors.New("the loop does not end where it began")
	case f.Starving < 0 || int(f.Starving) >= len(r.Last.Threads):
		return 0, fmt.Errorf("there is no thread %d", f.Starving)
	case !f.Progress.Process.Includes(r.ProcessOf(r.Last.Threads[f.Starving].Role)):
		return 0, fmt.Errorf("the property does not speak of thread %d", f.Starving)
	}
	since = -1
	for i, s := range slices.Backward(states) {
		if s.Atomic != Nobody || int(f.Starving) >= len(s.Threads) {
			continue
		}
		if r.Holds(f.Progress.To, s, f.Starving) {
			if i >= f.Loop {
				since = -1
			}
			break
		}
		if r.Holds(f.Progress.From, s, f.Starving) {
			since = i
		}
	}
	if since < 0 {
		return 0, fmt.Errorf("thread %d does not wait in vain for the property on line %d", f.Starving, f.Progress.Pos.Line)
	}
	return since, r.checkFair(r.Moves[f.Loop:], states[f.Loop:])
}

// checkFair demands that each thread takes a step in the loop, or has none in one of its states.
func (r *Run) checkFair(moves []Move, states []*State) error {
	for thread := range ThreadID(len(states[0].Threads)) {
		if !slices.ContainsFunc(moves, func(move Move) bool { return move.Thread == thread }) &&
			!slices.ContainsFunc(states, func(s *State) bool { return s.Atomic == Nobody && !r.Prospect(s, thread).Steps }) {
			return fmt.Errorf("the loop is not fair: thread %d always has a step, and takes none", thread)
		}
	}
	return nil
}
