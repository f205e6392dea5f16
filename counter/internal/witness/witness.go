// Package witness turns a violating run of a model into a schedule for the unreduced program.
package witness

import (
	"cmp"
	"slices"

	"bboom/counter/internal/model"
	"bboom/internal/base/report"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// Step is a step of the model, with the values that it gave to the variables that matter.
type Step struct {
	Thread  machine.ThreadID
	Point   *model.Point
	Edge    model.Edge
	Choices machine.Choices
}

// Run is a run that ends in a violation. If a step fails, it is the last and has no edge.
// The edges of an either are among the steps.
type Run struct {
	// Threads is how many threads start, as -n counts them, or how many have started by the end.
	Threads report.Threads
	// Division is nil in a file without processes.
	Division template.Division
	Initial  machine.Choices
	Steps    []Step
	// Finding is machine.BrokenInvariant or machine.Deadlock, or else a step fails.
	Finding machine.FindingKind
}

// Replay runs the unreduced program along the run, and returns the unsafe result.
// The bound is that of the question asked, which in a monotone program may be higher than the run's.
func (r *Run) Replay(m *model.Model, bound report.Threads) (report.Result, error) {
	if !m.OneStarts {
		bound = r.Threads
	}
	program := machine.Machine{Template: m.Template, Threads: bound, Division: r.Division}
	finding := machine.Finding{Kind: cmp.Or(r.Finding, machine.FailingMove)}
	return program.Counterexample(machine.Schedule{Initial: r.Initial, Moves: r.moves(m, program), Finding: finding})
}

// moves puts back the statements that the model bypasses. Only in a deadlock must threads pass those after their last step.
func (r *Run) moves(m *model.Model, program machine.Machine) []machine.Move {
	steps := r.withoutIdleEnds(m)
	last := map[machine.ThreadID]int{}
	for i, step := range steps {
		last[step.Thread] = i
	}
	list := moveList{Model: m, program: program, initial: r.Initial, choosing: map[machine.ThreadID]*model.Point{}}
	// entries has the edge by which each thread began, until its first step.
	entries := r.entries(m)
	for i, step := range steps {
		list.pass(step.Thread, entries[step.Thread])
		entries[step.Thread] = model.Edge{To: model.Ended}
		step.Edge = step.Point.Taken(step.Edge, list.oracle(step.Thread))
		list.add(step)
		if i < last[step.Thread] || r.Finding == machine.Deadlock {
			list.pass(step.Thread, step.Edge)
		}
		if step.Point.Spawns() && len(entries) < int(r.Threads) {
			entries = append(entries, step.Point.Child)
		}
	}
	if r.Finding == machine.Deadlock {
		for thread, entry := range entries {
			list.pass(machine.ThreadID(thread), entry)
		}
	}
	return list.moves
}

func (r *Run) entries(m *model.Model) (entries []model.Edge) {
	division := r.Division
	switch {
	case m.OneStarts:
		division = template.Division{1}
	case division == nil:
		division = template.Division{r.Threads}
	}
	for role, copies := range division {
		entries = append(entries, slices.Repeat(m.Starts[role:role+1], int(copies))...)
	}
	return entries
}

type moveList struct {
	*model.Model
	moves []machine.Move
	// choosing has the either at which a thread still stands in the program, although the model has it in a branch.
	choosing map[machine.ThreadID]*model.Point

	program machine.Machine
	initial machine.Choices
	// player has made the first applied moves. It is nil until the oracle is asked.
	player  *machine.Player
	applied int
}

// oracle runs the program as far as the list goes, since the model has no values for what it sliced away.
func (l *moveList) oracle(thread machine.ThreadID) model.Oracle {
	return func(cond *template.Expr, value bool) bool {
		if l.player == nil {
			l.player = l.program.Play(l.initial)
		}
		for ; l.applied < len(l.moves); l.applied++ {
			if l.player.Make(l.moves[l.applied]) != nil {
				return true // the replay will say what is wrong
			}
		}
		return l.program.Eval(cond, l.player.State, thread, machine.Nobody).Has(value)
	}
}

func (l *moveList) pass(thread machine.ThreadID, e model.Edge) {
	for p, edge := range l.Bypassed(e, l.oracle(thread)) {
		l.add(Step{Thread: thread, Point: p, Edge: edge})
	}
}

func (l *moveList) add(step Step) {
	standing := cmp.Or(l.choosing[step.Thread], step.Point)
	if step.Point.Chooses() {
		l.choosing[step.Thread] = standing
		return
	}
	delete(l.choosing, step.Thread)
	for branch, pc := range l.Branches(standing.PC) {
		if pc == step.Point.PC {
			l.moves = append(l.moves, machine.Move{Thread: step.Thread, Way: machine.Way{Branch: branch, Successor: step.Edge.Successor}, Choices: step.Choices})
			return
		}
	}
}

// withoutIdleEnds drops the private steps with which other threads run on after their last visible one.
func (r *Run) withoutIdleEnds(m *model.Model) []Step {
	if !m.Monotone {
		return r.Steps
	}
	var kept []Step
	matters := map[machine.ThreadID]bool{r.Steps[len(r.Steps)-1].Thread: true}
	for _, step := range slices.Backward(r.Steps) {
		matters[step.Thread] = matters[step.Thread] || step.Point.Visible
		if matters[step.Thread] {
			kept = append(kept, step)
		}
	}
	slices.Reverse(kept)
	return kept
}
