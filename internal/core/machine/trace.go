package machine

import (
	"errors"
	"fmt"
	"slices"

	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

// Schedule is a run, as an engine or a user chose it.
type Schedule struct {
	Initial Choices
	Moves   []Move
}

// Counterexample runs a schedule whose last move fails an assertion, and returns the unsafe result.
// An error means that the engine that made the schedule is wrong.
func (m Machine) Counterexample(schedule Schedule) (report.Result, error) {
	result, err := m.Record(schedule, true)
	if err != nil {
		return result, fmt.Errorf("%w: a counterexample does not replay: %w", report.ErrInternal, err)
	}
	return result, nil
}

// Record runs a schedule and returns its trace. The verdict is unsafe if the last move fails, and otherwise unknown.
func (m Machine) Record(schedule Schedule, fails bool) (report.Result, error) {
	s := m.Start(schedule.Initial)
	result := report.New(report.Unknown, m.Threads)
	result.Initial, result.ErrorLabel = m.describeState(s), m.ErrorLabel
	for i, move := range schedule.Moves {
		next, err := m.step(s, move, fails && i == len(schedule.Moves)-1)
		if err != nil {
			return report.Result{}, fmt.Errorf("step %d: %w", i+1, err)
		}
		result.Trace, s = append(result.Trace, m.Describe(s, move, next)), next
	}
	if fails {
		if len(schedule.Moves) == 0 {
			return report.Result{}, errNoSteps
		}
		result.Verdict, result.Threads = report.Unsafe, report.Threads(len(s.Threads))
	}
	return result, nil
}

var errNoSteps = errors.New("the trace has no steps")

// step is Apply, except that a failing step leaves the state as it is.
func (m Machine) step(s *State, move Move, failing bool) (*State, error) {
	if !failing {
		return m.Apply(s, move)
	}
	if err := m.checkRunnable(s, move.Thread); err != nil {
		return nil, err
	}
	if !m.Fails(s, move.Thread) {
		return nil, errors.New("the last step is not an assertion that can fail")
	}
	return s, nil
}

func (m Machine) describeState(s *State) *report.State {
	named := func(variables []template.Variable, values []bool) map[string]bool {
		byName := make(map[string]bool, len(variables))
		for i, v := range variables {
			byName[v.Name] = values[i]
		}
		return byName
	}
	described := &report.State{Shared: named(m.Shared(), s.Shared)}
	for _, thread := range s.Threads {
		described.Threads = append(described.Threads, named(m.Locals(), thread.Locals))
	}
	return described
}

// Describe returns a move as a step of a trace.
func (m Machine) Describe(before *State, move Move, after *State) report.Step {
	stmt := m.Stmt(before, move.Thread)
	step := report.Step{Thread: int(move.Thread), Line: stmt.Pos.Line, Column: stmt.Pos.Column, Labels: stmt.Labels, Statement: stmt.Text}
	switch {
	case stmt.Kind == template.Goto:
		step.Choice = move.Successor
	case stmt.Kind == template.Branch:
		step.Taken = new(move.Successor == 0)
	case len(after.Threads) > len(before.Threads):
		step.Started = new(len(before.Threads))
	}
	for _, w := range writes(nil, stmt, before, move.Thread) {
		if cell := before.cell(w.thread, w.Target.Var); after.Value(cell) != before.Value(cell) {
			change := report.Change{Name: m.Vars[cell.Var].Name, Value: after.Value(cell)}
			if cell.Thread != Nobody {
				change.Thread = new(int(cell.Thread))
			}
			step.Changes = append(step.Changes, change)
		}
	}
	return step
}

// EndMatters reports whether a move ends its thread where a reader should be told: the statement is a skip,
// which shows nothing else, or the end frees the others from an atomic section or from a condition on passive threads.
func (m Machine) EndMatters(before *State, move Move) bool {
	stmt := m.Stmt(before, move.Thread)
	if stmt.Next[move.Successor] != template.End || stmt.Text == "end_thread" {
		return false
	}
	return stmt.Text == "skip" || before.Atomic != Nobody && stmt.Kind != template.AtomicEnd ||
		slices.ContainsFunc(m.Stmts, func(s template.Stmt) bool { return s.PassiveCond })
}
