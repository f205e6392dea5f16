package cfront

import (
	"slices"
	"strings"

	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/program/ir"
)

// jumps has the labels of one activation, also in the order of their first mention.
type jumps struct {
	targets map[*ctree.Label]*target
	ordered []*target
}

// target is a label with the jumps to it that came before it.
type target struct {
	landing
	placed  bool
	waiting []landing
	blocks  []*ctree.Stmt // those around it
}

// landing is a node, with the variables in scope there.
type landing struct {
	node  *ir.Node
	scope []*variable
}

func (l *lowerer) target(label *ctree.Label) *target {
	if l.call.targets[label] == nil {
		t := &target{landing: landing{node: l.newLabel()}}
		l.call.targets[label], l.call.ordered = t, append(l.call.ordered, t)
	}
	return l.call.targets[label]
}

// enter jumps from a scope to a label. Variables whose declarations it passes over have any value.
func (l *lowerer) enter(from []*variable, to landing) {
	l.endScope(from, to.scope)
	skipped := without(to.scope, from)
	for _, v := range skipped {
		l.attempt(func() { l.begin(v, garbage) })
	}
	l.setWhole(l.anyValue, skipped...)
	l.jump(to.node)
}

func without(all, some []*variable) []*variable {
	return slices.DeleteFunc(slices.Clone(all), func(v *variable) bool { return slices.Contains(some, v) })
}

func (l *lowerer) labelled(s *ctree.Stmt) {
	t := l.target(s.Label)
	l.moveTo(s.Pos)
	l.arrive(t.node)
	t.placed, t.scope, t.blocks = true, l.call.scope, l.call.blocks
	if s.Label.Name == "ERROR" && !asserting[l.call.frame.function.Name] && !hasAssertion(s) {
		l.warn("ERROR", "reaching the label ERROR is not a failure; call reach_error() there")
	}
	if strings.HasPrefix(s.Label.Name, ctree.AsyncLabel) {
		l.async(s)
	} else {
		l.statement(s.Body[0])
	}
}

// leave ends an activation, and completes its gotos, whose labels' scopes are known by now.
func (l *lowerer) leave() {
	tail, place := l.tail, l.place
	for _, t := range l.call.ordered {
		for _, j := range t.waiting {
			l.tail, l.place = j.node, j.node.Place
			if t.placed {
				l.enter(j.scope, t.landing)
			} else {
				l.attempt(func() { l.refuse("the label belongs to another thread, or to an expression that does not run") })
			}
		}
	}
	l.tail, l.place = tail, place
	l.arrive(l.call.exit)
}

func (l *lowerer) jumpStatement(s *ctree.Stmt) {
	l.moveTo(s.Pos)
	switch s.Kind {
	case ctree.Goto:
		l.gotoLabel(l.target(s.Label))
	case ctree.Break:
		l.leaveFor(s, l.call.breaks)
	case ctree.Continue:
		l.leaveFor(s, l.call.resume)
	default:
		l.full(s.Pos, alone(s.Expr), func() { l.giveResult(s.Expr) })
		l.endCall()
		l.jump(l.call.exit)
	}
}

func (l *lowerer) leaveFor(s *ctree.Stmt, to landing) {
	if to.node == nil {
		l.unsupported(s.Pos, "there is no loop or switch to leave in this thread")
		to.node = l.call.exit
	}
	l.endScope(l.call.scope, to.scope)
	l.jump(to.node)
}

func (l *lowerer) gotoLabel(t *target) {
	if t.placed {
		for _, v := range without(l.call.scope, t.scope) {
			if v.watched && slices.Contains(t.blocks, v.scope) { // it would be taken to end, and does not
				l.attempt(func() { l.refuse("--check memory does not support this jump back over the declaration of %s", v.name) })
			}
		}
		l.enter(l.call.scope, t.landing)
		return
	}
	t.waiting = append(t.waiting, landing{l.emit(&ir.Node{Kind: ir.Branch}), l.call.scope})
	l.notes[l.tail].pending = true
	l.cut()
}

func (l *lowerer) giveResult(e *ctree.Expr) {
	result := l.call.result
	switch {
	case e == nil:
		// It points nowhere, so that a function's closing brace does not make its results foreign.
		v := l.arbitrary(result.typ, "")
		v.targets = result.targets
		for i := range v.members {
			v.members[i].targets = result.members[i].targets
		}
		l.fill(result, v)
	case result.typ.Kind == ctype.Void:
		l.discard(e)
	default:
		l.fill(result, l.value(e))
	}
}
