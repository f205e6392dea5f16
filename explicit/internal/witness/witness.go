// Package witness turns runs of packed states into schedules of the plain machine.
package witness

import (
	"context"
	"fmt"
	"slices"

	"bboom/explicit/internal/packed"
	"bboom/explicit/internal/space"
	"bboom/internal/base/report"
	"bboom/internal/core/machine"
)

// Step is one step of a run in which each thread keeps its seat.
type Step struct {
	Thread machine.ThreadID
	To     packed.State
}

// Lasso is a run from a stored initial state whose loop can repeat for ever. If that is empty, no thread has a step.
type Lasso struct {
	Start      packed.State
	Stem, Loop []Step
}

// Len counts the steps.
func (l *Lasso) Len() int { return len(l.Stem) + len(l.Loop) }

var errLost = fmt.Errorf("%w: the machine cannot follow a run that the explicit search found", report.ErrInternal)

// OfFinding returns a short schedule for what a search has found. If ctx ends first, the error is its cause.
func OfFinding(ctx context.Context, s *space.Space, finding space.Finding) (machine.Schedule, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	path := s.Ancestry(finding.Node)
	slices.Reverse(path)
	f := newFollower(ctx, s.Layout, s.Symmetric)
	last := s.State(path[0])
	f.start(last)
	for _, node := range path[1:] {
		next := f.stepTowards(last, s.State(node))
		f.follow(next)
		last = next.To
	}
	f.Finding.Kind = finding.Kind
	switch finding.Kind {
	case machine.FailingMove:
		order := s.AppendIdentity(nil)
		s.Sort(slices.Clone(last), order)
		f.catchUp(order[finding.Thread])
		f.take(order[finding.Thread], func(step machine.Step) bool { return step.Fails })
	case machine.Deadlock:
		f.catchAllUp()
	}
	return f.result(ctx)
}

// OfLasso returns the schedule of a starvation, whose finding lacks only the Loop. If ctx ends first, the error is its cause.
func OfLasso(ctx context.Context, layout *packed.Layout, lasso *Lasso, finding machine.Finding) (machine.Schedule, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	f := newFollower(ctx, layout, false)
	f.start(lasso.Start)
	for _, step := range lasso.Stem {
		f.follow(step)
	}
	f.catchAllUp()
	f.Finding = finding
	f.Finding.Loop = f.circle(lasso.Loop)
	return f.result(ctx)
}

// circle goes round a loop until the machine is back where it was a whole number of rounds ago, and returns the move
// with which those begin. One round need not do, because dead locals may still have values from before the loop.
func (f *follower) circle(loop []Step) (firstMove int) {
	if len(loop) == 0 {
		return len(f.Moves)
	}
	type visit struct {
		state *machine.State
		moves int
	}
	visits := make([][]visit, len(loop))
	for i := 0; !f.lost; i = (i + 1) % len(loop) {
		if earlier := slices.IndexFunc(visits[i], func(v visit) bool { return v.state.Equal(f.state) }); earlier >= 0 {
			return visits[i][earlier].moves
		}
		visits[i] = append(visits[i], visit{f.state, len(f.Moves)})
		f.follow(loop[i])
		f.catchUp(loop[i].Thread)
	}
	return 0
}
