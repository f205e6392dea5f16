package cfront

import (
	"fmt"
	"slices"

	"bboom/cabs/internal/program/ir"
)

// maxAtomicDepth bounds nested atomic sections, whose depth is counted in the graph.
const maxAtomicDepth = 16

// flattener copies the reachable graph, without labels and nested atomic sections.
type flattener struct {
	*lowerer
	copies   map[nested]*ir.Node
	queue    []nested
	warned   map[string]bool
	warnings []string
	checked  map[ir.Place]bool
}

// nested is a node within some atomic sections.
type nested struct {
	node  *ir.Node
	depth int
	// declared counts those of them that the program asked for.
	declared int
}

func (l *lowerer) finish(entry *ir.Node) *ir.Program {
	f := flattener{lowerer: l, copies: map[nested]*ir.Node{}, warned: map[string]bool{}, checked: map[ir.Place]bool{}}
	for _, w := range l.staticWarnings {
		f.give(w)
	}
	p := &ir.Program{Entry: f.copyOf(nested{node: entry}), Replicated: l.options.Entry != "",
		Predicates: l.predicates, Objects: l.memory.Exposed()}
	for len(f.queue) > 0 {
		at := f.queue[len(f.queue)-1]
		f.queue = f.queue[:len(f.queue)-1]
		f.connect(at)
	}
	p.Warnings = f.warnings
	var declared []*ir.Var
	for _, o := range l.memory.Objects() {
		declared = append(declared, o.Variables()...)
	}
	p.Index(append(declared, l.temps...))
	l.assess(p, f.checked)
	return p
}

func (f *flattener) copyOf(at nested) *ir.Node {
	var skipped []nested
	for f.copies[at] == nil {
		f.report(at.node)
		next, idle := f.after(at)
		if !idle {
			n := *at.node
			if at.declared > 0 {
				n.Accesses = allAtomic(n.Accesses)
			}
			f.copies[at], f.queue = &n, append(f.queue, at)
			break
		}
		// If the way leads back here, the thread loops for ever and does nothing.
		f.copies[at], skipped = &ir.Node{Kind: ir.Branch, Place: at.node.Place}, append(skipped, at)
		at = f.onTo(at.node.Next[0], at, next)
	}
	for _, s := range skipped {
		f.copies[s] = f.copies[at]
	}
	return f.copies[at]
}

// onTo returns the successor of a node, given the depth after that.
func (f *flattener) onTo(next *ir.Node, from nested, depth int) nested {
	return nested{next, depth, min(depth, max(0, from.declared+f.notes[from.node].declared))}
}

// after returns the depth after a node, and whether the node has no effect.
func (f *flattener) after(at nested) (depth int, idle bool) {
	n := at.node
	switch {
	case len(n.Next) != 1:
		return at.depth, false
	case n.Kind == ir.AtomicBegin && at.depth == maxAtomicDepth:
		panic(fatal{n.Place.Errorf("atomic sections nest more than %d deep; does a loop begin one and not end it?", maxAtomicDepth)})
	case n.Kind == ir.AtomicBegin:
		return at.depth + 1, at.depth > 0
	case n.Kind == ir.AtomicEnd:
		return max(0, at.depth-1), at.depth != 1
	}
	return at.depth, n.Kind == ir.Branch
}

func (f *flattener) connect(at nested) {
	n := f.copies[at]
	depth, _ := f.after(at)
	n.Next = nil
	for _, next := range at.node.Next {
		if c := f.copyOf(f.onTo(next, at, depth)); !slices.Contains(n.Next, c) {
			n.Next = append(n.Next, c)
		}
	}
	switch {
	case n.Kind == ir.Spawn:
		n.Child = f.copyOf(nested{node: n.Child})
	case n.Kind == ir.End && depth > 0:
		n.Kind, n.Next = ir.AtomicEnd, []*ir.Node{f.copyOf(nested{node: at.node})}
	case n.Kind != ir.End && n.Kind != ir.Branch && n.Next == nil:
		panic(fmt.Sprintf("cfront: the step at %v has no successor", n.Place))
	}
}

func (f *flattener) report(n *ir.Node) {
	note := f.notes[n]
	if note.refusal != nil {
		panic(fatal{note.refusal})
	}
	if note.warning != nil {
		f.give(placedWarning{*note.warning, n.Place})
	}
	for _, assertion := range note.checks {
		f.checked[assertion] = true
	}
}

func (f *flattener) give(w placedWarning) {
	if !f.warned[w.topic] {
		f.warned[w.topic] = true
		f.warnings = append(f.warnings, fmt.Sprintf("%v: %s", w.place, w.message))
	}
}
