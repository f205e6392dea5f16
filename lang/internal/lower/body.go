package lower

import (
	"bboom/internal/core/template"
	"bboom/lang/internal/syntax"
	"bboom/lang/internal/term"
)

// body is the state of lowering one procedure, or one copy of a process. Its PCs index its own nodes.
type body struct {
	*lowerer
	procedure *procedure
	// base is where the nodes will stand in the template, unless this is a procedure that is called.
	base template.PC
	use  usage
	labelTable
	// loose holds the successors that wait for the next node.
	loose []*template.PC
	// atomic is the outermost enclosing atomic block, and loop the innermost while or for. They may be nil.
	atomic *section
	loop   *loop
	// enforced is what every later assignment must keep true, and enforcedSize its operators.
	enforced     *template.Expr
	enforcedSize int
}

// section is one copy of an atomic block.
type section struct {
	*syntax.Stmt
	call *template.Call
}

type loop struct {
	atomic *section
	// breaks holds the successors that wait for what follows the loop.
	breaks []*template.PC
}

func (l *lowerer) newBody(p *procedure, own *thread) *body {
	return &body{
		lowerer: l, procedure: p, base: template.PC(len(l.out.Stmts)), use: usage{own: own, other: own}, loose: []*template.PC{&p.entry},
		labelTable: labelTable{labels: map[string][]*labelled{}, copy: &bodyCopy{}},
	}
}

func (l *lowerer) lowerBody(p *procedure, own *thread) {
	b := l.newBody(p, own)
	b.block(p.Body)
	if p.Results > 0 && len(b.loose) > 0 && p.Text != "main" {
		b.emit(&syntax.Stmt{Pos: p.End, Text: "end"}, template.Skip).returns = true
	}
	b.connect(fallsOff)
	b.resolveJumps()
}

// next is the place of the next node.
func (b *body) next() template.PC { return template.PC(len(b.procedure.nodes)) }

func (b *body) connect(to template.PC) {
	for _, successor := range b.loose {
		*successor = to
	}
	b.loose = nil
}

// merge adds to the loose successors.
func (b *body) merge(more []*template.PC) {
	if len(more) > len(b.loose) { // appending the shorter keeps deep nests linear
		more, b.loose = b.loose, more
	}
	b.loose = append(b.loose, more...)
}

// emit adds the node for s, leads the loose successors to it, and leaves its own loose.
func (b *body) emit(s *syntax.Stmt, kind template.Kind) *node {
	n := &node{Stmt: template.Stmt{
		Kind: kind, Next: []template.PC{0}, MayRest: b.resting > 0,
		Pos: s.Pos, Labels: b.pending, Text: b.shown(s.Text), Procedure: b.procedure.Text, Call: b.call,
	}}
	b.connect(b.next())
	b.procedure.nodes = append(b.procedure.nodes, n)
	b.loose, b.pending = []*template.PC{&n.Next[0]}, nil
	return n
}

// keep counts an expression of a node against the limits.
func (b *body) keep(e *template.Expr) *template.Expr {
	b.procedure.size.operators += b.pay(e)
	return e
}

// endanger gives a node its faults.
func (b *body) endanger(n *node, risk term.Risk) {
	if risk.Faults != nil {
		n.Faults, n.Passable = risk.Faults, b.keep(risk.Passable())
		b.payFaults(n.Faults)
	}
	b.exhausted(n.Pos)
}

// condition lowers a Boolean of a statement. A faulty one becomes a placeholder.
func (b *body) condition(e *syntax.Expr, use usage) term.Outcome {
	v := b.boolean(e, use, "a condition")
	if v.faulty() {
		return term.Sure(term.False)
	}
	b.keep(v.Value)
	return v.Outcome
}

// conditions lowers a list of the CPROVER dialect, in which nothing can fail.
func (b *body) conditions(list []*syntax.Expr) []*template.Expr {
	lowered := make([]*template.Expr, len(list))
	for i, e := range list {
		lowered[i] = b.condition(e, b.use).Value
	}
	return lowered
}

func (b *body) block(statements []*syntax.Stmt) {
	for _, s := range statements {
		b.statements++
		switch {
		case b.exhausted(s.Pos):
			return
		case s.Labels == nil:
			b.unlabelled(s)
		default:
			b.labelled(s)
		}
	}
}

func (b *body) unlabelled(s *syntax.Stmt) {
	switch s.Kind {
	case syntax.Skip, syntax.Dead:
		b.conditions(s.Values)
		b.emit(s, template.Skip)
	case syntax.Assign:
		b.assignment(s)
	case syntax.Call:
		b.callProcedure(s)
	case syntax.Return:
		b.returnFrom(s)
	case syntax.Goto:
		b.gotoLabels(s)
	case syntax.Assume:
		b.test(s, template.Assume)
	case syntax.Await:
		b.test(s, template.Await)
	case syntax.Assert:
		b.test(s, template.Assert)
		b.out.Assertions = append(b.out.Assertions, s.Pos)
	case syntax.Enforce:
		b.enforce(s)
	case syntax.If:
		b.ifElse(s)
	case syntax.While:
		b.while(s)
	case syntax.For:
		b.forLoop(s)
	case syntax.Break:
		b.breakOut(s)
	case syntax.Either:
		b.either(s)
	case syntax.Block:
		b.block(s.Body)
	case syntax.Expand:
		b.expand(s)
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

// test emits a statement that has a condition.
func (b *body) test(s *syntax.Stmt, kind template.Kind) *node {
	n := b.emit(s, kind)
	use := b.use.withPassive(b.file.Dialect == syntax.CProver && kind != template.Assert)
	use.counts = true
	cond := b.condition(s.Cond, use)
	n.Cond = cond.Value
	b.endanger(n, cond.Risk)
	return n
}

func (b *body) enforce(s *syntax.Stmt) {
	b.test(s, template.Assume)
	if c := s.Cond; (c.Kind == syntax.Truth || c.Kind == syntax.Bit) && c.Number == 1 || len(b.errors) > 0 {
		return
	}
	use := b.use.withPassive(true)
	use.primed = true
	kept := b.condition(s.Cond, use).Value
	b.enforcedSize += term.Size(kept, MaxOperators)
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
