package cells

import (
	"fmt"
	"slices"

	"bboom/cabs/internal/logic/term"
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

// placeJoins follows the chosen cell to the thread whose number it holds, so that a join says that this one has ended.
func (d *draft) placeJoins(from *family) {
	for _, array := range from.indexed {
		f := d.families.of[array]
		if f == nil || d.positions[f] != nil || !d.families.leadsToJoin(f, map[*family]bool{from: true}) {
			continue
		}
		first := d.prophesy(f, fmt.Sprintf("first#%d", len(d.prophecies)))
		for _, e := range d.Edges() {
			for _, w := range writesTo(d.Graph, e, array) {
				if w.index != nil && !w.blank {
					d.foretell(first, e, term.And(w.when, d.isKept(array, w.index)), d.families.key(f, w.element, array))
				}
			}
		}
		d.assumeNumbersDiffer(f)
		d.placeJoins(f)
	}
}

func (fs *families) leadsToJoin(f *family, seen map[*family]bool) bool {
	if f == nil || seen[f] {
		return false
	}
	seen[f] = true
	return slices.ContainsFunc(f.indexed, func(array *term.Term) bool { return array == fs.ended || fs.leadsToJoin(fs.of[array], seen) })
}

// assumeNumbersDiffer keeps the counter of threads from wrapping, which is what ir.Var.MarksEnded promises.
func (d *draft) assumeNumbersDiffer(f *family) {
	one := term.Const(term.IndexWidth, 1)
	for _, counter := range f.carriers {
		if v := d.Source.Var(counter); v == nil || v.Label != "" || v.Init != one || !slices.Contains(f.indexed, d.families.ended) {
			continue
		}
		for _, e := range d.Edges() {
			if next := valueAfter(e, counter); next == term.Add(counter, one) {
				demand(e, term.NonZero(next))
			}
		}
	}
}
