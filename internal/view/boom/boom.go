// Package boom speaks the protocol of BOOM, the model checker that SATABS runs: its thread options and its output.
package boom

import (
	"bufio"
	"fmt"
	"io"
	"slices"

	"bboom/internal/base/report"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// Question is a program with its threads, as the engines take it.
type Question struct {
	machine.Machine
	// prologue counts the first steps of every trace, which only start threads and are not the program's own.
	prologue int
}

// Ask returns the question for a thread bound. If parallel is not 0, that many threads start, even past the bound.
func Ask(t *template.Template, bound, parallel report.Threads) Question {
	if parallel == 0 {
		return Question{Machine: machine.Machine{Template: t, Threads: bound}}
	}
	changed := *t
	changed.Stmts = slices.Clone(t.Stmts)
	spawns := slices.ContainsFunc(t.Stmts, func(s template.Stmt) bool { return s.Kind == template.Spawn })
	if spawns && bound > parallel {
		return Question{Machine: machine.Machine{Template: &changed, Threads: bound}, prologue: addPrologue(&changed, parallel)}
	}
	changed.OneStarts = false
	for pc := range changed.Stmts {
		if s := &changed.Stmts[pc]; s.Kind == template.Spawn {
			s.Kind = template.Skip
		}
	}
	return Question{Machine: machine.Machine{Template: &changed, Threads: parallel}}
}

// addPrologue has the first thread start the others in one atomic section, each with locals of its own choosing.
func addPrologue(t *template.Template, threads report.Threads) (steps int) {
	afresh := template.Stmt{Kind: template.Assign}
	for v := t.NumShared; v < len(t.Vars); v++ {
		afresh.Assignments = append(afresh.Assignments, template.Assignment{Target: template.Ref{Var: template.Var(v)}, Value: t.Vars[v].InitExpr()})
	}
	if len(afresh.Assignments) == 0 {
		afresh.Kind = template.Skip
	}
	prologue := slices.Concat(
		[]template.Stmt{{Kind: template.AtomicBegin}},
		slices.Repeat([]template.Stmt{{Kind: template.Spawn, Child: t.Entry}, afresh}, int(threads)-1),
		[]template.Stmt{{Kind: template.AtomicEnd}},
	)
	for _, s := range slices.Backward(prologue) {
		s.Next, t.Entry = []template.PC{t.Entry}, template.PC(len(t.Stmts))
		t.Stmts = append(t.Stmts, s)
	}
	return len(prologue)
}

// Answer prints a result as BOOM does. An unknown one gets no verdict line.
func (q Question) Answer(w io.Writer, result report.Result, withTrace bool) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "threadbound=%d\n", q.Threads)
	switch result.Verdict {
	case report.Safe:
		fmt.Fprintln(out, "VERIFICATION SUCCESSFUL")
	case report.Unsafe:
		states, moves, err := q.replay(result)
		if err != nil {
			return fmt.Errorf("%w: the counterexample does not replay: %w", report.ErrInternal, err)
		}
		for i := q.prologue; withTrace && i < len(moves); i++ {
			printStep(out, q.Machine, states[i], moves[i])
		}
		fmt.Fprintln(out, "VERIFICATION FAILED")
	}
	return out.Flush()
}

// replay returns the moves and the state before each. An engine may have needed fewer threads than were asked for,
// but BOOM's trace has every thread that starts, so the moves are run again with all of them.
func (q Question) replay(result report.Result) (states []*machine.State, moves []machine.Move, err error) {
	run, err := machine.Replay(q.Template, result)
	if err != nil {
		return nil, nil, err
	}
	states = []*machine.State{q.Start(run.Initial)}
	for i, move := range run.Moves[:len(run.Moves)-1] {
		next, err := q.Apply(states[i], move)
		if err != nil {
			return nil, nil, err
		}
		states = append(states, next)
	}
	return states, run.Moves, nil
}

func printStep(w io.Writer, m machine.Machine, before *machine.State, move machine.Move) {
	stmt := m.StmtOf(before, move)
	fmt.Fprintf(w, "TRACE t=%d", move.Thread)
	for _, label := range stmt.Labels {
		fmt.Fprint(w, " ", label)
	}
	for _, v := range inScope(m.Template, stmt.Procedure) {
		for thread := range machine.ThreadID(len(before.Threads)) {
			if thread == 0 || !m.IsShared(v) {
				fmt.Fprintf(w, " %s=%d", m.Vars[v].Declared, before.Value(machine.Cell{Thread: thread, Var: v}))
			}
		}
	}
	if stmt.Jump {
		fmt.Fprintf(w, " TAKEN=%d", template.Truth(move.Successor == 0))
	}
	fmt.Fprintln(w)
}

// inScope lists the variables that a procedure can name. The format has no way to tell two of one name apart.
func inScope(t *template.Template, procedure string) (visible []template.Var) {
	own := map[string]bool{}
	for _, variable := range t.Vars {
		if variable.Procedure == procedure {
			own[variable.Declared] = true
		}
	}
	for v, variable := range t.Vars {
		if variable.Procedure == procedure || variable.Procedure == "" && !own[variable.Declared] {
			visible = append(visible, template.Var(v))
		}
	}
	return visible
}
