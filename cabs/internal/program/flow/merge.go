package flow

import (
	"slices"

	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
)

// Limits that keep merged steps easy to abstract.
const (
	maxStepSize   = 400 // nodes in the terms of one step
	maxOut        = 32  // edges that leave one location
	maxExtraEdges = 4   // added by removing one location
)

// merger removes the locations at which a switch of threads gains nothing (Lipton's reduction).
type merger struct {
	*Graph
	solver *smt.Solver
}

// followsAtOnce reports whether a thread that comes to l may as well take its next step straight away.
// If that step can block, the one before must leave no trace, or its effect would be lost.
func (m merger) followsAtOnce(l *Location, in []*Edge) bool {
	if l.Atomic || l.solo {
		return true
	}
	if len(l.Out) == 0 || slices.ContainsFunc(l.Out, func(e *Edge) bool { return !m.private(e) }) {
		return false
	}
	traceless := !slices.ContainsFunc(in, func(e *Edge) bool { return e.From.Atomic || m.writesShared(e) })
	return traceless || m.neverBlocks(l)
}

func (m merger) neverBlocks(l *Location) bool {
	var blocked []*term.Term
	for _, e := range l.Out {
		if len(e.Guard) == 0 {
			return true
		}
		blocked = append(blocked, term.Not(term.And(e.Guard...)))
	}
	m.solver.Forget()
	return m.solver.Refutes(blocked...)
}

// canWait reports whether every step to l may as well be put off until the step after it.
func (m merger) canWait(_ *Location, in []*Edge) bool {
	return !slices.ContainsFunc(in, func(e *Edge) bool { return !m.deferrable(e) })
}

// eliminateAll replaces the steps into and out of each removable location by their compositions.
func (m merger) eliminateAll(removable func(*Location, []*Edge) bool) (changed bool) {
	in := map[*Location][]*Edge{}
	pinned := map[*Location]bool{m.Entry: true}
	for _, e := range m.Edges() {
		in[e.To] = append(in[e.To], e)
		if e.Child != nil {
			pinned[e.From], pinned[e.To], pinned[e.Child] = true, true, true
		}
	}
	// Inner locations first: straight lines, then the joins that they lead to.
	for _, mayGrow := range []bool{false, true} {
		for _, l := range slices.Backward(m.Locations) {
			entries := in[l]
			extra := len(entries)*len(l.Out) - len(entries) - len(l.Out)
			if pinned[l] || len(entries) == 0 || extra > maxExtraEdges || m.derived && extra > 0 || !mayGrow && len(entries) > 1 && len(l.Out) > 1 ||
				loops(l) || m.stopped() || !removable(l, entries) {
				continue
			}
			changed = m.eliminate(l, in) || changed
		}
		if changed {
			break
		}
	}
	return changed
}

func loops(l *Location) bool {
	return slices.ContainsFunc(l.Out, func(e *Edge) bool { return e.To == l })
}

func (m merger) eliminate(l *Location, in map[*Location][]*Edge) bool {
	replacements := make([][]*Edge, len(in[l]))
	for i, e := range in[l] {
		var ok bool
		replacements[i], ok = m.bypass(e, maxStepSize)
		if !ok {
			return false
		}
	}
	for _, gone := range l.Out {
		in[gone.To] = slices.DeleteFunc(in[gone.To], func(e *Edge) bool { return e == gone })
	}
	for i, e := range in[l] {
		replace(e, replacements[i])
		for _, r := range replacements[i] {
			in[r.To] = append(in[r.To], r)
		}
	}
	in[l], l.Out = nil, nil
	return true
}

func replace(e *Edge, by []*Edge) {
	i := slices.Index(e.From.Out, e)
	e.From.Out = slices.Replace(e.From.Out, i, i+1, by...)
}

// bypass composes e with each step that can follow it, unless that breaks a limit.
func (m merger) bypass(e *Edge, maxSize int) (composed []*Edge, ok bool) {
	for _, next := range e.To.Out {
		if m.stopped() {
			return nil, false
		}
		c := m.compose(e, next)
		if size(c) > max(maxSize, size(e), size(next)) {
			return nil, false
		}
		if m.possible(c, e, next) {
			composed = append(composed, c)
		}
	}
	return composed, len(composed) <= 1 || len(e.From.Out)+len(composed) <= maxOut
}

func size(e *Edge) (nodes int) {
	for _, t := range e.Terms() {
		nodes += t.Size()
	}
	return nodes
}

// possible is false if the guard of c, composed of first and second, cannot hold.
func (m merger) possible(c, first, second *Edge) bool {
	if slices.Contains(c.Guard, term.False) {
		return false
	}
	if len(first.Guard) == 0 || len(second.Guard) == 0 || len(m.Components(c.Guard)) == len(c.Guard) {
		return true
	}
	m.solver.Forget()
	return !m.solver.Refutes(c.Guard...)
}

// skipPrivateSteps joins a private step to the visible ones after it, where other steps keep their location alive.
func (m merger) skipPrivateSteps() (changed bool) {
	if m.derived { // its steps are split into so many cases that this would multiply them
		return false
	}
	unfit := func(e *Edge) bool { return e.Child != nil || !e.Fails() && m.private(e) }
	for _, e := range m.Edges() {
		if e.Fails() || !m.private(e) || len(e.To.Out) == 0 || slices.ContainsFunc(e.To.Out, unfit) {
			continue
		}
		// A composition that is private again could go round a loop for ever.
		if composed, ok := m.bypass(e, maxStepSize); ok && !slices.ContainsFunc(composed, unfit) {
			replace(e, composed)
			changed = true
		}
	}
	return changed
}
