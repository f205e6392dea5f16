// Package sim steps a program under the control of commands, from a terminal or a pipe.
package sim

import (
	"errors"

	"bboom/internal/base/report"
	"bboom/internal/core/machine"
	"bboom/internal/view/story"
)

// history is a run that can be wound back and forth. It never stands inside an atomic section.
type history struct {
	*story.Teller
	initial machine.Choices
	start   *machine.State
	steps   []story.Step
	// done counts the steps in effect. The later ones were undone, and can be redone.
	done int
	// loaded is the finding of a loaded trace, which holds after all the steps.
	loaded machine.Finding
}

func newHistory(t *story.Teller, initial machine.Choices) history {
	return history{Teller: t, initial: initial, start: t.Start(initial)}
}

// historyOf stands at the end of a run, or before an atomic section that the run stops in.
func historyOf(run *machine.Run) history {
	h := history{Teller: story.New(run.Machine), initial: run.Initial, start: run.First, steps: story.KeptSteps(run), loaded: run.Finding}
	if run.Last.Atomic != machine.Nobody && run.Finding.Kind != machine.FailingMove {
		h.steps = h.steps[:len(h.steps)-1]
	}
	h.done = len(h.steps)
	return h
}

func (h *history) past() []story.Step { return h.steps[:h.done] }

func (h *history) state() *machine.State {
	if h.done == 0 {
		return h.start
	}
	return h.steps[h.done-1].After()
}

// take makes a step, in place of any that were undone.
func (h *history) take(step story.Step) {
	h.steps, h.done, h.loaded = append(h.past(), step), h.done+1, machine.Finding{}
}

// finding returns what is wrong after the steps in effect. Only a loaded trace has a starvation.
func (h *history) finding() machine.Finding {
	if found := h.evidentFinding(); found.Kind != machine.Nothing || !h.Awaits() {
		return found
	}
	// The machine's search has no limit, but repeats one that has ended.
	for range h.movable(h.threads()) {
		return machine.Finding{}
	}
	if h.Deadlock(h.state()) == nil {
		return machine.Finding{}
	}
	return machine.Finding{Kind: machine.Deadlock}
}

// evidentFinding is finding without the search for a deadlock.
func (h *history) evidentFinding() machine.Finding {
	switch invariant, _ := h.BrokenInvariant(h.state()); {
	case h.done == len(h.steps) && h.loaded.Kind != machine.Nothing:
		return h.loaded
	case h.done > 0 && h.steps[h.done-1].Fails:
		return machine.Finding{Kind: machine.FailingMove}
	case invariant != nil:
		return machine.Finding{Kind: machine.BrokenInvariant}
	}
	return machine.Finding{}
}

// checkSafe returns an error if safety has been violated, since no run goes on from there.
func (h *history) checkSafe() error {
	const advice = "; undo or reset to go on"
	switch h.evidentFinding().Kind {
	case machine.FailingMove:
		if last := h.steps[h.done-1].Last(); h.Failure(last.Before(), last.Moves[0]).Violation == report.Range {
			return errors.New("there has been a range failure" + advice)
		}
		return errors.New("an assertion has failed" + advice)
	case machine.BrokenInvariant:
		return errors.New("an invariant is broken" + advice)
	}
	return nil
}

// schedule returns the steps in effect, with their finding.
func (h *history) schedule() machine.Schedule {
	schedule := machine.Schedule{Initial: h.initial, Finding: h.finding()}
	for _, step := range h.past() {
		schedule.Moves = append(schedule.Moves, step.Moves...)
	}
	return schedule
}

// explanation tells the finding.
func (h *history) explanation() (story.Finding, error) {
	run, err := h.Follow(h.schedule())
	if err != nil {
		return story.Finding{}, err
	}
	return h.Finding(run)
}

func (h *history) result() (report.Result, error) {
	return h.Record(h.schedule())
}
