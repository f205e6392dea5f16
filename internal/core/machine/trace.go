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
	// Finding is what is wrong at its end.
	Finding Finding
}

// Counterexample runs a schedule that has a finding, and returns the unsafe result.
// An error means that the engine that made the schedule is wrong.
func (m Machine) Counterexample(schedule Schedule) (report.Result, error) {
	result, err := m.Record(schedule)
	if err == nil && result.Verdict != report.Unsafe {
		err = errors.New("it has no finding")
	}
	if err != nil {
		return result, fmt.Errorf("%w: a counterexample does not replay: %w", report.ErrInternal, err)
	}
	return result, nil
}

// Record runs a schedule and returns its trace. The verdict is unsafe if it has a finding, and otherwise unknown.
func (m Machine) Record(schedule Schedule) (report.Result, error) {
	s := m.Start(schedule.Initial)
	run := Run{Machine: m, Schedule: schedule}
	result := report.New(report.Unknown, m.Threads)
	result.Initial, result.ErrorLabel, result.Constants = m.describeState(s), m.ErrorLabel, m.Constants
	for i, move := range schedule.Moves {
		next, err := m.step(s, move, schedule.Finding.Kind == FailingMove && i == len(schedule.Moves)-1)
		if err != nil {
			return report.Result{}, fmt.Errorf("step %d: %w", i+1, err)
		}
		if schedule.Finding.Kind == Starvation { // no other finding needs more than the last state
			run.States = append(run.States, s)
		}
		result.Trace, s = append(result.Trace, m.Describe(s, move, next)), next
	}
	run.States = append(run.States, s)
	if schedule.Finding.Kind == Nothing {
		return result, nil
	}
	result.Verdict = report.Unsafe
	if m.OneStarts {
		result.Threads = report.Threads(len(s.Threads))
	}
	return result, run.conclude(&result)
}

var errNoSteps = errors.New("the trace has no steps")

// step is Apply, except that a failing step leaves the state as it is.
func (m Machine) step(s *State, move Move, failing bool) (*State, error) {
	if !failing {
		return m.Apply(s, move)
	}
	if err := m.checkRunnable(s, move); err != nil {
		return nil, err
	}
	if m.Failure(s, move).Violation == "" {
		return nil, errors.New("the last step is not an assertion that can fail, and has no other failure")
	}
	return s, nil
}

func (m Machine) describeState(s *State) *report.State {
	named := func(thread ThreadID, begin, end int) (truths map[string]bool, data map[string]report.Datum) {
		truths = make(map[string]bool, end-begin)
		for v := template.Var(begin); int(v) < end; v++ {
			switch change := m.describeCell(s, Cell{thread, v}); {
			case thread != Nobody && !m.Owns(s.Threads[thread].Role, v):
			case change.Datum == "":
				truths[change.Name] = change.Value
			case data == nil:
				data = map[string]report.Datum{change.Name: change.Datum}
			default:
				data[change.Name] = change.Datum
			}
		}
		return truths, data
	}
	described := &report.State{}
	described.Shared, described.SharedData = named(Nobody, 0, m.NumShared)
	for thread := range ThreadID(len(s.Threads)) {
		described.AddThread(named(thread, m.NumShared, len(m.Vars)))
		if m.Roles != nil {
			described.Names = append(described.Names, m.Name(s, thread))
		}
	}
	return described
}

func (m Machine) describeCell(s *State, cell Cell) report.Change {
	variable := &m.Vars[cell.Var]
	change := report.Change{Name: variable.Name}
	if variable.Type.Kind == template.Bool {
		change.Value = s.Value(cell) != 0
	} else {
		change.Datum = report.Datum(variable.Type.Show(s.Value(cell)))
	}
	if cell.Thread != Nobody {
		change.Thread = new(int(cell.Thread))
	}
	return change
}

// describeStmt returns a step that says where a thread is, and has no effect.
func (m Machine) describeStmt(s *State, thread ThreadID, stmt *template.Stmt) report.Step {
	step := report.Step{
		Thread: int(thread), Name: m.Name(s, thread), Line: stmt.Pos.Line, Column: stmt.Pos.Column, Labels: stmt.Labels, Statement: stmt.Text,
	}
	if stmt.Call != nil {
		step.CallLine = stmt.Call.Pos.Line
	}
	return step
}

// Describe returns a move as a step of a trace. A failing move has the same state before and after.
func (m Machine) Describe(before *State, move Move, after *State) report.Step {
	stmt := m.StmtOf(before, move)
	step := m.describeStmt(before, move.Thread, stmt)
	step.Branch = move.Branch
	switch {
	case before == after:
	case stmt.Kind == template.Goto:
		step.Choice = move.Successor
	case stmt.Kind == template.Branch:
		step.Taken = new(move.Successor == 0)
	case len(after.Threads) > len(before.Threads):
		step.Started = new(len(before.Threads))
	}
	for _, w := range m.appendWrites(nil, stmt, before, move.Thread) {
		if cell := before.cell(w.thread, w.Target.Var); after.Value(cell) != before.Value(cell) {
			step.Changes = append(step.Changes, m.describeCell(after, cell))
		}
	}
	return step
}

// EndMatters reports whether a move ends its thread where a reader should be told: the statement is a skip,
// which shows nothing else, or the end frees the others from an atomic section or from a condition on passive threads.
func (m Machine) EndMatters(before *State, move Move) bool {
	stmt := m.StmtOf(before, move)
	if stmt.Next[move.Successor] != template.End || stmt.Text == "end_thread" {
		return false
	}
	return stmt.Text == "skip" || before.Atomic != Nobody && stmt.Kind != template.AtomicEnd ||
		slices.ContainsFunc(m.Stmts, func(s template.Stmt) bool { return s.PassiveCond || s.Cond.Has(template.Count) })
}
