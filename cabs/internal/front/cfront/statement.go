package cfront

import (
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"bboom/cabs/internal/front/cparse"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// asyncLabel begins the labels of statements that run in new threads.
const asyncLabel = "__CPROVER_ASYNC_"

// activation is the state of lowering one function's body.
type activation struct {
	frame          *frame
	result         *value
	exit           *ir.Node
	breaks, resume *ir.Node
	scope          []*variable // the automatic variables declared so far, in open blocks
	labels         map[string]*target
	cases          *[]switchCase
}

// target is a label with the jumps to it.
type target struct {
	landing
	placed bool
	jumps  []landing
}

// landing is a node, with the variables in scope there.
type landing struct {
	node  *ir.Node
	scope []*variable
}

type switchCase struct {
	landing
	label *cc.LabeledStatement
}

func (l *lowerer) moveTo(n cc.Node) {
	l.place = l.unit.Place(n)
	l.place.Function = l.call.frame.function.Declarator.Name()
}

// full lowers a full expression, which under --atomic-statements is one step.
func (l *lowerer) full(at cc.Node, lower func()) bool {
	l.moveTo(at)
	return l.attempt(func() {
		if !l.options.AtomicStatements {
			lower()
			return
		}
		l.emit(&ir.Node{Kind: ir.AtomicBegin})
		l.bracketed = true
		lower()
		l.bracketed = false
		l.emit(&ir.Node{Kind: ir.AtomicEnd})
	})
}

// fullValue returns the value of a full expression. If that is refused, it returns any int.
func (l *lowerer) fullValue(e cc.ExpressionNode) value {
	var v value
	if !l.full(e, func() { v = l.promote(l.value(e)) }) {
		return l.arbitrary(l.unit.Int, "")
	}
	return v
}

func (l *lowerer) test(e cc.ExpressionNode, yes, no *ir.Node) {
	l.fork(l.truth(l.fullValue(e)), yes, no)
}

func (l *lowerer) statement(s *cc.Statement) {
	switch s.Case {
	case cc.StatementLabeled:
		l.labeled(s.LabeledStatement)
	case cc.StatementCompound:
		l.block(s.CompoundStatement, l.statement)
	case cc.StatementExpr:
		l.effect(s.ExpressionStatement.ExpressionList)
	case cc.StatementSelection:
		l.selection(s.SelectionStatement)
	case cc.StatementIteration:
		l.loop(s.IterationStatement)
	case cc.StatementJump:
		l.jumpStatement(s.JumpStatement)
	case cc.StatementAsm:
		l.assembly(s.AsmStatement.Asm)
	}
}

func (l *lowerer) effect(e cc.ExpressionNode) {
	if e != nil {
		l.full(e, func() { l.discard(e) })
	}
}

// assembly accepts only the fences and hints that do nothing under sequential consistency.
func (l *lowerer) assembly(a *cc.Asm) {
	harmless := slices.Contains([]string{`""`, `"mfence"`, `"lfence"`, `"sfence"`, `"pause"`, `"nop"`}, a.Token3.SrcStr())
	if operands := a.AsmArgList; !harmless || operands != nil && operands.AsmExpressionList != nil {
		l.unsupported(a, "assembly is not supported")
	}
}

func (l *lowerer) unsupported(n cc.Node, message string) {
	l.attempt(func() { l.refuseAt(n, "%s", message) })
}

// block lowers a compound statement, and its last statement with the function given.
func (l *lowerer) block(b *cc.CompoundStatement, last func(*cc.Statement)) {
	scope := l.call.scope
	for list := b.BlockItemList; list != nil; list = list.BlockItemList {
		switch item := list.BlockItem; {
		case item.Case == cc.BlockItemDecl:
			l.declaration(item.Declaration)
		case item.Case == cc.BlockItemFuncDef:
			l.unsupported(item, "nested functions are not supported")
		case item.Case == cc.BlockItemLabel:
			l.unsupported(item, "__label__ is not supported")
		case list.BlockItemList == nil:
			last(item.Statement)
		default:
			l.statement(item.Statement)
		}
	}
	l.call.scope = scope
}

func (l *lowerer) statementExpression(b *cc.CompoundStatement) value {
	v, place := l.void(), l.place
	if l.pure {
		l.refuseAt(b, "a predicate or a static initialiser must have no statements")
	}
	l.indivisible(func() {
		l.unbracketed(func() {
			l.block(b, func(s *cc.Statement) {
				if s.Case != cc.StatementExpr || s.ExpressionStatement.ExpressionList == nil {
					l.statement(s)
					return
				}
				l.full(s, func() { v = l.hold(l.value(s.ExpressionStatement.ExpressionList)) })
			})
			l.place = place
		})
	})
	return v
}

func (l *lowerer) declaration(d *cc.Declaration) {
	for _, def := range declared(d) {
		switch name := def.declarator; {
		case name.Name() == "__func__" || name.Type().Kind() == cc.Function || name.IsExtern():
		case name.IsStatic():
			if l.statics[name] == nil {
				l.statics[name] = def
			}
		default:
			l.full(name, func() { l.declareLocal(name, def.initializer, d.Case == cc.DeclarationAuto) })
		}
	}
}

func (l *lowerer) declareLocal(d *cc.Declarator, init *cc.Initializer, inferred bool) {
	l.refuseAttributes(d, "cleanup")
	t := d.Type()
	if a, ok := t.(*cc.ArrayType); ok && a.IsVLA() && a.SizeExpression() != nil {
		l.discard(a.SizeExpression())
	}
	var first value
	if inferred {
		first = l.value(init.AssignmentExpression)
		t = first.typ
	}
	v := l.local(d, d.Name(), t)
	l.call.scope = append(slices.Clip(l.call.scope), v)
	if init == nil || mentions(init, d) {
		l.setWhole(l.anyValue, v)
	}
	switch {
	case inferred:
		l.store(v.lvalue(), first)
	case init != nil:
		l.initialise(v, init)
	}
}

func mentions(init *cc.Initializer, d *cc.Declarator) bool {
	found := false
	cparse.Walk(init, func(n cc.Node) bool {
		e, ok := n.(*cc.PrimaryExpression)
		found = found || ok && e.ResolvedTo() == cc.Node(d)
		return !found
	})
	return found
}

func (l *lowerer) selection(s *cc.SelectionStatement) {
	if s.Case == cc.SelectionStatementSwitch {
		l.switchStatement(s)
		return
	}
	l.either(func(yes, no *ir.Node) { l.test(s.ExpressionList, yes, no) }, func() { l.statement(s.Statement) }, func() {
		if s.Statement2 != nil {
			l.statement(s.Statement2)
		}
	})
}

func (l *lowerer) switchStatement(s *cc.SelectionStatement) {
	v := l.fullValue(s.ExpressionList)
	dispatch, place, outer := l.emit(&ir.Node{Kind: ir.Branch}), l.place, *l.call
	var cases []switchCase
	done := l.newLabel()
	l.call.breaks, l.call.cases = done, &cases
	l.cut()
	l.statement(s.Statement)
	l.jump(done)
	l.call.breaks, l.call.cases, l.place = outer.breaks, outer.cases, place

	otherwise, unmatched := landing{done, outer.scope}, term.True
	for _, c := range cases {
		if c.label.Case == cc.LabeledStatementDefault {
			otherwise = c.landing
			continue
		}
		l.tail = dispatch
		l.attempt(func() {
			matches := l.matches(v, c.label)
			unmatched = term.And(unmatched, term.Not(matches))
			l.assume(matches)
		})
		l.enter(outer.scope, c.landing)
	}
	l.tail = dispatch
	l.assume(unmatched)
	l.enter(outer.scope, otherwise)
	l.startAt(done)
}

func (l *lowerer) matches(v value, label *cc.LabeledStatement) *term.Term {
	bound := func(op operator, e cc.ExpressionNode) *term.Term {
		return compare(op, v.bits, term.Const(v.bits.Width(), uint64(l.integerConstant(e))), isSigned(v.typ))
	}
	if label.Case == cc.LabeledStatementRange {
		return term.And(bound(">=", label.ConstantExpression), bound("<=", label.ConstantExpression2))
	}
	return bound("==", label.ConstantExpression)
}

// enter jumps from a scope to a label. Variables whose declarations it passes over have any value.
func (l *lowerer) enter(from []*variable, to landing) {
	l.setWhole(l.anyValue, slices.DeleteFunc(slices.Clone(to.scope), func(v *variable) bool {
		return slices.Contains(from, v)
	})...)
	l.jump(to.node)
}

func (l *lowerer) loop(s *cc.IterationStatement) {
	outer := *l.call
	cond, next := s.ExpressionList, s.ExpressionList2
	switch s.Case {
	case cc.IterationStatementFor:
		l.effect(s.ExpressionList)
		cond, next = s.ExpressionList2, s.ExpressionList3
	case cc.IterationStatementForDecl:
		l.declaration(s.Declaration)
	}
	head, body, resume, done := l.newLabel(), l.newLabel(), l.newLabel(), l.newLabel()
	if s.Case == cc.IterationStatementDo {
		l.jump(body)
	}
	l.arrive(head)
	if cond != nil {
		l.test(cond, body, done)
	}
	l.arrive(body)
	l.call.breaks, l.call.resume = done, resume
	l.statement(s.Statement)
	l.call.breaks, l.call.resume = outer.breaks, outer.resume
	l.arrive(resume)
	l.effect(next)
	l.jump(head)
	l.startAt(done)
	l.call.scope = outer.scope
}

func (l *lowerer) target(name string) *target {
	if l.call.labels[name] == nil {
		l.call.labels[name] = &target{landing: landing{node: l.newLabel()}}
	}
	return l.call.labels[name]
}

func (l *lowerer) labeled(s *cc.LabeledStatement) {
	name := s.Token.SrcStr()
	switch {
	case s.Case != cc.LabeledStatementLabel && l.call.cases == nil:
		l.unsupported(s, "this label is outside a switch, or in another thread than it")
	case s.Case != cc.LabeledStatementLabel:
		l.arrive(l.newLabel())
		*l.call.cases = append(*l.call.cases, switchCase{landing{l.tail, l.call.scope}, s})
	default:
		l.placeLabel(s)
		if strings.HasPrefix(name, asyncLabel) {
			l.async(s)
			return
		}
	}
	if s.Statement != nil {
		l.statement(s.Statement)
	}
}

func (l *lowerer) placeLabel(s *cc.LabeledStatement) {
	name := s.Token.SrcStr()
	t := l.target(name)
	l.moveTo(s)
	l.arrive(t.node)
	t.placed, t.scope = true, l.call.scope
	if name == "ERROR" && s.Statement != nil && s.Statement.Case == cc.StatementJump {
		l.warn(name, "reaching the label ERROR is not a failure; call reach_error() there")
	}
}

// resolveJumps completes the gotos to a label, whose scope is known by now.
func (l *lowerer) resolveJumps(t *target) {
	tail, place := l.tail, l.place
	for _, j := range t.jumps {
		l.tail, l.place = j.node, j.node.Place
		if !t.placed {
			l.attempt(func() { l.refuse("the label is missing, or belongs to another thread") })
			continue
		}
		l.enter(j.scope, t.landing)
	}
	l.tail, l.place, t.jumps = tail, place, nil
}

func (l *lowerer) jumpStatement(s *cc.JumpStatement) {
	l.moveTo(s)
	to := l.call.exit
	switch s.Case {
	case cc.JumpStatementGoto:
		l.gotoLabel(l.target(s.Token2.SrcStr()))
		return
	case cc.JumpStatementGotoExpr:
		l.unsupported(s, "a computed goto is not supported")
	case cc.JumpStatementBreak:
		to = l.call.breaks
	case cc.JumpStatementContinue:
		to = l.call.resume
	case cc.JumpStatementReturn:
		l.full(s, func() { l.giveResult(s.ExpressionList) })
	}
	if to == nil {
		l.unsupported(s, "there is no loop or switch to leave in this thread")
		to = l.call.exit
	}
	l.jump(to)
}

func (l *lowerer) gotoLabel(t *target) {
	if t.placed {
		l.enter(l.call.scope, t.landing)
		return
	}
	t.jumps = append(t.jumps, landing{l.emit(&ir.Node{Kind: ir.Branch}), l.call.scope})
	l.notes[l.tail].pending = true
	l.cut()
}

func (l *lowerer) giveResult(e cc.ExpressionNode) {
	result := l.call.result
	switch {
	case e == nil:
		v := l.arbitrary(result.typ, "")
		v.targets = result.targets
		l.fill(result, v)
	case result.typ.Kind() == cc.Void:
		l.discard(e)
	default:
		l.fill(result, l.convert(l.value(e), result.typ))
	}
}
