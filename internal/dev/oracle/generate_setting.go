package oracle

import (
	"fmt"
	"slices"
)

// setting says what may be written at some point of a program.
type setting struct {
	process *process
	// variables can be read and assigned, arguments only read, and choosers read only where stars may stand.
	variables, arguments, choosers []*variable
	// others may be broadcast to or counted, and bracketed may be read as [v] right here.
	others, bracketed []*variable
	// counters are self and the variables of the enclosing for, forall and exists.
	counters                  []string
	stars, counts, at, primes bool
	// careful rules out failures, whatever the mix.
	careful                                bool
	inInvariant, inLoop, inAtomic, inMacro bool
}

func (g *generator) inside(p *process) setting {
	where := setting{process: p, variables: slices.Concat(g.shared, g.locals, p.locals), others: g.allLocals(), stars: g.uses.stars}
	if p.multiplicity == numbered && !g.oneIn(5) {
		where.counters = []string{"self"}
	}
	return where
}

func (where setting) readable() []*variable {
	if where.stars {
		return slices.Concat(where.variables, where.arguments, where.choosers)
	}
	return slices.Concat(where.variables, where.arguments)
}

// withCounter declares one more. Macros use the same names as their callers, so that capture would show.
func (where setting) withCounter() (setting, string) {
	counter := fmt.Sprint("j", len(where.counters))
	where.counters = append(slices.Clip(where.counters), counter)
	return where, counter
}
