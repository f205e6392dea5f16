package machine

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

// Replay checks the trace of a result, and names the first step that does not fit.
// If the verdict is unsafe, the trace must end in its violation. Lines must match; columns and texts may differ.
func Replay(t *template.Template, result report.Result) (*Run, error) {
	if !slices.Contains([]report.Verdict{"", report.Safe, report.Unsafe, report.Unknown}, result.Verdict) {
		return nil, fmt.Errorf("%.40q is not a verdict", result.Verdict)
	}
	if result.Verdict == report.Unsafe && len(result.Trace) == 0 {
		return nil, errNoSteps
	}
	r, err := newReplayer(t, result)
	if err != nil {
		return nil, err
	}
	if err := r.start(result.Initial); err != nil {
		return nil, fmt.Errorf("the initial state does not fit: %w", err)
	}
	r.reserve(len(result.Trace))
	for i, step := range result.Trace {
		if result.Verdict == report.Unsafe && i == len(result.Trace)-1 {
			err = r.finish(step, result)
		} else {
			err = r.take(step, false)
		}
		if err != nil {
			return nil, fmt.Errorf("step %d (thread %d, line %d) does not fit: %w", i+1, step.Thread, step.Line, err)
		}
	}
	return &r.Run, nil
}

type replayer struct {
	recorder
	// vars has several variables for a name that several processes declare.
	vars     map[string][]template.Var
	choosing map[*template.Stmt]bool
}

func newReplayer(t *template.Template, result report.Result) (*replayer, error) {
	t, err := t.WithErrorLabel(result.ErrorLabel)
	if err != nil {
		return nil, err
	}
	if err := template.CheckThreads(result.Threads); err != nil {
		return nil, err
	}
	r := &replayer{vars: map[string][]template.Var{}, choosing: map[*template.Stmt]bool{}}
	r.Machine = Machine{Template: t, Threads: result.Threads}
	for v, variable := range t.Vars {
		r.vars[variable.Name] = append(r.vars[variable.Name], template.Var(v))
	}
	return r, nil
}

// setting returns the value that a change gives to a cell of a state.
func (r *replayer) setting(s *State, change report.Change) (setting, error) {
	name, thread, candidates := change.Name, threadOrNobody(change.Thread), r.vars[change.Name]
	switch {
	case candidates == nil:
		return setting{}, fmt.Errorf("the program has no variable %q", name)
	case r.IsShared(candidates[0]) && thread != Nobody:
		return setting{}, fmt.Errorf("%q is shared, but is listed for a thread", name)
	case !r.IsShared(candidates[0]) && thread < 0:
		return setting{}, fmt.Errorf("%q is local, but is listed for no thread", name)
	case int(thread) >= len(s.Threads):
		return setting{}, fmt.Errorf("the statement cannot change %s", change.Describe())
	}
	own := slices.IndexFunc(candidates, func(v template.Var) bool { return thread == Nobody || r.Owns(s.Threads[thread].Role, v) })
	if own < 0 {
		return setting{}, fmt.Errorf("%s has no variable %q", r.Name(s, thread), name)
	}
	cell, of := Cell{thread, candidates[own]}, r.Vars[candidates[own]].Type
	value, fits := template.Truth(change.Value), change.Datum == ""
	if of.Kind != template.Bool {
		value, fits = of.Parse(string(change.Datum))
	}
	if !fits {
		return setting{}, fmt.Errorf("%.40s is not a value of %q", change.Written(), name)
	}
	return setting{cell, value}, nil
}

// chooses reports whether a statement can assign more than one value. Most cannot, and their moves need no choices.
func (r *replayer) chooses(stmt *template.Stmt) bool {
	chooses, known := r.choosing[stmt]
	if !known {
		chooses = slices.ContainsFunc(stmt.Assignments, func(a template.Assignment) bool { return a.Value.Has(template.Star) || a.Value.Has(template.Choose) })
		r.choosing[stmt] = chooses
	}
	return chooses
}

// finish checks the last step of an unsafe result.
func (r *replayer) finish(step report.Step, claimed report.Result) error {
	invariant, broken := r.BrokenInvariant(r.Last)
	switch violation := claimed.Violation; {
	case violation == report.Starvation:
		return r.finishLoop(step, claimed.Loop)
	case violation == report.Deadlock:
		r.Finding.Kind = Deadlock
	case violation == report.Invariant || violation == report.Range && broken.Violation == violation && invariant.Pos.Line == step.Line:
		r.Finding.Kind = BrokenInvariant
	default:
		r.Finding.Kind = FailingMove
		if err := r.take(step, true); err != nil {
			return err
		}
	}
	var actual report.Result
	if err := r.conclude(&actual); err != nil {
		return err
	}
	if actual.Violation != cmp.Or(claimed.Violation, report.Assertion) {
		return fmt.Errorf("the violation is %s", actual.Violation)
	}
	if len(actual.Trace) > 0 && actual.Trace[0].Line != step.Line {
		return fmt.Errorf("the violation shows on line %d", actual.Trace[0].Line)
	}
	return nil
}

func (r *replayer) finishLoop(step report.Step, loop *int) error {
	if loop == nil {
		return errors.New("the starvation has no loop")
	}
	err := errors.New("there is no progress property on that line")
	for i := range r.Progress {
		if r.Progress[i].Pos.Line == step.Line && err != nil {
			r.Finding = Finding{Kind: Starvation, Starving: ThreadID(step.Thread), Progress: &r.Progress[i], Loop: *loop}
			_, err = r.StarvesSince()
		}
	}
	return err
}

func (r *replayer) take(step report.Step, failing bool) error {
	move, err := r.moveFor(r.Last, step)
	if err != nil {
		return err
	}
	actual, err := r.add(move, failing)
	if err != nil {
		return err
	}
	return step.SameEffects(actual)
}

func (r *replayer) moveFor(before *State, step report.Step) (Move, error) {
	move := Move{Thread: ThreadID(step.Thread), Way: Way{step.Branch, step.Choice}}
	if err := r.checkRunnable(before, move); err != nil {
		return move, err
	}
	stmt := r.StmtOf(before, move)
	if stmt.Pos.Line != step.Line {
		return move, fmt.Errorf("the thread is at line %d", stmt.Pos.Line)
	}
	if step.Taken != nil && !*step.Taken {
		move.Successor = 1
	}
	for _, change := range step.Changes {
		set, err := r.setting(before, change)
		if err != nil {
			return move, err
		}
		if r.chooses(stmt) {
			move.Choices = move.Choices.with(set.Cell, set.value)
		}
	}
	return move, nil
}

func threadOrNobody(thread *int) ThreadID {
	if thread == nil {
		return Nobody
	}
	return ThreadID(*thread)
}
