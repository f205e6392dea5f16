package census

import (
	"slices"

	"bboom/cabs/internal/logic/linear"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
)

// constantValues returns, in order, the values of each variable or array in which only constants are stored.
func constantValues(g *flow.Graph) map[*term.Term][]*term.Term {
	stored := map[*term.Term][]*term.Term{}
	for _, e := range g.Edges() {
		for _, a := range e.Assigns {
			stored[a.Var] = append(stored[a.Var], a.Value)
		}
	}
	constants := map[*term.Term][]*term.Term{}
	for _, v := range g.Vars {
		if values, only := leaves(v.Term, append(stored[v.Term], v.Init)); only {
			slices.SortFunc(values, func(a, b *term.Term) int {
				return linear.Number(a, v.Term.Signed()).Cmp(linear.Number(b, v.Term.Signed()))
			})
			constants[v.Term] = values
		}
	}
	return constants
}

// leaves returns the constants that values choose from, and whether the variable's old contents are the only other choice.
func leaves(variable *term.Term, values []*term.Term) (constants []*term.Term, only bool) {
	seen := map[*term.Term]bool{variable: true}
	for len(values) > 0 {
		t := values[0]
		values = values[1:]
		if seen[t] {
			continue
		}
		seen[t] = true
		switch t.Op() {
		case term.OpConst:
			constants = append(constants, t)
		case term.OpIte:
			values = append(values, t.Arg(1), t.Arg(2))
		case term.OpStore:
			values = append(values, t.Arg(0), t.Arg(2))
		case term.OpConstArray, term.OpSelect:
			values = append(values, t.Arg(0))
		default:
			return nil, false
		}
	}
	return constants, true
}
