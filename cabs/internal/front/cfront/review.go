package cfront

import (
	"slices"
	"sync"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/usage"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// Blocks get the cheapest of these forms that is exact. Each starts with the first, and is moved on when the graph
// of a settled pass shows that it must be.
//
//  1. A local variable, if a thread needs only its latest block, and is done with any that it hands to a child.
//  2. A shared variable, if the site runs once.
//  3. Arrays over the blocks, which are local if no two threads ever need the same block.
//
// A declared local that other threads can reach is a shared variable if its thread starts only once, and otherwise
// has the last form. That one also tells a local from its earlier lives, where --check memory needs it.

// review adjusts the forms to what a pass has found.
func (l *lowerer) review(entry *ir.Node, settled bool) {
	graph := sync.OnceValue(func() *usage.Graph {
		return usage.Survey(entry, usage.Notes{Used: func(n *ir.Node) *term.Term { return l.notes[n].uses }, Initial: l.startOf})
	})
	for _, s := range l.allSites {
		if !s.varies && (s.size == nil || settled) {
			l.reviewSize(graph(), s)
		}
		l.follow(s)
	}
	if !settled || l.stale {
		return
	}
	for _, s := range l.allSites {
		l.reviewReach(graph(), s)
		l.reviewPuns(s)
		l.follow(s)
	}
	if locals := slices.DeleteFunc(slices.Clone(l.variables), func(v *variable) bool { return !l.mayMultiply(v) }); len(locals) > 0 {
		l.reviewLocals(graph(), locals)
	}
}

func (l *lowerer) reviewLocals(g *usage.Graph, locals []*variable) {
	births := map[*variable][]*ir.Node{}
	for _, n := range g.Nodes {
		if v := l.notes[n].begins; v != nil {
			births[v] = append(births[v], n)
		}
	}
	for _, v := range locals {
		if l.needsBlocks(g, v, births[v]) {
			l.multiply(v)
		}
	}
}

func (l *lowerer) startOf(variable *term.Term) *term.Term {
	if c := l.memory.CellOf(variable); c != nil && c.Object.Storage != alias.Automatic && c.Object.Storage != alias.Heap {
		return c.Var.Init
	}
	return nil
}

func (l *lowerer) runsOnce(g *usage.Graph, nodes ...*ir.Node) bool {
	return l.options.Entry == "" && g.Once(nodes...)
}

func (l *lowerer) reviewSize(g *usage.Graph, s *site) {
	if len(g.Assigning(s.requested)) == 0 {
		return
	}
	size := g.Constant(s.requested)
	s.varies = size == nil || s.size != nil && size != s.size
	s.size = size
	if s.varies {
		s.size = nil
	}
}

func (l *lowerer) reviewReach(g *usage.Graph, s *site) {
	if !s.tested && !s.onStack && g.Tested(s.latest) {
		l.uses(&s.tested)
	}
	var reach usage.Reach
	if !s.object.Shared() {
		reach = g.Reach(s.latest)
	}
	if reach.Splits {
		l.memory.Share(s.object)
	}
	s.several = s.several || reach.Overlaps || s.object.Shared() && !l.runsOnce(g, g.Assigning(s.latest)...)
}

// mayMultiply reports whether a declared variable has one block so far, and could need several.
func (l *lowerer) mayMultiply(v *variable) bool {
	switch o := v.object; {
	case o.Address == 0 || o.Many() || v.refusal != nil:
		return false
	case o.Storage == alias.ThreadLocal:
		return o.Shared() && l.concurrent
	default:
		return o.Storage == alias.Automatic && (l.options.Checks.Memory || o.Shared() && !o.Owner.Main)
	}
}

func (l *lowerer) needsBlocks(g *usage.Graph, v *variable, births []*ir.Node) bool {
	o := v.object
	switch {
	case o.Storage == alias.ThreadLocal, o.Shared() && !l.runsOnce(g, l.threadEntries[o.Owner]):
		return true
	case len(births) == 0 || g.Once(births...):
		return false
	}
	return o.Shared() || l.isRemembered(g, o, births)
}

// isRemembered reports whether a pointer to a private local may still be needed when the local begins anew.
func (l *lowerer) isRemembered(g *usage.Graph, o *alias.Object, births []*ir.Node) bool {
	for _, holder := range l.memory.Objects() {
		for _, c := range holder.Cells {
			points := slices.ContainsFunc(c.Holds().Targets(), func(t alias.Target) bool { return t.Object == o })
			if points && slices.ContainsFunc(births, func(n *ir.Node) bool { return g.Live(c.Var.Term, n) }) {
				return true
			}
		}
	}
	return false
}

// multiply gives a declared variable a block for each of its lives.
func (l *lowerer) multiply(v *variable) {
	o := v.object
	l.stale = true
	l.postponeRefusal(v, func() {
		if v.scope == nil && o.Storage == alias.Automatic {
			l.refuse("the address of %s reaches another thread, which is not supported for a copy or a temporary", v.name)
		}
		layout := alias.Layout{Head: o.Size}
		if o.Block != nil {
			layout = o.Block.Layout
		}
		layout.Several = true
		for _, c := range o.Cells {
			v.initial = append(v.initial, c.Var.Init)
		}
		v.latest = l.word(o.Name + "$address")
		l.reshape(o, layout)
		o.Block.Own = v.latest
	})
}
