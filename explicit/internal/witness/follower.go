package witness

import (
	"cmp"
	"context"
	"slices"

	"bboom/explicit/internal/packed"
	"bboom/explicit/internal/step"
	"bboom/internal/core/machine"
)

// follower builds a schedule by finding each step of a search again on the machine.
// It puts off a thread's silent steps until they are needed, so a trace has none that do not matter.
type follower struct {
	machine.Schedule
	stepper    *step.Stepper
	enumerator machine.Enumerator
	state      *machine.State
	scratch    packed.State
	// lost is whether something was not found. From then on the follower does nothing.
	lost bool
}

// newFollower returns one that works until ctx ends.
func newFollower(ctx context.Context, layout *packed.Layout, upToSymmetry bool) *follower {
	f := &follower{enumerator: machine.Enumerator{Machine: layout.Machine, UpToSymmetry: upToSymmetry}, scratch: make(packed.State, layout.Words)}
	f.stepper, _ = step.New(ctx, layout)
	context.AfterFunc(ctx, func() { f.enumerator.Stop.Store(true) })
	return f
}

func (f *follower) result(ctx context.Context) (machine.Schedule, error) {
	if f.lost {
		return machine.Schedule{}, cmp.Or(context.Cause(ctx), errLost)
	}
	return f.Schedule, nil
}

// start finds an initial state for which a stored one stands, with each thread in its seat.
func (f *follower) start(root packed.State) {
	x, search := f.stepper, machine.Enumerator{Machine: f.stepper.Machine, UpToSymmetry: f.stepper.Symmetric, Dead: f.stepper.Facts.Dead}
	var order packed.Order
	search.Initial(func(s *machine.State) {
		order = x.AppendIdentity(order[:0])
		x.Normalise(f.scratch, s)
		x.Sort(f.scratch, order)
		if slices.Equal(f.scratch, root) {
			f.state = &machine.State{Shared: s.Shared, Atomic: machine.Nobody}
			for seat := range s.Threads {
				f.state.Threads = append(f.state.Threads, s.Threads[order[seat]])
			}
			f.state = f.state.Clone()
		}
		search.Stop.Store(f.state != nil || x.Stopped())
	})
	if f.state == nil {
		f.lost = true
		return
	}
	f.Initial = machine.Choices{}
	for _, cell := range x.Cells(f.state) {
		f.Initial[cell] = f.state.Value(cell)
	}
}

// stepTowards finds a step to a state that sorts to the given one.
func (f *follower) stepTowards(from, sorted packed.State) (found Step) {
	x := f.stepper
	for thread := machine.ThreadID(0); int(thread) < len(x.Seats) && found.To == nil && !f.lost; thread++ {
		if x.Repeats(from, thread) {
			continue
		}
		x.Steps(from, thread, func(next packed.State) {
			copy(f.scratch, next)
			x.Sort(f.scratch, nil)
			if found.To == nil && slices.Equal(f.scratch, sorted) {
				found = Step{thread, slices.Clone(next)}
			}
		})
	}
	if found.To == nil {
		f.lost, found.To = true, from
	}
	return found
}

func (f *follower) follow(wanted Step) {
	f.catchUp(wanted.Thread)
	f.take(wanted.Thread, func(step machine.Step) bool {
		if step.Fails {
			return false
		}
		f.stepper.Normalise(f.scratch, step.To)
		return slices.Equal(f.scratch, wanted.To)
	})
}

// catchUp takes a thread's silent steps.
func (f *follower) catchUp(thread machine.ThreadID) {
	for !f.lost && int(thread) < len(f.state.Threads) && f.stepper.Facts.Silent(f.state.Threads[thread].PC) {
		f.stepper.Pack(f.scratch, f.state)
		if !f.stepper.Lags(f.scratch, thread) {
			return
		}
		f.take(thread, func(step machine.Step) bool { return !step.Fails })
	}
}

func (f *follower) catchAllUp() {
	for thread := range machine.ThreadID(len(f.stepper.Seats)) {
		f.catchUp(thread)
	}
}

// take takes the first step of a thread that fits.
func (f *follower) take(thread machine.ThreadID, fits func(machine.Step) bool) {
	if f.lost {
		return
	}
	f.lost = true
	f.enumerator.Steps(f.state, thread, func(step machine.Step) bool {
		if fits(step) {
			f.Moves, f.state, f.lost = append(f.Moves, step.Moves...), step.To, false
		}
		return f.lost
	})
}
