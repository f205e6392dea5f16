package machine

import (
	"iter"

	"bboom/internal/core/template"
)

// Run is a schedule that was found to fit its program. Of the states between its ends it keeps only what each move changed.
type Run struct {
	Machine
	// Schedule has a move for each step of the trace, but for a last one that only shows a property or an await.
	Schedule
	First, Last *State
	effects     []effect
}

// effect is what a move did to the state.
type effect struct {
	mover, atomic ThreadID
	// child is where a new thread stands, if the move starts one.
	pc, child template.PC
	starts    bool
	settings  []setting
}

type setting struct {
	Cell
	value template.Value
}

func (e *effect) applyTo(s *State) {
	for _, set := range e.settings {
		*s.at(set.Thread, set.Var) = set.value
	}
	s.Threads[e.mover].PC, s.Atomic = e.pc, e.atomic
	if e.starts {
		s.addThread(Thread{PC: e.child, Locals: s.Threads[e.mover].Locals})
	}
}

// States returns the state before each move, and the one after the last. That takes steps times threads.
func (r *Run) States() []*State {
	states := []*State{r.First}
	for i := range r.effects {
		states = append(states, states[i].Clone())
		r.effects[i].applyTo(states[i+1])
	}
	return states
}

// Stretches yields the moves of each step as the language counts them, with the state before each and the one after the last.
// The states are reused for the next step, so that a step costs only its changes.
func (r *Run) Stretches() iter.Seq2[[]Move, []*State] {
	return func(yield func([]Move, []*State) bool) {
		// Each of the states has had as many effects as applied says.
		states, applied := []*State{r.First.Clone()}, []int{0}
		catchUp := func(i, moves int) {
			if i == len(states) {
				states, applied = append(states, states[i-1].Clone()), append(applied, moves-1)
			} else if i > 0 && moves-applied[i] > len(r.Last.Shared)+len(r.Last.Threads) { // a copy is cheaper
				states[i].CopyFrom(states[i-1])
				applied[i] = moves - 1
			}
			for ; applied[i] < moves; applied[i]++ {
				r.effects[applied[i]].applyTo(states[i])
			}
		}
		for from, to := 0, 1; to <= len(r.Moves); to++ {
			if to < len(r.Moves) && r.effects[to-1].atomic != Nobody {
				continue
			}
			for i := range to - from + 1 {
				catchUp(i, from+i)
			}
			if !yield(r.Moves[from:to], states[:to-from+1]) {
				return
			}
			from = to
		}
	}
}
