package lower

import (
	"bboom/internal/base/text"
	"bboom/internal/core/template"
	"bboom/lang/internal/syntax"
)

// body is the state of lowering one procedure. Its PCs index the procedure's own nodes.
type body struct {
	*lowerer
	procedure *procedure
	locals    scope
	labels    map[string]labelled
	jumps     []jump
	// loose holds the successors that wait for the next node.
	loose []*template.PC
	// atomic is the outermost enclosing atomic block, or nil.
	atomic *syntax.Stmt
	// enforced is what every later assignment must keep true, and enforcedSize its operators.
	enforced     *template.Expr
	enforcedSize int
}

func (l *lowerer) lowerBody(p *procedure) {
	p.state = lowering
	b := &body{lowerer: l, procedure: p, locals: l.declareLocals(p), labels: map[string]labelled{}, loose: []*template.PC{&p.entry}}
	b.block(p.Body)
	if p.Results > 0 && len(b.loose) > 0 && p.Text != "main" {
		b.emit(&syntax.Stmt{Pos: p.End, Text: "end"}, template.Skip).returns = true
	}
	b.connect(fallsOff)
	b.resolveJumps()
}

func (b *body) connect(to template.PC) {
	for _, successor := range b.loose {
		*successor = to
	}
	b.loose = nil
}

// emit adds the node for s, leads the loose successors to it, and leaves its own loose.
func (b *body) emit(s *syntax.Stmt, kind template.Kind) *node {
	pc := template.PC(len(b.procedure.nodes))
	n := &node{Stmt: template.Stmt{Kind: kind, Next: []template.PC{0}, Pos: s.Pos, Text: s.Text, Procedure: b.procedure.Text}}
	n.Labels = b.defineLabels(s.Labels, pc)
	b.procedure.nodes = append(b.procedure.nodes, n)
	b.connect(pc)
	b.loose = []*template.PC{&n.Next[0]}
	return n
}

func (b *body) block(statements []*syntax.Stmt) {
	for _, s := range statements {
		b.statement(s)
	}
}

func (b *body) statement(s *syntax.Stmt) {
	switch s.Kind {
	case syntax.Skip, syntax.Dead:
		b.exprs(s.Values, usage{})
		b.emit(s, template.Skip)
	case syntax.Assign:
		b.assignment(s)
	case syntax.Call:
		b.call(s)
	case syntax.Return:
		b.returnFrom(s)
	case syntax.Goto:
		b.gotoLabels(s)
	case syntax.Assume:
		b.conditional(s, template.Assume)
	case syntax.Assert:
		b.emit(s, template.Assert).Cond = b.expr(s.Cond, usage{})
		b.out.Assertions = append(b.out.Assertions, s.Pos)
	case syntax.Enforce:
		b.enforce(s)
	case syntax.If:
		b.ifElse(s)
	case syntax.While:
		b.while(s)
	case syntax.Atomic:
		b.atomicBlock(s)
	case syntax.Start:
		b.startThread(s)
	case syntax.EndThread:
		b.emit(s, template.Skip)
		b.connect(template.End)
	case syntax.AtomicBegin:
		b.emit(s, template.AtomicBegin)
	case syntax.AtomicEnd:
		b.emit(s, template.AtomicEnd)
	case syntax.Sync:
		b.errorf(s.Pos, "sync is not supported")
		b.emit(s, template.Skip)
	}
}

func (b *body) conditional(s *syntax.Stmt, kind template.Kind) *node {
	n := b.emit(s, kind)
	n.Cond = b.expr(s.Cond, usage{passive: b.dialect == syntax.CProver})
	return n
}

