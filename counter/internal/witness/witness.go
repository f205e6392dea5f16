// Package witness turns a failing run of a model into a schedule for the unreduced program.
package witness

import (
	"slices"

	"bboom/counter/internal/model"
	"bboom/internal/base/report"
	"bboom/internal/core/machine"
)

// Step is a step of the model, with the values that it gave to the variables that matter.
type Step struct {
	Thread  machine.ThreadID
	Point   *model.Point
	Edge    model.Edge
	Choices machine.Choices
}

// Run is a failing run. Its last step is the assertion, and has no edge.
type Run struct {
	// Threads is how many threads start, or how many have started by the end.
	Threads report.Threads
	Initial machine.Choices
	Steps   []Step
}

// Replay runs the unreduced program along the run, and returns the unsafe result.
// The bound is that of the question asked, which in a monotone program may be higher than the run's.
func (r *Run) Replay(m *model.Model, bound report.Threads) (report.Result, error) {
	if !m.OneStarts {
		bound = r.Threads
	}
	return machine.Machine{Template: m.Template, Threads: bound}.Counterexample(machine.Schedule{Initial: r.Initial, Moves: r.moves(m), Finding: machine.Finding{Kind: machine.FailingMove}})
}

// moves puts back the statements that the model bypasses.
func (r *Run) moves(m *model.Model) (moves []machine.Move) {
	steps := r.withoutIdleEnds(m)
	last := map[machine.ThreadID]int{}
	for i, step := range steps {
		last[step.Thread] = i
	}
	pass := func(thread machine.ThreadID, e model.Edge) {
		for _, p := range m.Bypassed(e) {
			moves = append(moves, machine.Move{Thread: thread, Way: machine.Way{Successor: p.Edges[0].Successor}})
		}
	}
	// entries has the edge by which each thread began, until its first step.
	entries := []model.Edge{m.Start}
	if !m.OneStarts {
		entries = slices.Repeat(entries, int(r.Threads))
	}
	for i, step := range steps {
		pass(step.Thread, entries[step.Thread])
		entries[step.Thread] = model.Edge{To: model.Ended}
		moves = append(moves, machine.Move{Thread: step.Thread, Way: machine.Way{Successor: step.Edge.Successor}, Choices: step.Choices})
		if i < last[step.Thread] {
			pass(step.Thread, step.Edge)
		}
		if step.Point.Spawns() {
			entries = append(entries, step.Point.Child)
		}
	}
	return moves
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
