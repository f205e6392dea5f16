package cells

import (
	"fmt"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
)

// narrow turns the draft into the graph for the failures of a family, or for those without a witness.
func (d *draft) narrow(focus *family) {
	s := splitter{draft: d, bounds: d.Bounds(), refuted: map[*term.Term]bool{}}
	if focus != nil {
		d.choose(focus)
	}
	d.forgetIndices()
	d.demandWitnesses(focus)
	d.forgetData()
	if d.contained[focus] {
		d.chooseContainers(d.subjects[0])
	}
	d.into = edgesInto(d.Graph)
	for _, chosen := range d.subjects {
		d.placeRelatives(chosen.family)
	}
	for _, chosen := range d.subjects {
		d.countHolders(chosen)
	}
	d.assumeNoStrays()
	for _, chosen := range d.subjects {
		d.forgetAllocators(chosen)
	}
	d.forgetThreadCounter()
	d.forgetLoopBounds()
	cells := d.declareCells()
	for _, l := range d.Locations {
		var out []*flow.Edge
		for _, e := range l.Out {
			out = append(out, s.cases(d.withCells(e, cells))...)
		}
		l.Out = out
	}
	d.dropIdlePauses()
	d.startWithProphecies(cells)
	d.Reduce(d.solver)
	d.separateProphecies()
}

// model returns the array whose cells those of a ghost go with, or else the array itself.
func (d *draft) model(array *term.Term) *term.Term {
	if i := slices.IndexFunc(d.traced, func(t *tracedArray) bool { return t.record == array || t.locks == array }); i >= 0 {
		return d.traced[i].Term
	}
	return array
}

// position returns the index at which an array is kept, or nil.
func (d *draft) position(array *term.Term) *term.Term {
	array = d.model(array)
	position := d.positions[d.families.of[indicesOf(array)]]
	if position == nil {
		return nil
	}
	return term.Resize(position, array.Sort().IndexWidth(), false)
}

// isKept returns the condition that an index is that of the cell which an array is cut down to.
func (d *draft) isKept(array, index *term.Term) *term.Term {
	return term.Eq(index, d.position(array))
}

// scalars has the variables that stand for the arrays with a position.
type scalars map[*term.Term]*term.Term

func (d *draft) declareCells() scalars {
	cells := scalars{}
	for _, v := range d.Vars {
		if v.Term.Sort().Array && d.position(v.Term) != nil {
			cell := term.Var(v.Term.Name()+"[]", term.Bits(v.Term.Width()), v.Term.Signed())
			d.Declare(flow.Var{Term: cell, Init: term.Const(cell.Width(), 0), Shared: v.Shared})
			cells[v.Term], d.ghosts[cell] = cell, true
		}
	}
	return cells
}

// inputs makes the inputs of one step.
type inputs int

func (n *inputs) fresh(width int) *term.Term {
	*n++
	return term.Var(fmt.Sprintf("any#%d", *n), term.Bits(width), true)
}

// cellAfter returns the value of an array's cell after some writes.
func (d *draft) cellAfter(array, cell *term.Term, writes []write, made *inputs) *term.Term {
	for _, w := range writes {
		if w.index != nil {
			w.when = term.And(w.when, d.isKept(array, w.index))
		}
		if w.element == nil {
			w.element = made.fresh(array.Width())
		}
		cell = term.Ite(w.when, w.element, cell)
	}
	return cell
}

// withCells returns a step that has no arrays.
func (d *draft) withCells(e *flow.Edge, cells scalars) *flow.Edge {
	made, scalar := inputs(0), *e
	scalar.Assigns = slices.DeleteFunc(slices.Clone(e.Assigns), func(a ir.Assign) bool { return a.Var.Sort().Array })
	for _, a := range e.Assigns {
		if cell := cells[a.Var]; cell != nil {
			assign(&scalar, cell, d.cellAfter(a.Var, cell, writesTo(d.Graph, e, a.Var), &made))
		}
	}
	var rewrite func(*term.Term) *term.Term
	rewrite = term.Rewriter(func(t *term.Term) *term.Term {
		switch {
		case t.Op() != term.OpSelect:
			return nil
		case cells[t.Arg(0)] == nil:
			return made.fresh(t.Width())
		}
		return term.Ite(rewrite(d.isKept(t.Arg(0), t.Arg(1))), cells[t.Arg(0)], made.fresh(t.Width()))
	})
	return scalar.Rewritten(rewrite)
}

// startWithProphecies puts a step before all others, in which they and the cells get their values.
func (d *draft) startWithProphecies(cells scalars) {
	if d.Replicated { // the first thread then starts the others, as many as it likes, and joins in
		starter := new(flow.Location)
		starter.Out = []*flow.Edge{{From: starter, To: starter, Child: d.Entry}, {From: starter, To: d.Entry}}
		d.Entry, d.Replicated = starter, false
	}
	var made inputs
	start, filled := new(flow.Location), new(flow.Location)
	choose, fill := &flow.Edge{From: start, To: filled}, &flow.Edge{From: filled, To: d.Entry}
	for _, k := range d.prophecies {
		value := made.fresh(k.Width())
		assign(choose, k, value)
		if d.isAddress(k) {
			demand(choose, term.NonZero(value))
		}
	}
	for _, v := range d.Vars {
		if cell := cells[v.Term]; cell != nil {
			assign(fill, cell, d.cellAfter(v.Term, cell, initialWrites(v), &made))
		}
	}
	start.Out, filled.Out, d.Entry = []*flow.Edge{choose}, []*flow.Edge{fill}, start
}

// separateProphecies takes them out of the first steps again, into which they have been merged.
// What those steps compute from them is then plain to see.
func (d *draft) separateProphecies() {
	var choices []ir.Assign
	for _, k := range d.prophecies {
		choices = append(choices, ir.Assign{Var: k, Value: k.Renamed("any#" + k.Name())})
		for _, e := range d.Entry.Out {
			value := valueAfter(e, k)
			assign(e, k, k)
			if value.Op() == term.OpVar && d.Var(value) == nil {
				*e = *e.Rewritten(func(t *term.Term) *term.Term { return term.Substitute(t, map[*term.Term]*term.Term{value: k}) })
			} else {
				demand(e, term.Eq(value, k))
			}
		}
	}
	d.StartWith(choices)
}
