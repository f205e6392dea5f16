// Package witness turns runs of packed states into schedules of the plain machine.
package witness

import (
	"context"
	"fmt"
	"slices"

	"bboom/explicit/internal/packed"
	"bboom/explicit/internal/space"
	"bboom/explicit/internal/step"
	"bboom/internal/base/report"
	"bboom/internal/core/machine"
)

// Run is a run in which each thread keeps its seat.
type Run struct {
	Start packed.State
	Steps []Step
}

// Step is one step of a run.
type Step struct {
	Thread machine.ThreadID
	To     packed.State
}

// Lasso is a run whose steps from Loop on can repeat for ever. If there are none, no thread has a step at its end.
type Lasso struct {
	Run
	Loop int
}

var errLost = fmt.Errorf("%w: the machine cannot follow a run that the explicit search found", report.ErrInternal)

// OfFinding returns a shortest schedule for what a search has found. If ctx ends first, the error is its cause.
func OfFinding(ctx context.Context, s *space.Space, finding space.Finding) (machine.Schedule, error) {
	x, release := step.New(ctx, s.Layout)
	defer release()
	path := s.Ancestry(finding.Node)
	run := Run{Start: s.State(path[len(path)-1])}
	last := run.Start
	for _, node := range slices.Backward(path[:len(path)-1]) {
		next, found := stepTowards(x, last, s.State(node))
		if !found {
			return machine.Schedule{}, lost(ctx)
		}
		run.Steps, last = append(run.Steps, next), next.To
	}
	f, release := newFollower(ctx, s.Layout, run.Start, s.Symmetric)
	defer release()
	f.Finding.Kind = finding.Kind
	followed := f.follow(run.Steps)
	if followed && finding.Kind == machine.FailingMove {
		order := s.AppendIdentity(nil)
		s.Sort(slices.Clone(last), order)
		followed = f.take(order[finding.Thread], func(step machine.Step) bool { return step.Fails })
	}
	if !followed {
		return machine.Schedule{}, lost(ctx)
	}
	return f.Schedule, nil
}

// OfLasso returns the schedule of a starvation, and fills in the Loop of its finding. If ctx ends first, the error is its cause.
func OfLasso(ctx context.Context, layout *packed.Layout, lasso Lasso, finding machine.Finding) (machine.Schedule, error) {
	f, release := newFollower(ctx, layout, lasso.Start, false)
	defer release()
	if f.follow(lasso.Steps[:lasso.Loop]) {
		f.Finding, f.Finding.Loop = finding, len(f.Moves)
		if f.follow(lasso.Steps[lasso.Loop:]) {
			return f.Schedule, nil
		}
	}
	return machine.Schedule{}, lost(ctx)
}

func lost(ctx context.Context) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return errLost
}

// stepTowards finds a step to a state that sorts to the given one.
func stepTowards(x *step.Stepper, from, sorted packed.State) (found Step, ok bool) {
	scratch := make(packed.State, len(from))
	for thread := machine.ThreadID(0); int(thread) < len(x.Seats) && !ok; thread++ {
		if x.Repeats(from, thread) {
			continue
		}
		x.Steps(from, thread, func(next packed.State) {
			copy(scratch, next)
			x.Sort(scratch, nil)
			if !ok && slices.Equal(scratch, sorted) {
				found, ok = Step{thread, slices.Clone(next)}, true
			}
		})
	}
	return found, ok
}

// follower builds a schedule by finding each step again on the machine.
type follower struct {
	machine.Schedule
	layout     *packed.Layout
	enumerator machine.Enumerator
	state      *machine.State
}

func newFollower(ctx context.Context, layout *packed.Layout, start packed.State, upToSymmetry bool) (f *follower, release func() bool) {
	f = &follower{layout: layout, enumerator: machine.Enumerator{Machine: layout.Machine, UpToSymmetry: upToSymmetry}}
	var unpacked machine.State
	layout.Unpack(&unpacked, start)
	f.Initial = machine.Choices{}
	for _, cell := range layout.Cells(&unpacked) {
		f.Initial[cell] = unpacked.Value(cell)
	}
	f.state = layout.Start(f.Initial)
	return f, context.AfterFunc(ctx, func() { f.enumerator.Stop.Store(true) })
}

func (f *follower) follow(steps []Step) bool {
	scratch := make(packed.State, f.layout.Words)
	for _, wanted := range steps {
		fits := func(step machine.Step) bool {
			f.layout.Pack(scratch, step.To)
			return !step.Fails && slices.Equal(scratch, wanted.To)
		}
		if !f.take(wanted.Thread, fits) {
			return false
		}
	}
	return true
}

// take takes the first step of a thread that fits, if there is one.
func (f *follower) take(thread machine.ThreadID, fits func(machine.Step) bool) (taken bool) {
	f.enumerator.Steps(f.state, thread, func(step machine.Step) bool {
		taken = fits(step)
		if taken {
			f.Moves, f.state = append(f.Moves, step.Moves...), step.To
		}
		return !taken
	})
	return taken
}
