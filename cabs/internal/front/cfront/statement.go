package cfront

import (
	"slices"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/cpp"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// activation is the state of lowering one function's body.
type activation struct {
	frame          *frame
	caller         *activation
	result         *value
	exit           *ir.Node
	breaks, resume landing
	scope          []*variable   // the automatic variables declared so far, in open blocks
	blocks         []*ctree.Stmt // the open ones, outermost first
	*jumps
	cases *[]switchCase
	// copies has the locals that an asynchronous statement keeps apart from its parent's.
	copies map[*ctree.Symbol]*variable
}

func (l *lowerer) activate(f *frame, result *value) *activation {
	return &activation{frame: f, caller: l.call, result: result, exit: l.newLabel(), jumps: &jumps{targets: map[*ctree.Label]*target{}}}
}

func (l *lowerer) moveTo(at cpp.Pos) {
	if l.inModel() {
		return
	}
	l.place = l.placeOf(at)
	l.place.Function = l.call.frame.function.Name
}

// full lowers a full expression, which under --atomic-statements is one step.
func (l *lowerer) full(at cpp.Pos, parts *ctree.Initialiser, lower func()) bool {
	l.moveTo(at)
	defer func(outer map[*alias.Object]bool) { l.contested = outer }(l.contested)
	return l.attempt(func() {
		l.contested = l.contestedIn(parts)
		if !l.options.AtomicStatements {
			lower()
			return
		}
		l.openBracket()
		lower()
		l.closeBracket()
	})
}

func alone(e *ctree.Expr) *ctree.Initialiser { return &ctree.Initialiser{Value: e} }

// fullValue returns the value of a full expression. If that is refused, it returns any int.
func (l *lowerer) fullValue(e *ctree.Expr) (v value) {
	if !l.full(e.Pos, alone(e), func() {
		v = l.testable(l.value(e))
	}) {
		return l.arbitrary(ctype.Int, "")
	}
	return v
}

func (l *lowerer) effect(at cpp.Pos, e *ctree.Expr) { l.full(at, alone(e), func() { l.discard(e) }) }

func (l *lowerer) statement(s *ctree.Stmt) {
	switch s.Kind {
	case ctree.Block:
		l.block(s, nothing)
	case ctree.Evaluate:
		l.effect(s.Pos, s.Expr)
	case ctree.Declare:
		l.full(s.Pos, s.Symbol.Init, func() { l.declare(s.Symbol) })
	case ctree.If:
		l.ifStatement(s)
	case ctree.While, ctree.Do:
		l.loop(s)
	case ctree.Switch:
		l.switchStatement(s)
	case ctree.Case, ctree.Default:
		l.caseLabel(s)
	case ctree.Labelled:
		l.labelled(s)
	default:
		l.jumpStatement(s)
	}
}

// block lowers one, and then something more within its scope.
func (l *lowerer) block(b *ctree.Stmt, last func()) {
	scope, blocks := l.call.scope, l.call.blocks
	l.call.blocks = append(slices.Clip(blocks), b)
	for _, s := range b.Body {
		l.statement(s)
	}
	last()
	if b != l.call.frame.function.Body {
		l.endScope(l.call.scope, scope)
	}
	l.call.scope, l.call.blocks = scope, blocks
}

func (l *lowerer) statementExpression(e *ctree.Expr) value {
	if l.pure {
		l.refuseAt(e.Pos, "a predicate or a static initialiser must have no statements")
	}
	v, place := l.blank(e.Type), l.place
	l.indivisible(func() {
		l.unbracketed(func() {
			l.block(e.Body, func() {
				for _, result := range e.Args {
					l.full(result.Pos, alone(result), func() { l.fill(&v, l.value(result)) })
				}
			})
			l.place = place
		})
	})
	return v
}

func (l *lowerer) declare(s *ctree.Symbol) {
	v := l.lookUp(s)
	l.call.scope = append(slices.Clip(l.call.scope), v)
	l.begin(v, startsAs(s.Init))
	mentioned := false
	s.Init.Walk(func(e *ctree.Expr) { mentioned = mentioned || e.Symbol == s })
	if s.Init == nil || mentioned {
		l.setWhole(l.anyValue, v)
	}
	if s.Init != nil {
		l.initialise(v, s.Init)
	}
}

func (l *lowerer) ifStatement(s *ctree.Stmt) {
	cond := l.truth(l.fullValue(s.Expr))
	defer l.deciding()()
	l.ifElse(cond, func() { l.statement(s.Body[0]) }, func() {
		for _, otherwise := range s.Body[1:] {
			l.statement(otherwise)
		}
	})
}

func (l *lowerer) loop(s *ctree.Stmt) {
	outer := *l.call
	head, body, resume, done := l.newLabel(), l.newLabel(), l.newLabel(), l.newLabel()
	if s.Kind == ctree.Do {
		l.jump(body)
	}
	l.arrive(head)
	if s.Expr != nil {
		l.fork(l.truth(l.fullValue(s.Expr)), body, done)
	}
	l.arrive(body)
	l.call.breaks, l.call.resume = landing{done, outer.scope}, landing{resume, outer.scope}
	l.statement(s.Body[0])
	l.call.breaks, l.call.resume = outer.breaks, outer.resume
	l.arrive(resume)
	if s.Step != nil {
		l.effect(s.Step.Pos, s.Step)
	}
	l.jump(head)
	l.startAt(done)
}

type switchCase struct {
	landing
	label *ctree.Stmt
}

func (l *lowerer) switchStatement(s *ctree.Stmt) {
	v := l.fullValue(s.Expr)
	l.observe(v)
	defer l.deciding()()
	dispatch, place, outer := l.emit(&ir.Node{Kind: ir.Branch}), l.place, *l.call
	var cases []switchCase
	done := l.newLabel()
	l.call.breaks, l.call.cases = landing{done, outer.scope}, &cases
	l.cut()
	l.statement(s.Body[0])
	l.jump(done)
	l.call.breaks, l.call.cases, l.place = outer.breaks, outer.cases, place

	otherwise, unmatched := landing{done, outer.scope}, term.True
	for _, c := range cases {
		if c.label.Kind == ctree.Default {
			otherwise = c.landing
			continue
		}
		matched := matches(v, c.label)
		l.tail, unmatched = dispatch, term.And(unmatched, term.Not(matched))
		l.assume(matched)
		l.enter(outer.scope, c.landing)
	}
	l.tail = dispatch
	l.assume(unmatched)
	l.enter(outer.scope, otherwise)
	l.startAt(done)
}

func matches(v value, label *ctree.Stmt) *term.Term {
	bound := func(op ctree.Operator, n uint64) *term.Term {
		return compare(op, v.bits, term.Const(v.bits.Width(), n), v.typ.Signed)
	}
	if label.Low == label.High {
		return bound("==", label.Low)
	}
	return term.And(bound(">=", label.Low), bound("<=", label.High))
}

func (l *lowerer) caseLabel(s *ctree.Stmt) {
	if l.call.cases == nil {
		l.unsupported(s.Pos, "this label is in another thread than its switch")
	} else {
		l.arrive(l.newLabel())
		*l.call.cases = append(*l.call.cases, switchCase{landing{l.tail, l.call.scope}, s})
	}
	l.statement(s.Body[0])
}

func (l *lowerer) unsupported(at cpp.Pos, message string) {
	l.attempt(func() { l.refuseAt(at, "%s", message) })
}
