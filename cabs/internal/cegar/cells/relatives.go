package cells

import (
	"maps"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// placeRelatives finds positions for the arrays that the chosen cell leads to. Any position that stays the same is sound.
func (d *draft) placeRelatives(focus *family) {
	for _, f := range d.families.all {
		if d.positions[f] == nil && len(f.indexed) > 0 && focus.blocks == nil && f.blocks == nil {
			d.placeByFunction(f, focus)
		}
	}
	if d.families.ended != nil {
		d.placeJoins(focus)
	}
}

// placeByFunction keeps locks[k % 8] where the program has locks[i % 8] beside cells[i].
func (d *draft) placeByFunction(f, focus *family) {
	atChosen := term.Rewriter(func(t *term.Term) *term.Term {
		if d.families.of[t] == focus && !t.Sort().Array {
			return term.Resize(d.positions[focus], t.Width(), focus.signed)
		}
		return nil
	})
	for _, carrier := range f.carriers {
		if position := atChosen(carrier); slices.Equal(d.VarsOf(position), []*term.Term{d.positions[focus]}) {
			d.positions[f] = term.Resize(position, f.width(), f.signed)
			return
		}
	}
}

// forgetLoopBounds lets loops run any number of times, or refinement would count their rounds.
// It spares those that go by a position, and those whose counter a failure is about.
func (d *draft) forgetLoopBounds() {
	counters := map[*term.Term]bool{}
	for _, e := range d.Edges() {
		for _, a := range e.Assigns {
			if rest, step := splitOffset(a.Value); rest == a.Var && step != 0 && d.IsLocal(a.Var) && d.positions[d.families.of[a.Var]] == nil {
				counters[a.Var] = true
			}
		}
	}
	for _, e := range d.Edges() {
		if e.Fails() && !isRace(e) && e.Origin.Last().Violation != ir.Memory && !d.isClaim(e.Origin.Last()) {
			maps.DeleteFunc(counters, func(v *term.Term, _ bool) bool { return slices.Contains(term.Vars(e.Guard...), v) })
		}
	}
	for _, e := range d.Edges() {
		e.Guard = slices.DeleteFunc(slices.Clone(e.Guard), func(c *term.Term) bool {
			atom, _ := term.Literal(c)
			bounds := (atom.Op() == term.OpUlt || atom.Op() == term.OpSlt) && !e.Fails() && !d.prophetic(c)
			return bounds && slices.ContainsFunc(d.VarsOf(c), func(v *term.Term) bool { return counters[v] })
		})
	}
}
