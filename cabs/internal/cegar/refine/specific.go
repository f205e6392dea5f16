package refine

import (
	"slices"

	"bboom/cabs/internal/cegar/simulate"
	"bboom/cabs/internal/logic/term"
)

// specific is the last tier, which may differ for every path: the atoms of the weakest
// preconditions, and the values and differences that the variables have along the run.
func (r *Refiner) specific(run *simulate.Run, c causes) []*term.Term {
	cells := r.cells(run, c.vars)
	places := slices.Concat(scalars(c.vars), cells)
	var bounded, differences, unbounded ordered
	for i, state := range run.States[1:] {
		for thread := 0; thread < state.Threads() && r.solver.Err() == nil; thread++ {
			if thread != run.Path[i].Thread && len(run.Path[i].Edge.Assigns) == 0 {
				continue
			}
			values := make(map[*term.Term]*term.Term, len(places))
			for _, place := range places {
				values[place] = state.Value(thread, place)
				switch {
				case !values[place].IsConst():
				case len(r.survey.domains()[place]) > 0:
					bounded.add(term.Eq(place, values[place]))
				default:
					unbounded.add(term.Eq(place, values[place]))
				}
			}
			pairs(scalars(c.vars), func(x, y *term.Term) {
				if gap := term.Sub(values[x], values[y]); gap.IsConst() && !r.survey.flags[x] && !r.survey.flags[y] {
					differences.add(term.Eq(x, term.Add(y, gap)))
				}
			})
		}
	}
	// No one kind may crowd out the others.
	some := func(terms []*term.Term) []*term.Term { return terms[:min(len(terms), maxTier/3)] }
	return slices.Concat(some(bounded.terms), some(c.atoms), some(atEach(cells, c.atoms)), some(unbounded.terms), some(differences.terms))
}

// maxCells is the length up to which all the elements of an array are candidates.
const maxCells = 64

// cells returns elements of the relevant arrays: those that the run writes at known indices, and all of a short one.
func (r *Refiner) cells(run *simulate.Run, vars []*term.Term) []*term.Term {
	var cells ordered
	for i, m := range run.Path {
		for _, a := range m.Edge.Assigns {
			if !slices.Contains(vars, a.Var) {
				continue
			}
			for value := a.Value; value.Op() == term.OpStore; value = value.Arg(0) {
				if index := run.States[i].Value(m.Thread, value.Arg(1)); index.IsConst() {
					cells.add(term.Select(a.Var, index))
				}
			}
		}
	}
	for _, array := range vars {
		if v := r.graph.Source.Var(array); v != nil && array.Sort().Array {
			length := uint64(1)
			for _, extent := range v.Extents {
				length = min(length*min(extent, maxCells+1), maxCells+1)
			}
			for i := uint64(0); i < length && length <= maxCells; i++ {
				cells.add(term.Select(array, term.IndexInto(array, i)))
			}
		}
	}
	return cells.terms
}

// atEach restates what atoms say of a[i] for each of the cells, which stands in for a quantifier over a small array.
func atEach(cells, atoms []*term.Term) []*term.Term {
	var instances ordered
	for _, atom := range atoms {
		term.Walk(func(read *term.Term) bool {
			for _, cell := range cells {
				if read.Op() == term.OpSelect && read.Arg(0) == cell.Arg(0) && !read.Arg(1).IsConst() {
					instances.add(term.Substitute(atom, map[*term.Term]*term.Term{read: cell, read.Arg(1): cell.Arg(1)}))
				}
			}
			return true
		}, atom)
	}
	return instances.terms
}
