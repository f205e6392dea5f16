package races

import (
	"maps"
	"slices"

	"bboom/cabs/internal/logic/term"
)

// maxTermSize keeps what is known of a long computation small.
const maxTermSize = 64

// knowledge is what certainly holds for a thread: that variables equal terms, that conditions are true or false, and that it has locks.
type knowledge struct {
	values map[*term.Term]*term.Term // no value mentions its own variable
	facts  map[*term.Term]*term.Term // True or False, by atom
	held   []holding
	// cases has the conditions on which the atomic section at hand was split.
	cases   []*term.Term
	choices choices
}

func (k *knowledge) clone() *knowledge {
	return &knowledge{maps.Clone(k.values), maps.Clone(k.facts), slices.Clone(k.held), slices.Clone(k.cases), maps.Clone(k.choices)}
}

// simplify returns an equal term, in the oldest variables that are known.
func (k *knowledge) simplify(t *term.Term) *term.Term {
	return term.Substitute(term.Substitute(t, k.values), k.facts)
}

// refutes reports whether a condition is false. Unlike simplify it uses the equations among the facts, which would give one lock two names.
func (k *knowledge) refutes(cond *term.Term) bool {
	pinned := map[*term.Term]*term.Term{}
	for atom, truth := range k.facts {
		if truth == term.True && atom.Op() == term.OpEq && atom.Arg(1).IsConst() {
			pinned[atom.Arg(0)] = atom.Arg(1)
		}
	}
	return term.Substitute(k.simplify(cond), pinned) == term.False
}

// settles returns True or False if the facts, or the intervals that they give, decide a simplified atom. Otherwise it returns nil.
func (k *knowledge) settles(atom *term.Term) *term.Term {
	if k.refutes(atom) {
		return term.False
	}
	bounds := term.NewBounds(term.AnyValue)
	for _, c := range k.conditions() {
		if !bounds.Assume(c) {
			return nil
		}
	}
	return bounds.Decide(atom)
}

// assume adds a condition, and reports whether it may hold.
func (k *knowledge) assume(cond *term.Term) bool {
	if cond == term.True {
		return true
	}
	if k.refutes(cond) {
		return false
	}
	simple := k.simplify(cond)
	for _, c := range slices.Concat(term.Conjuncts(cond), term.Conjuncts(simple)) {
		if c != term.True && c.Size() <= maxTermSize {
			k.learn(term.Literal(c))
		}
	}
	return true
}

func (k *knowledge) learn(atom *term.Term, holds bool) {
	k.facts[atom] = term.Truth(holds)
	// A copy outlasts what it was read from.
	for v, value := range k.values {
		if !value.IsConst() && slices.Contains(atom.Args(), value) {
			if copied, same := term.Literal(term.Substitute(atom, map[*term.Term]*term.Term{value: v})); !copied.IsConst() {
				k.facts[copied] = term.Truth(holds == same)
			}
		}
	}
}

// forget drops all that mentions a variable which may have changed.
func (k *knowledge) forget(mentionsChanged func(*term.Term) bool) {
	maps.DeleteFunc(k.values, func(v, value *term.Term) bool { return mentionsChanged(v) || mentionsChanged(value) })
	maps.DeleteFunc(k.facts, func(atom, _ *term.Term) bool { return mentionsChanged(atom) })
	k.held = slices.DeleteFunc(k.held, func(h holding) bool { return h.index != nil && mentionsChanged(h.index) })
}

// alike reports whether two states of knowledge are merged where they meet. Keeping the others apart lets a later test tell whether a lock was taken.
func (k *knowledge) alike(other *knowledge) bool {
	return slices.Equal(k.cases, other.cases) && maps.Equal(k.choices, other.choices) && len(k.held) == len(other.held) &&
		!slices.ContainsFunc(k.held, func(h holding) bool { return !slices.Contains(other.held, h) })
}

// meet keeps what another state knows too, and reports whether anything was lost.
func (k *knowledge) meet(other *knowledge) bool {
	old := k.clone()
	maps.DeleteFunc(k.values, func(v, value *term.Term) bool { return !other.equates(v, value) })
	maps.DeleteFunc(k.facts, func(atom, truth *term.Term) bool { return !other.decides(atom, truth) })
	k.held = slices.DeleteFunc(k.held, func(h holding) bool { return !slices.Contains(other.held, h) })
	if k.constants() == old.constants() {
		return len(k.values)+len(k.facts)+len(k.held) < len(old.values)+len(old.facts)+len(old.held)
	}
	// The constants of a loop's first round have hidden what holds in all. They only get fewer, so this comes to an end.
	for v, value := range other.values {
		if k.values[v] == nil && !value.IsConst() && old.equates(v, value) {
			k.values[v] = value
		}
	}
	for atom, truth := range other.facts {
		if old.decides(atom, truth) {
			k.facts[atom] = truth
		}
	}
	return true
}

func (k *knowledge) equates(v, value *term.Term) bool {
	return k.values[v] == value || k.values[v] != nil && k.values[v] == k.simplify(value)
}

func (k *knowledge) decides(atom, truth *term.Term) bool {
	return k.facts[atom] == truth || k.simplify(atom) == truth
}

func (k *knowledge) constants() (count int) {
	for _, value := range k.values {
		if value.IsConst() {
			count++
		}
	}
	return count
}
