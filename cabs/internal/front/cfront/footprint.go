package cfront

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// footprint is what a fragment does that another may notice.
type footprint struct {
	// uses has the variables that it reads or writes, and writes the latter.
	uses, writes map[*term.Term]bool
	// shares is whether other threads can see it, and controls whether it starts, ends or stops threads.
	shares, controls bool
	// fails is whether it has an assertion or a refusal, which one that stops for good could hide.
	fails, stops bool
	atomic       bool // one of its accesses is
}

func (l *lowerer) footprintOf(f *fragment) footprint {
	p := footprint{uses: map[*term.Term]bool{}, writes: map[*term.Term]bool{}, stops: f.calls}
	var terms []*term.Term
	for n := range f.nodes {
		terms = append(terms, n.Terms()...)
		for _, a := range n.Assigns {
			terms, p.writes[a.Var] = append(terms, a.Var), true
		}
		note := l.notes[n]
		p.shares = p.shares || len(n.Accesses) > 0
		p.atomic = p.atomic || slices.ContainsFunc(n.Accesses, func(a ir.Access) bool { return a.Atomic })
		p.fails = p.fails || n.Kind == ir.Assert || note.refusal != nil
		p.stops = p.stops || n.Kind == ir.AtomicBegin // a wait is in a section
		p.controls = p.controls || n.Kind == ir.Spawn || n.Kind == ir.End || note.section || note.pending && n.Next == nil
		for _, next := range n.Next {
			p.controls = p.controls || !f.nodes[next] // a jump out of a statement expression
		}
	}
	for _, v := range term.Vars(terms...) {
		if c := l.memory.CellOf(v); c != nil {
			p.uses[v], p.shares = true, p.shares || c.Object.Shared() && !c.Object.ReadOnly
		}
	}
	return p
}

// disturbs reports whether it matters to another fragment when this one runs, given whether other threads run in between.
func (p footprint) disturbs(other footprint, preempted bool) bool {
	if p.controls || p.stops && other.fails || preempted && other.shares && (p.shares || p.stops) {
		return true
	}
	for v := range p.writes {
		if other.uses[v] {
			return true
		}
	}
	return false
}

// rivalsAmong returns the fragments whose order matters.
func (l *lowerer) rivalsAmong(fragments []*fragment) map[*fragment]bool {
	var ordered []*fragment
	calls := false
	for _, f := range fragments {
		if f.ordered {
			ordered, calls = append(ordered, f), calls || f.calls
		}
	}
	if len(ordered) < 2 {
		return nil
	}
	// Within one step, only a call lets other threads in.
	preempted := l.concurrent && (calls || !l.bracketed)
	prints := make([]footprint, len(ordered))
	for i, f := range ordered {
		prints[i] = l.footprintOf(f)
	}
	// Another thread can tell the order of plain accesses only by racing with one of them, which it can in any order.
	if l.options.Checks.Races && !slices.ContainsFunc(prints, func(p footprint) bool { return p.atomic || p.stops || p.controls }) {
		preempted = false
	}
	rivals := map[*fragment]bool{}
	for i, a := range ordered {
		for j, b := range ordered[:i] {
			if prints[i].disturbs(prints[j], preempted) || prints[j].disturbs(prints[i], preempted) {
				rivals[a], rivals[b] = true, true
			}
		}
	}
	return rivals
}
