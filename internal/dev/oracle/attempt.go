package oracle

import (
	"iter"

	"bboom/internal/base/report"
)

// attempt is one way to settle the choices of a statement. The interpreter is deterministic but for choose,
// and runs again for each sequence of answers.
type attempt struct {
	*world
	choices []choice
	used    int
	// failure is the first that happened. What is computed after it means nothing.
	failure report.Violation
}

type choice struct{ taken, last value }

// attempts yields an attempt for as long as the earlier ones have left a choice untried.
func (w *world) attempts() iter.Seq[*attempt] {
	return func(yield func(*attempt) bool) {
		a := &attempt{world: w}
		for yield(a) && a.advance() {
			a.used, a.failure = 0, ""
		}
	}
}

func (a *attempt) advance() bool {
	for last := len(a.choices) - 1; last >= 0; last-- {
		if c := &a.choices[last]; c.taken < c.last {
			c.taken++
			a.choices = a.choices[:last+1]
			return true
		}
	}
	return false
}

func (a *attempt) choose(first, last value) value {
	if a.used == len(a.choices) {
		a.choices = append(a.choices, choice{first, last})
	}
	a.used++
	return a.choices[a.used-1].taken
}

// require notes a failure unless ok, and returns ok.
func (a *attempt) require(ok bool, otherwise report.Violation) bool {
	if !ok && a.failure == "" {
		a.failure = otherwise
	}
	return ok
}
