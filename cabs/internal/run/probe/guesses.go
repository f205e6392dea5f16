package probe

import (
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/run/guess"
	"bboom/cabs/internal/run/vm"
)

// guesses is a world without symbols.
type guesses struct {
	guess.Guesser
	vm.World           // for the questions that only symbols raise
	made     []guessed // in the attempt at hand
	below    uint64    // unless it is 0, what all inputs of the run at hand are less than
}

type guessed struct {
	input *term.Term
	bits  uint64
}

func (g *guesses) Input(input *term.Term) vm.Value {
	v := vm.Value{Bits: g.Value(input).Bits}
	if g.below > 0 {
		v.Bits %= g.below
	}
	g.made = append(g.made, guessed{input, v.Bits})
	if input.Sort().Array {
		return vm.Value{Array: vm.Filled(v)}
	}
	return v
}

// move returns the one that was last attempted.
func (g *guesses) move(thread int, step *vm.Step) flow.Move {
	m := flow.Move{Thread: thread, Edge: step.Edge}
	if len(g.made) > 0 {
		m.Guesses = term.Valuation{}
	}
	for _, made := range g.made {
		m.Guesses[made.input] = term.Value{Bits: made.bits}
	}
	return m
}
