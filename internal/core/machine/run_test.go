package machine_test

import (
	"math/rand/v2"
	"testing"

	"bboom/internal/core/machine"
	"bboom/internal/dev/progen"
)

// randomRun returns some moves, and the whole state before each and after the last, as the enumerator made them.
func randomRun(m machine.Machine, random *rand.Rand) (moves []machine.Move, states []*machine.State) {
	e := &machine.Enumerator{Machine: m}
	states = []*machine.State{m.Start(nil)}
	for range 200 {
		s, ways := states[len(moves)], 0
		var move machine.Move
		var after *machine.State
		thread := machine.ThreadID(random.IntN(len(s.Threads)))
		e.Successors(s, thread, func(next *machine.State, way machine.Way) {
			ways++
			if random.IntN(ways) == 0 {
				move, after = m.MoveBetween(s, next, thread, way), next.Clone()
			}
		})
		if after != nil {
			moves, states = append(moves, move), append(states, after)
		}
	}
	return moves, states
}

func TestARunOfChangesGivesBackEveryState(t *testing.T) {
	sections := 0
	for seed := range progen.Seed(200) {
		m := load(t, progen.Program(seed), 3)
		moves, want := randomRun(m, rand.New(rand.NewPCG(uint64(seed), 0)))
		run, err := m.Follow(machine.Schedule{Moves: moves})
		if err != nil || !run.Last.Equal(want[len(moves)]) {
			t.Fatalf("seed %d: the run ends elsewhere (%v)", seed, err)
		}
		done, kept := 0, run.States()
		for moves, states := range run.Stretches() {
			for i, s := range states {
				if inside := i > 0 && i < len(moves); !s.Equal(want[done+i]) || !s.Equal(kept[done+i]) || inside && s.Atomic == machine.Nobody {
					t.Fatalf("seed %d: state %d is %s, want %s", seed, done+i, show(s), show(want[done+i]))
				}
			}
			done, sections = done+len(moves), sections+min(len(moves)-1, 1)
		}
		if done != len(moves) {
			t.Fatalf("seed %d: the steps have %d of %d moves", seed, done, len(moves))
		}
	}
	if sections < 100 {
		t.Errorf("only %d atomic sections", sections)
	}
}
