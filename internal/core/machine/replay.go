package machine

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/template"
)

// Run is a trace that was found to fit its program.
type Run struct {
	Machine
	Schedule
	// States has the state before each move, and the one after the last.
	States []*State
}

// Replay checks the trace of a result, and names the first step that does not fit.
// If the verdict is unsafe, the last step must fail. Lines must match; columns and texts may differ.
func Replay(t *template.Template, result report.Result) (*Run, error) {
	if !slices.Contains([]report.Verdict{"", report.Safe, report.Unsafe, report.Unknown}, result.Verdict) {
		return nil, fmt.Errorf("%.40q is not a verdict", result.Verdict)
	}
	fails := result.Verdict == report.Unsafe
	if fails && len(result.Trace) == 0 {
		return nil, errNoSteps
	}
	r, err := newReplayer(t, result)
	if err != nil {
		return nil, err
	}
	if err := r.start(result.Initial); err != nil {
		return nil, fmt.Errorf("the initial state does not fit: %w", err)
	}
	for i, step := range result.Trace {
		if err := r.follow(step, fails && i == len(result.Trace)-1); err != nil {
			return nil, fmt.Errorf("step %d (thread %d, line %d) does not fit: %w", i+1, step.Thread, step.Line, err)
		}
	}
	return &r.Run, nil
}

type replayer struct {
	Run
	vars map[string]template.Var
}

func newReplayer(t *template.Template, result report.Result) (*replayer, error) {
	t, err := t.WithErrorLabel(result.ErrorLabel)
	if err != nil {
		return nil, err
	}
	if err := template.CheckThreads(result.Threads); err != nil {
		return nil, err
	}
	r := &replayer{Run: Run{Machine: Machine{t, result.Threads}}, vars: map[string]template.Var{}}
	for v, variable := range t.Vars {
		r.vars[variable.Name] = template.Var(v)
	}
	return r, nil
}

func (r *replayer) cellNamed(name string, thread ThreadID) (Cell, error) {
	v, declared := r.vars[name]
	switch {
	case !declared:
		return Cell{}, fmt.Errorf("the program has no variable %q", name)
	case r.IsShared(v) && thread != Nobody:
		return Cell{}, fmt.Errorf("%q is shared, but is listed for a thread", name)
	case !r.IsShared(v) && thread < 0:
		return Cell{}, fmt.Errorf("%q is local, but is listed for no thread", name)
	}
	return Cell{thread, v}, nil
}

func (r *replayer) start(initial *report.State) error {
	if initial == nil {
		return errors.New("the trace has none")
	}
	if len(initial.Threads) != int(r.initialThreads()) {
		return fmt.Errorf("it has %s, but the program starts with %d", text.Count(len(initial.Threads), "thread"), r.initialThreads())
	}
	r.Initial = Choices{}
	for i, values := range append([]map[string]bool{initial.Shared}, initial.Threads...) {
		for _, name := range slices.Sorted(maps.Keys(values)) {
			cell, err := r.cellNamed(name, Nobody+ThreadID(i))
			if err != nil {
				return err
			}
			r.Initial[cell] = values[name]
			if !literal(r.Vars[cell.Var].Init).Has(values[name]) {
				return fmt.Errorf("%q cannot start as %t", name, values[name])
			}
		}
	}
	r.States = []*State{r.Start(r.Initial)}
	return nil
}

func (r *replayer) follow(step report.Step, failing bool) error {
	before := r.States[len(r.States)-1]
	move, err := r.moveFor(before, step)
	if err != nil {
		return err
	}
	after, err := r.step(before, move, failing)
	if err != nil {
		return err
	}
	if err := compareEffects(step, r.Describe(before, move, after)); err != nil {
		return err
	}
	r.Moves, r.States = append(r.Moves, move), append(r.States, after)
	return nil
}

func (r *replayer) moveFor(before *State, step report.Step) (Move, error) {
	move := Move{Thread: ThreadID(step.Thread), Successor: step.Choice, Choices: Choices{}}
	if err := r.checkRunnable(before, move.Thread); err != nil {
		return move, err
	}
	stmt := r.Stmt(before, move.Thread)
	if stmt.Pos.Line != step.Line {
		return move, fmt.Errorf("the thread is at line %d", stmt.Pos.Line)
	}
	if step.Taken != nil && !*step.Taken {
		move.Successor = 1
	}
	for _, change := range step.Changes {
		cell, err := r.cellNamed(change.Name, threadOrNobody(change.Thread))
		if err != nil {
			return move, err
		}
		move.Choices[cell] = change.Value
	}
	return move, nil
}

func threadOrNobody(thread *int) ThreadID {
	if thread == nil {
		return Nobody
	}
	return ThreadID(*thread)
}

func compareEffects(claimed, actual report.Step) error {
	if claimed.Taken != nil && (actual.Taken == nil || *actual.Taken != *claimed.Taken) {
		return fmt.Errorf("the statement has no condition that comes out as %t", *claimed.Taken)
	}
	if threadOrNobody(claimed.Started) != threadOrNobody(actual.Started) {
		return errors.New("the trace and the program differ on whether, or which, thread starts here")
	}
	if missing, ok := firstMissing(claimed.Changes, actual.Changes); ok {
		return fmt.Errorf("the statement cannot change %s", missing)
	}
	if missing, ok := firstMissing(actual.Changes, claimed.Changes); ok {
		return fmt.Errorf("the statement must change %s", missing)
	}
	return nil
}

// firstMissing describes the first of some changes that is not among the others.
func firstMissing(changes, others []report.Change) (string, bool) {
	describe := func(c report.Change) string {
		if c.Thread == nil {
			return fmt.Sprintf("%s to %t", c.Name, c.Value)
		}
		return fmt.Sprintf("thread %d's %s to %t", *c.Thread, c.Name, c.Value)
	}
	present := map[string]bool{}
	for _, c := range others {
		present[describe(c)] = true
	}
	for _, c := range changes {
		if !present[describe(c)] {
			return describe(c), true
		}
	}
	return "", false
}
