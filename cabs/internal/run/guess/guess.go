// Package guess makes up the inputs of random runs.
package guess

import (
	"math/rand/v2"
	"slices"

	"bboom/cabs/internal/logic/term"
)

// Guesser favours small numbers, and the constants of a program with their neighbours: the inputs that make a difference.
type Guesser struct {
	random    *rand.Rand
	constants []uint64
}

// New returns a Guesser for a program that reads the given terms.
func New(random *rand.Rand, terms []*term.Term) Guesser {
	constants := []uint64{0, 1, 2, ^uint64(0)}
	term.Walk(func(t *term.Term) bool {
		if t.IsConst() {
			constants = append(constants, t.Uint()-1, t.Uint(), t.Uint()+1)
		}
		return true
	}, terms...)
	slices.Sort(constants)
	return Guesser{random, slices.Compact(constants)}
}

// Value returns a value for an input.
func (g Guesser) Value(input *term.Term) term.Value {
	const small = 8
	bits := g.random.Uint64()
	switch bits % 3 {
	case 0:
		bits = g.constants[g.random.IntN(len(g.constants))]
	case 1:
		bits = bits >> 32 % small
	}
	return term.Value{Bits: bits & term.Mask(max(1, input.Width()))}
}