func (b *body) assignment(s *syntax.Stmt) {
	n := b.emit(s, template.Assign)
	if len(s.Targets) != len(s.Values) {
		b.errorf(s.Pos, "this assignment has %s but %s", text.Count(len(s.Targets), "target"), text.Count(len(s.Values), "value"))
	}
	targets := b.targets(s)
	for i, value := range s.Values {
		if i < len(targets) && targets[i] != nil {
			n.Assignments = append(n.Assignments, template.Assignment{Target: *targets[i], Value: b.expr(value, usage{passive: targets[i].Passive})})
		} else {
			b.expr(value, usage{passive: true})
		}
	}
	if s.Cond != nil {
		n.Cond = b.expr(s.Cond, usage{passive: true, primes: true})
	}
	n.Cond = b.keepingEnforced(n.Cond)
}

func (b *body) enforce(s *syntax.Stmt) {
	b.conditional(s, template.Assume)
	if s.Cond.Op == template.True || len(b.errors) > 0 {
		return
	}
	kept := b.expr(s.Cond, usage{passive: true, primed: true})
	kept.Walk(func(*template.Expr) { b.enforcedSize++ })
	b.enforced = conjunction(b.enforced, kept)
}

func (b *body) keepingEnforced(constraint *template.Expr) *template.Expr {
	b.procedure.size.operators += b.enforcedSize
	return conjunction(constraint, b.enforced)
}

// conjunction takes nil for no condition.
func conjunction(a, b *template.Expr) *template.Expr {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	}
	return template.Apply(template.And, a, b)
}

// branch emits the test of an if or a while, and returns it with the true successor loose.
func (b *body) branch(s *syntax.Stmt) *node {
	n := b.conditional(s, template.Branch)
	n.Next = make([]template.PC, 2)
	b.loose = []*template.PC{&n.Next[0]}
	return n
}

func (b *body) ifElse(s *syntax.Stmt) {
	n := b.branch(s)
	if label, ok := soleJump(s.Body); ok && len(s.Else) == 0 && b.dialect == syntax.CProver {
		n.Jump, n.Text = true, s.Text+" then goto "+label.Text+"; fi"
		b.jumpTo(label, &n.Next[0], b.atomic)
		b.loose = nil
	} else {
		b.block(s.Body)
	}
	afterThen := b.loose
	b.loose = []*template.PC{&n.Next[1]}
	b.block(s.Else)
	if len(afterThen) > len(b.loose) { // appending the shorter keeps deep nests linear
		afterThen, b.loose = b.loose, afterThen
	}
	b.loose = append(b.loose, afterThen...)
}

// soleJump recognises a block that is just "goto L".
func soleJump(block []*syntax.Stmt) (syntax.Name, bool) {
	if len(block) != 1 || len(block[0].Gotos) != 1 || len(block[0].Labels) > 0 {
		return syntax.Name{}, false
	}
	return block[0].Gotos[0], true
}

func (b *body) while(s *syntax.Stmt) {
	head := template.PC(len(b.procedure.nodes))
	n := b.branch(s)
	b.block(s.Body)
	b.connect(head)
	b.loose = []*template.PC{&n.Next[1]}
}

func (b *body) atomicBlock(s *syntax.Stmt) {
	if b.atomic != nil { // the end of an inner block must not end the outer one
		b.emit(s, template.Skip)
		b.block(s.Body)
		return
	}
	b.emit(s, template.AtomicBegin)
	b.atomic = s
	b.block(s.Body)
	b.leaveAtomic(s)
	b.atomic = nil
}

func (b *body) leaveAtomic(block *syntax.Stmt) {
	b.emit(&syntax.Stmt{Pos: block.End, Text: "}"}, template.AtomicEnd)
}

func (b *body) startThread(s *syntax.Stmt) {
	b.out.OneStarts = true
	n := b.emit(s, template.Spawn)
	if label, ok := soleJump(s.Body); ok {
		b.jumpTo(label, &n.Child, nil)
		return
	}
	atomic := b.atomic
	b.atomic, b.loose = nil, []*template.PC{&n.Child}
	b.block(s.Body)
	b.connect(template.End)
	b.atomic, b.loose = atomic, []*template.PC{&n.Next[0]}
}
