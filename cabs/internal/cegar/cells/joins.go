package cells

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
)

// A join waits for a cell of an array that threads mark as they end, at a number that it reads from a handle. If the
// handle is in the chosen cell, a second prophecy names that number, and so one thread, which has ended after the join.

// placeJoins follows the chosen cell to the thread whose number it holds, so that a join says that this one has ended.
func (d *draft) placeJoins(from *family) {
	for _, array := range from.indexed {
		f := d.families.of[array]
		if f == nil || d.positions[f] != nil || !d.families.leadsToJoin(f, map[*family]bool{from: true}) {
			continue
		}
		first := d.prophesy(f, "first")
		for _, e := range d.Edges() {
			for _, w := range writesTo(d.Graph, e, array) {
				if w.index != nil && !w.blank {
					d.foretell(first, e, term.And(w.when, d.isKept(array, w.index)), d.families.key(f, w.element, array))
				}
			}
		}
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

// birth makes a witness of the cell in which a thread's handle was put, so that main has joined it once it is past that.
// The thread is the one that fails, or the one that main races with.
func (f witnessFinder) birth(failure *flow.Edge) (w witness) {
	for _, e := range f.graph.Edges() {
		for _, a := range e.Assigns {
			if !a.Var.Sort().Array || !f.leadsToJoin(f.of[a.Var], map[*family]bool{}) || w.family != nil && w.family != f.of[indicesOf(a.Var)] {
				continue
			}
			if writes := writesTo(f.graph, e, a.Var); len(writes) > 0 && writes[len(writes)-1].index != nil && !writes[len(writes)-1].blank {
				w.family = f.of[indicesOf(a.Var)]
				w.anchors = append(w.anchors, anchor{e, term.Resize(writes[len(writes)-1].index, w.family.width(), false)})
			}
		}
	}
	w.byBirth, w.ofPaused = true, isRace(failure) && f.mains[failure.From]
	return w
}

// mainsLocations returns where the first thread can take a step.
func mainsLocations(g *flow.Graph) map[*flow.Location]bool {
	mains := map[*flow.Location]bool{}
	for _, e := range g.Entry.Ahead() {
		mains[e.From] = true
	}
	return mains
}

// forgetData is for failures that only joins, locks and flags are to rule out.
// It lets threads take their steps whatever else has been computed, which leaves few states.
func (d *draft) forgetData() {
	if slices.ContainsFunc(d.Edges(), func(e *flow.Edge) bool { return e.Fails() && !d.witnessOf[e].byBirth }) {
		return
	}
	mains, record, theirs := mainsLocations(d.Graph), d.pauseRecord(), map[*term.Term]bool{}
	for _, e := range d.Edges() {
		for _, a := range e.Assigns {
			theirs[a.Var] = theirs[a.Var] || !mains[e.From] && !a.Value.IsConst() && a.Var != d.families.ended && !slices.Contains(record, a.Var) && !d.ghosts[a.Var]
		}
	}
	for _, e := range d.Edges() {
		e.Guard = slices.DeleteFunc(slices.Clone(e.Guard), func(c *term.Term) bool {
			return (!e.Fails() || isRace(e)) && slices.ContainsFunc(d.VarsOf(c), func(v *term.Term) bool { return theirs[v] })
		})
	}
}
