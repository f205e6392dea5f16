package cfront

import (
	"maps"
	"slices"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// async lowers a statement that runs in a new thread, with a copy of the locals.
func (l *lowerer) async(s *ctree.Stmt) {
	l.attempt(func() {
		l.needMain(s.Pos)
		entry, parent := l.newLabel(), l.call
		child := l.threadAt(slot{frame: parent.frame, stmt: s}, false)
		copies := l.copyLocals(s, child)
		l.newThread(entry, child, parent.frame, s.Pos, func() value {
			result := void
			l.call = l.activate(parent.frame, &result)
			l.call.scope, l.call.copies = parent.scope, copies
			l.statement(s.Body[0])
			l.leave()
			return result
		})
		l.takeID(l.childID())
		l.spawn(entry)
	})
}

// copyLocals gives a child objects of its own for the locals that have an address, which a pointer tells from its parent's.
// The others need none, since Spawn copies every local.
func (l *lowerer) copyLocals(s *ctree.Stmt, child *alias.Thread) map[*ctree.Symbol]*variable {
	var mentioned []*ctree.Symbol
	addressed := map[*ctree.Symbol]bool{}
	s.Walk(func(e *ctree.Expr) {
		switch {
		case e.Kind == ctree.Address:
			addressed[rootOf(e.Args[0])] = true
		case e.Kind == ctree.Variable && e.Symbol.Class == ctree.Automatic && !slices.Contains(mentioned, e.Symbol):
			mentioned = append(mentioned, e.Symbol)
		}
	})
	copies := map[*ctree.Symbol]*variable{}
	maps.Copy(copies, l.call.copies)
	for _, symbol := range mentioned {
		original := l.call.copies[symbol]
		if original == nil {
			original = l.named[slot{frame: l.call.frame, symbol: symbol}]
			if !slices.Contains(l.call.scope, original) { // the statement declares it
				continue
			}
		}
		l.needNoThreadLocal(original)
		if addressed[symbol] || original.object.Address != 0 {
			copies[symbol] = l.local(slot{symbol: symbol, stmt: s}, symbol.Name, symbol.Type)
			copies[symbol].object.Owner = child
			l.copyObject(copies[symbol].object, original.object)
		}
	}
	return copies
}

func (l *lowerer) copyObject(to, from *alias.Object) {
	if from.Many() {
		l.refuse("%s is shared with other threads, and cannot be copied for a new one", from.Name)
	}
	var assigns []ir.Assign
	for i, c := range from.Cells {
		l.memory.Record(to.Cells[i], c.Holds())
		bits := c.Var.Term
		if bits.Sort().Array { // the steps that follow cannot copy one whole
			if c.Elements() > maxScalars {
				l.refuse("an array of more than %d elements cannot be copied for a new thread", maxScalars)
			}
			bits = term.Zero(bits.Sort())
			for j := range c.Elements() {
				at := term.IndexInto(bits, uint64(j))
				bits = term.Store(bits, at, term.Select(c.Var.Term, at))
			}
		}
		assigns = append(assigns, ir.Assign{Var: to.Cells[i].Var.Term, Value: bits})
	}
	l.step(term.True, assigns...)
}

// needNoThreadLocal refuses to copy a pointer that would then stand for the child's own variable.
func (l *lowerer) needNoThreadLocal(v *variable) {
	for _, c := range v.object.Cells {
		for _, t := range c.Holds().Targets() {
			if t.Object.Storage == alias.ThreadLocal {
				l.memory.Publish(alias.To(t.Object))
			}
		}
	}
}
