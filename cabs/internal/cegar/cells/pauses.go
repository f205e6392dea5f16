package cells

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
)

// dropIdlePauses lets a thread that pauses for a race record its access only if a failure that is left can use that.
// Pauses at other cells would multiply the shared states for nothing.
//
// The record is written once. A run in which it has not been is then as good as one with an idle record, as
// every failure that the idle record allows is also allowed by the empty one.
func (d *draft) dropIdlePauses() {
	record := d.pauseRecord()
	empty := map[*term.Term]*term.Term{}
	for _, v := range record {
		empty[v] = d.Var(v).Init
	}
	recorded := func(v *term.Term) bool { return empty[v] != nil }
	foreign := func(v *term.Term) bool { return !recorded(v) && !d.isProphecy(v) }
	var wanted []*term.Term
	for _, e := range d.Edges() {
		asked := slices.DeleteFunc(slices.Clone(e.Guard), func(c *term.Term) bool { return !slices.ContainsFunc(d.VarsOf(c), recorded) })
		if e.Fails() && term.Substitute(term.And(asked...), empty) != term.True {
			wanted = append(wanted, term.And(slices.DeleteFunc(asked, func(c *term.Term) bool { return slices.ContainsFunc(d.VarsOf(c), foreign) })...))
		}
	}
	for _, e := range d.Edges() {
		if !pauses(e) {
			continue
		}
		useful, idle := e.Precondition()(term.Or(wanted...)), *e
		for _, v := range record {
			assign(&idle, v, v)
		}
		flow.Remove(e)
		e.From.Out = append(e.From.Out, slices.DeleteFunc([]*flow.Edge{e.Given(useful), idle.Given(term.Not(useful))}, func(e *flow.Edge) bool { return e == nil })...)
	}
}

func pauses(e *flow.Edge) bool {
	return !e.Fails() && e.Origin.Runs(func(n *ir.Node) bool { return n.Pauses })
}

// pauseRecord returns the variables that pauses write, if nothing but failures and the guards of pauses depends on them.
func (d *draft) pauseRecord() (record []*term.Term) {
	for _, n := range d.Source.Nodes {
		for _, a := range n.Assigns {
			if n.Pauses && d.Var(a.Var) != nil && !slices.Contains(record, a.Var) {
				record = append(record, a.Var)
			}
		}
	}
	recorded := func(t *term.Term) bool { return slices.Contains(record, t) }
	for _, e := range d.Edges() {
		written := slices.ContainsFunc(record, func(v *term.Term) bool { return valueAfter(e, v) != v })
		if !e.Fails() && !pauses(e) && (written || term.Contains(recorded, e.Terms()...)) {
			return nil
		}
	}
	return record
}

// forgetIndices takes any two accesses to an array in the chosen block to overlap, since it is whole blocks that threads hand on.
func (d *draft) forgetIndices() {
	record := d.pauseRecord()
	for _, e := range d.Edges() {
		w := d.witnessOf[e]
		if !isRace(e) || len(w.anchors) == 0 || w.family.blocks == nil {
			continue
		}
		e.Guard = slices.DeleteFunc(slices.Clone(e.Guard), func(c *term.Term) bool {
			recorded := func(v *term.Term) bool { return slices.Contains(record, v) }
			_, block := term.Isolate(c, recorded)
			return len(term.Atoms(c)) <= 2 && len(d.VarsOf(c)) > 1 && slices.ContainsFunc(d.VarsOf(c), recorded) && block != w.anchors[0].value
		})
	}
}

// keepAtPauses returns a shared ghost with the value that a local has in the thread that has paused.
func (d *draft) keepAtPauses(local *term.Term) *term.Term {
	kept := d.ghost("paused#"+local.Name(), local.Sort(), true)
	for _, e := range d.Edges() {
		if pauses(e) {
			assign(e, kept, valueAfter(e, local))
		}
	}
	return kept
}
