package cells

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
)

// Limits on the predicates that a proof starts with.
const (
	maxPredicates    = 80
	maxPredicateSize = 14
	// maxSeedSize keeps the many conditions of a table out of them.
	maxSeedSize = 60
)

// guesser collects predicates for a narrowed graph.
type guesser struct {
	*draft
	found    []*term.Term
	values   map[*term.Term][]*term.Term // that are assigned to each variable
	tests    []*term.Term
	asserted map[*term.Term]bool // those of the tests that failures make
}

// predicates returns what the steps ask about the prophecies, the ghosts and null pointers, followed back through
// the assignments. Where that ends at a counter, it adds whether the counter has passed the prophecy, which it then
// hands out only once, and whether it will get that far.
func (d *draft) predicates() []*term.Term {
	g := guesser{draft: d, values: map[*term.Term][]*term.Term{}, asserted: map[*term.Term]bool{}}
	for _, e := range d.Edges() {
		g.noteStep(e)
	}
	for _, atom := range g.tests {
		if d.prophetic(atom) && len(d.VarsOf(atom)) > 1 {
			g.add(atom)
		}
	}
	for _, atom := range g.tests {
		if d.prophetic(atom) && (d.testsSite(atom) || atom.Op() == term.OpEq) || g.testsNull(atom) || g.testsObject(atom) || d.ghostly(atom) && !g.comparesData(atom) {
			g.add(atom)
		}
	}
	for i := 0; i < len(g.found); i++ {
		g.followSign(g.found[i])
		g.followBack(g.found[i])
		g.followEquations(g.found[i])
	}
	return g.found
}

func (g *guesser) noteStep(e *flow.Edge) {
	small := slices.DeleteFunc(e.Terms(), func(t *term.Term) bool { return t.Size() > maxSeedSize })
	for _, atom := range term.Atoms(small...) {
		g.asserted[atom] = g.asserted[atom] || e.Fails()
		if !slices.Contains(g.tests, atom) {
			g.tests = append(g.tests, atom)
		}
	}
	for _, a := range e.Assigns {
		for _, value := range leaves(a.Value) {
			if !slices.Contains(g.values[a.Var], value) {
				g.values[a.Var] = append(g.values[a.Var], value)
			}
		}
	}
}

// comparesData reports whether a condition only steers by the contents of a cell and of a variable, as the search for a key does.
func (g *guesser) comparesData(atom *term.Term) bool {
	return !g.asserted[atom] && slices.ContainsFunc(g.VarsOf(atom), func(v *term.Term) bool { return !g.ghosts[v] })
}

func (g *guesser) add(condition *term.Term) {
	for _, atom := range term.Atoms(condition) {
		open := slices.ContainsFunc(g.VarsOf(atom), func(v *term.Term) bool { return g.Var(v) == nil })
		if len(g.found) < maxPredicates && atom.Size() <= maxPredicateSize && !open && len(term.Atoms(atom)) == 1 && !slices.Contains(g.found, atom) {
			g.found = append(g.found, atom)
		}
	}
}

func (g *guesser) followBack(atom *term.Term) {
	for _, v := range g.VarsOf(atom) {
		for _, value := range g.values[v] {
			switch {
			case g.isProphecy(v) || value == v:
			case len(g.VarsOf(atom)) > 1 && !g.prophetic(atom) && (!g.IsLocal(v) || !g.IsLocal(value)):
			case !slices.Contains(g.VarsOf(value), v):
				// A constant gives a predicate for each, where a few bounds do.
				if earlier := term.Substitute(atom, map[*term.Term]*term.Term{v: value}); !value.IsConst() && !g.drifts(earlier) {
					g.add(earlier)
				}
			case term.Sub(value, v).IsConst():
				g.addPassing(atom, v)
			}
		}
	}
}

// drifts reports whether two predicates already compare what a condition does, but for a constant.
func (g *guesser) drifts(condition *term.Term) bool {
	atom, _ := term.Literal(condition)
	alike := 0
	for _, other := range g.found {
		if other.Op() == atom.Op() && slices.Equal(g.VarsOf(other), g.VarsOf(atom)) {
			alike++
		}
	}
	return alike >= 2
}

// addPassing is for an equation between a prophecy and a counter.
func (g *guesser) addPassing(equation, counter *term.Term) {
	subject, chosen := g.equated(equation)
	if subject != counter || g.isContainer(chosen) {
		return
	}
	less := term.Ult
	if counter.Signed() {
		less = term.Slt
	}
	chosen, offset := splitOffset(chosen)
	g.add(term.Eq(counter, chosen))
	g.add(less(counter, chosen))
	g.add(less(chosen, term.Const(chosen.Width(), 0))) // the first round may have been merged with what comes before the loop
	starts := slices.Clone(g.values[counter])
	if g.Entry.Live(g.Var(counter)) {
		starts = append(starts, g.Var(counter).Init)
	}
	for _, start := range starts {
		if !slices.Contains(g.VarsOf(start), counter) && start.Width() == chosen.Width() && !g.prophetic(start) {
			first := term.Sub(start, term.Const(start.Width(), uint64(offset)))
			g.add(less(chosen, first))
			g.add(term.Eq(chosen, first))
		}
	}
	for _, test := range g.tests {
		for side, t := range test.Args() {
			if (test.Op() == term.OpUlt || test.Op() == term.OpSlt) && t.Sort() == counter.Sort() && term.Sub(t, counter).IsConst() && !g.prophetic(test) {
				operands := slices.Clone(test.Args())
				for _, operands[side] = range []*term.Term{chosen, counter} {
					g.add(test.With(operands...))
				}
			}
		}
	}
}

// followSign adds the test of an index that is kept, if a negative one means that there is none.
func (g *guesser) followSign(equation *term.Term) {
	if index, _ := g.equated(equation); index != nil {
		if negative := term.Slt(index, term.Const(index.Width(), 0)); slices.Contains(g.tests, negative) {
			g.add(negative)
		}
	}
}

// followEquations passes x == k on to what x is compared with.
func (g *guesser) followEquations(equation *term.Term) {
	chosen, subject := term.Isolate(equation, g.isProphecy)
	if subject == nil || subject.IsConst() {
		return
	}
	for _, test := range g.tests {
		if test.Op() == term.OpEq && len(g.VarsOf(test)) == 2 && !g.prophetic(test) && slices.Contains(test.Args(), subject) {
			g.add(term.Substitute(test, map[*term.Term]*term.Term{subject: chosen}))
		}
	}
}
