package flow

import (
	"slices"

	"bboom/cabs/internal/logic/term"
)

// Components groups conditions that share variables, directly or through others.
func (g *Graph) Components(conditions []*term.Term) [][]*term.Term {
	return components(g.VarsOf, conditions)
}

// Topics groups conditions that share subjects. Unlike components, they may bear on each other.
// In a derived graph, whose steps are split by which variables are equal, each such equation stands alone.
func (g *Graph) Topics(conditions []*term.Term) (topics [][]*term.Term) {
	computes := func(c *term.Term) bool {
		atom, _ := term.Literal(c)
		return atom.Op() != term.OpEq || atom.Size() > 3
	}
	for _, group := range components(g.Subjects, conditions) {
		if g.derived && !slices.ContainsFunc(group, computes) {
			topics = slices.AppendSeq(topics, slices.Chunk(group, 1))
		} else {
			topics = append(topics, group)
		}
	}
	return topics
}

// Subjects returns the variables of a term, without the prophecies unless it has no others.
func (g *Graph) Subjects(t *term.Term) []*term.Term {
	isProphecy := func(v *term.Term) bool { return g.Var(v) != nil && g.Var(v).Prophecy }
	if vars := g.VarsOf(t); slices.ContainsFunc(vars, isProphecy) {
		if others := slices.DeleteFunc(slices.Clone(vars), isProphecy); len(others) > 0 {
			return others
		}
	}
	return g.VarsOf(t)
}

// Connected returns the conditions that share variables with vars, directly or through each other, and the others.
func (g *Graph) Connected(vars, conditions []*term.Term) (near, far []*term.Term) {
	return connected(g.VarsOf, vars, conditions, nil)
}

func components(varsOf func(*term.Term) []*term.Term, conditions []*term.Term) (groups [][]*term.Term) {
	for rest := conditions; len(rest) > 0; {
		var group []*term.Term
		group, rest = connected(varsOf, varsOf(rest[0]), rest[1:], []*term.Term{rest[0]})
		groups = append(groups, group)
	}
	return groups
}

func connected(varsOf func(*term.Term) []*term.Term, vars, conditions, group []*term.Term) (near, far []*term.Term) {
	reached := make(map[*term.Term]bool, len(vars))
	for _, v := range vars {
		reached[v] = true
	}
	far = slices.Clone(conditions)
	for before := -1; before != len(group); {
		before = len(group)
		far = slices.DeleteFunc(far, func(c *term.Term) bool {
			if !slices.ContainsFunc(varsOf(c), func(v *term.Term) bool { return reached[v] }) {
				return false
			}
			group = append(group, c)
			for _, v := range varsOf(c) {
				reached[v] = true
			}
			return true
		})
	}
	return group, far
}
