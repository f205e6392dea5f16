// Package circuit translates a template's expressions into BDDs. A number is a vector of them.
package circuit

import "bboom/bdd"

// Builder makes the functions and numbers of one manager.
type Builder struct{ *bdd.Manager }

// All returns the conjunction of some functions.
func (b Builder) All(parts []bdd.Func) bdd.Func { return fold(parts, b.And, bdd.True) }

// Any returns their disjunction.
func (b Builder) Any(parts []bdd.Func) bdd.Func { return fold(parts, b.Or, bdd.False) }

// CubeOf fixes some variables to their values in an assignment.
func (b Builder) CubeOf(vars []bdd.Var, values map[bdd.Var]bool) bdd.Func {
	return b.Cube(vars, func(v bdd.Var) bool { return values[v] })
}

// Equal says that each of some variables has the value of its partner.
func (b Builder) Equal(vars, partners []bdd.Var) bdd.Func {
	parts := make([]bdd.Func, len(vars))
	for i, v := range vars {
		parts[i] = b.Xor(b.Literal(v, true), b.Literal(partners[i], false))
	}
	return b.All(parts)
}

// Precede picks values, before and after a step, that lead from one of the states into the goal.
// The targets are all the variables that the step assigns, and the next copy of each is the variable below it.
func (b Builder) Precede(states, goal bdd.Func, targets []bdd.Var, relations ...bdd.Func) map[bdd.Var]bool {
	found := b.And(b.Rename(goal, b.NewRenaming(targets, Word{Bits: targets}.Shifted(1).Bits)), states)
	for _, relation := range relations {
		found = b.And(found, relation)
	}
	if found == bdd.False {
		panic("circuit: a reached state has no predecessor")
	}
	return b.Pick(found)
}

// fold combines functions as a balanced tree, which is near linear whatever their order.
func fold(parts []bdd.Func, combine func(f, g bdd.Func) bdd.Func, unit bdd.Func) bdd.Func {
	switch len(parts) {
	case 0:
		return unit
	case 1:
		return parts[0]
	}
	return combine(fold(parts[:len(parts)/2], combine, unit), fold(parts[len(parts)/2:], combine, unit))
}
