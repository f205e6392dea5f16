package cfront

import (
	"slices"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// For --check memory, a ghost bit says that a block or a local has ended, and each access through a pointer asserts
// that it has not. Only an object that something ends, and that an access may reach afterwards, has the bit.

func (l *lowerer) ended(o *alias.Object) *alias.Cell { return l.memory.GhostOfEach(o, "ended", 1) }

func (l *lowerer) isTracked(v *variable) bool {
	return l.options.Checks.Memory && v.mortal && v.watched
}

// checkAlive is part of each access to a place.
func (l *lowerer) checkAlive(p lvalue, access alias.Access) {
	if p.ref.Object != nil || l.pure {
		return
	}
	if targets := p.ref.Targets.Targets(); len(targets) != 1 || targets[0].Object != l.filling {
		l.noteUse(p.ref.Pointer, p.ref.Targets)
	}
	if !l.options.Checks.Memory {
		return
	}
	for _, t := range p.ref.Targets.Targets() {
		o, v := t.Object, l.variableAt[t.Object]
		if v == nil || o.Storage == alias.Static || o.Storage == alias.Literal || o.Block != nil && p.ref.Pointer == o.Block.Own {
			continue
		}
		if o.Storage == alias.Heap || o.Shared() || o.Many() || o.Storage == alias.Automatic && !slices.Contains(l.openLocals(), v) {
			l.uses(&v.watched)
		}
		if !l.isTracked(v) {
			continue
		}
		l.check(ir.Memory, l.isAlive(o, access), "use of "+v.name+" after "+l.endOf(o))
	}
}

// isAlive returns the condition that an access misses an object, or meets a block that has not ended.
func (l *lowerer) isAlive(o *alias.Object, access alias.Access) *term.Term {
	meets, ended := term.False, term.False
	for _, c := range access.Cases {
		if c.Cell.Object == o { // all such cases lie in one block
			meets, ended = term.Or(meets, c.When), term.NonZero(l.ended(o).In(c.Block))
		}
	}
	return term.Not(term.And(ended, meets))
}

func (l *lowerer) endOf(o *alias.Object) string {
	switch s := l.siteAt[o]; {
	case o.Storage == alias.ThreadLocal:
		return "its thread has ended"
	case s == nil:
		return "its block has ended"
	case s.onStack:
		return "its function has returned"
	}
	return "it was freed"
}

// openLocals returns those of all the calls that the thread is in.
func (l *lowerer) openLocals() (locals []*variable) {
	for a := l.call; a != nil; a = a.caller {
		locals = append(locals, a.scope...)
	}
	return locals
}

// begin starts the life of a local. Only if it has several blocks does that set its value.
func (l *lowerer) begin(v *variable, initially contents) {
	v.scope = l.call.frame.function.Body
	if open := l.call.blocks; len(open) > 0 {
		v.scope = open[len(open)-1]
	}
	facts := l.measureArray(v)
	if v.object.Many() {
		if !l.options.Checks.Memory { // a real stack would give its place to the next
			l.relyOn("no use of a local whose block has ended")
		}
		l.newBlock(v, initially, facts...)
		return
	}
	if assigns := l.record(v, nil, facts); assigns != nil {
		l.step(term.True, assigns...)
	}
	if l.options.Checks.Memory && v.object.Address != 0 {
		l.notes[l.emit(&ir.Node{Kind: ir.Branch})].begins = v
	}
}

// noteComparison is for two values that are compared for equality.
func (l *lowerer) noteComparison(a, b alias.Set) {
	freed := func(t alias.Target) bool { return t.Object.Storage == alias.Heap && l.variableAt[t.Object].mortal }
	allocated := func(t alias.Target) bool { return t.Object.Storage == alias.Heap }
	if slices.ContainsFunc(a.Targets(), freed) && slices.ContainsFunc(b.Targets(), allocated) {
		l.relyOn("the address of a freed block is not given out again")
	}
}

// beginLiteral starts the life of a compound literal, which lasts as long as the block around it.
func (l *lowerer) beginLiteral(v *variable) {
	if !l.pure {
		l.call.scope = append(slices.Clip(l.call.scope), v)
		l.begin(v, zeroed)
	}
}

// end ends the lives of some variables in one step. An asynchronous statement has its parent's among them, which go on.
func (l *lowerer) end(variables []*variable) {
	if !l.options.Checks.Memory {
		return
	}
	var assigns []ir.Assign
	for i, v := range variables {
		o := v.object
		if o.Address == 0 || o.Storage != alias.ThreadLocal && o.Owner != l.thread || slices.Contains(variables[:i], v) {
			continue
		}
		l.stale, v.mortal = l.stale || v.watched && !v.mortal, true
		if !v.watched {
			continue
		}
		var block *term.Term
		if o.Many() {
			block = o.IndexOf(v.latest)
		}
		assigns = append(assigns, l.ended(o).Setting(block, term.True, term.Const(1, 1)))
		if o.Storage == alias.Heap {
			assigns = append(assigns, ir.Assign{Var: l.grown(v), Value: term.Const(1, 0)})
		}
	}
	if assigns != nil {
		l.notes[l.step(term.True, assigns...)].ordered = true
	}
}

// endScope ends the locals of a scope that are not in an outer one.
func (l *lowerer) endScope(inner, outer []*variable) {
	if l.options.Checks.Memory {
		l.end(without(inner, outer))
	}
}

// endCall ends all that a function's frame holds. To return from main ends the process first.
func (l *lowerer) endCall() {
	if !l.inMain() {
		l.end(slices.Concat(l.call.scope, l.allocas(l.call)))
	}
}

func (l *lowerer) inMain() bool { return l.thread.Main && l.call.frame.caller == nil }

func (l *lowerer) allocas(a *activation) (blocks []*variable) {
	for _, s := range l.allSites {
		if s.onStack && s.frame == a.frame && s.refusal == nil {
			blocks = append(blocks, s.variable)
		}
	}
	return blocks
}

// grown returns the bit that says that a call of alloca has run since its function was entered.
func (l *lowerer) grown(v *variable) *term.Term {
	return l.hidden(v.name+"$grown", alias.Automatic, term.Bits(1)).Var.Term
}

// growFrame comes before a block of alloca's. The function's return can end the latest one only.
func (l *lowerer) growFrame(s *site) {
	if l.isTracked(s.variable) && s.object.Many() {
		l.guard(term.Not(term.NonZero(l.grown(s.variable))), "--check memory does not support several blocks from one alloca in a call")
		l.assign(l.grown(s.variable), term.Const(1, 1))
	}
}

// enterThread gives a new thread its copies of the thread-local variables that others can reach.
func (l *lowerer) enterThread() {
	l.threadEntries[l.thread] = l.emit(&ir.Node{Kind: ir.Branch})
	if l.thread.Main || l.options.Entry != "" {
		l.litter()
	}
	for _, v := range l.threadLocals() {
		if !v.object.Many() {
			continue
		}
		l.newBlock(v, zeroed)
		var assigns []ir.Assign
		for i, c := range v.object.Cells {
			if filled := withInitial(c.Var.Term, v.object.IndexOf(v.latest), v.initial[i]); filled != c.Var.Term {
				assigns = append(assigns, ir.Assign{Var: c.Var.Term, Value: filled})
			}
		}
		if assigns != nil {
			l.step(term.True, assigns...)
		}
	}
}

// withInitial stores the initial value of a scalar or an array in a block that holds zeros.
func withInitial(array, block, initial *term.Term) *term.Term {
	switch {
	case initial.Op() == term.OpStore:
		return term.Store(withInitial(array, block, initial.Arg(0)), term.Add(block, term.ZeroExt(initial.Arg(1), block.Width())), initial.Arg(2))
	case initial == term.Zero(initial.Sort()):
		return array
	}
	return term.Store(array, block, initial)
}

func (l *lowerer) threadLocals() []*variable {
	return slices.DeleteFunc(slices.Clone(l.variables), func(v *variable) bool { return v.object.Storage != alias.ThreadLocal })
}

// leaveThread ends all that a thread has, wherever it stands.
func (l *lowerer) leaveThread() {
	if !l.options.Checks.Memory {
		return
	}
	all := slices.Concat(l.openLocals(), l.threadLocals())
	for a := l.call; a != nil; a = a.caller {
		all = append(all, l.allocas(a)...)
	}
	l.end(all)
}

// startsAs returns what the block of a local should hold before its initialiser runs.
func startsAs(init *ctree.Initialiser) contents {
	if init == nil {
		return garbage
	}
	return zeroed
}
