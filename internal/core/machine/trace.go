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
	run, steps, err := m.follow(schedule)
	if err != nil {
		return report.Result{}, err
	}
	result := report.New(report.Unknown, m.Threads)
	result.Initial, result.Trace, result.ErrorLabel, result.Constants = m.describeState(run.First), steps, m.ErrorLabel, m.Constants
	if schedule.Finding.Kind == Nothing {
		return result, nil
	}
	result.Verdict = report.Unsafe
	if m.OneStarts {
		result.Threads = report.Threads(len(run.Last.Threads))
	}
	return result, run.conclude(&result)
}

// Follow makes the moves of a schedule. It takes the finding on trust, unless a move fails.
func (m Machine) Follow(schedule Schedule) (*Run, error) {
	run, _, err := m.follow(schedule)
	return run, err
}

func (m Machine) follow(schedule Schedule) (*Run, []report.Step, error) {
	r := &recorder{Run: Run{Machine: m, Schedule: Schedule{Finding: schedule.Finding}}}
	r.begin(schedule.Initial)
	r.reserve(len(schedule.Moves))
	steps := make([]report.Step, 0, len(schedule.Moves)+1)
	for i, move := range schedule.Moves {
		step, err := r.add(move, schedule.Finding.Kind == FailingMove && i == len(schedule.Moves)-1)
		if err != nil {
			return nil, nil, fmt.Errorf("step %d: %w", i+1, err)
		}
		steps = append(steps, step)
	}
	return &r.Run, steps, nil
}

var errNoSteps = errors.New("the trace has no steps")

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

// describe returns a move as a step of a trace. A failing move has the same state before and after.
func (m Machine) describe(before *State, move Move, after *State, changed []setting) report.Step {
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
	step.Changes = slices.Grow(step.Changes, len(changed))
	for _, set := range changed {
		step.Changes = append(step.Changes, m.describeCell(after, set.Cell))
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
