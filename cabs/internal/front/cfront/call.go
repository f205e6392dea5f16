package cfront

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/cparse"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// maxCallDepth bounds the chain of inlined calls, on which lowering recurses.
const maxCallDepth = 1000

// call is a call whose arguments have been evaluated.
type call struct {
	site   cc.Node
	callee *cc.Declarator
	args   []value
}

func (c call) name() string { return c.callee.Name() }

func resultOf(d *cc.Declarator) cc.Type { return d.Type().(*cc.FunctionType).Result() }

func arguments(e *cc.PostfixExpression) []cc.ExpressionNode {
	var all []cc.ExpressionNode
	for list := e.ArgumentExpressionList; list != nil; list = list.ArgumentExpressionList {
		all = append(all, list.AssignmentExpression)
	}
	return all
}

// namedCallee returns the function that a call names, or nil if it goes through a pointer.
func namedCallee(e *cc.PostfixExpression) *cc.Declarator {
	if n, ok := bare(e.PostfixExpression).(*cc.PrimaryExpression); ok {
		if d, ok := n.ResolvedTo().(*cc.Declarator); ok && d.Type().Kind() == cc.Function && !d.IsParam() {
			return d
		}
	}
	return nil
}

func (l *lowerer) callExpression(e *cc.PostfixExpression) value {
	c, syntax := call{site: e, callee: namedCallee(e)}, arguments(e)
	if c.callee != nil && l.functions[c.name()] == nil {
		if v, ok := l.specialForm(c, e, syntax); ok {
			return v
		}
	}
	var pointer value
	operands := []func(){}
	if c.callee == nil {
		operands = append(operands, func() { pointer = l.value(e.PostfixExpression) })
	}
	c.args = make([]value, len(syntax))
	for i, arg := range syntax {
		operands = append(operands, func() { c.args[i] = l.value(arg) })
	}
	l.unordered(operands...)
	if c.callee != nil {
		return l.invoke(c)
	}
	result := l.blank(e.Type())
	l.dispatch(pointer, func(callee *cc.Declarator) {
		c.callee = callee
		if v := l.invoke(c); v.typ.Kind() == cc.Void {
			l.fill(&result, l.arbitrary(result.typ, ""))
		} else {
			l.fill(&result, l.convert(v, result.typ))
		}
	})
	return result
}

// specialForm lowers the library's functions that do not simply evaluate their arguments.
func (l *lowerer) specialForm(c call, e *cc.PostfixExpression, args []cc.ExpressionNode) (value, bool) {
	switch name := c.name(); {
	case name == "__CPROVER_predicate" && len(args) == 1:
		l.notePredicate(args[0])
	case (name == "assert" || name == "__sapa_assert") && len(args) == 1, name == "__CPROVER_assert" && len(args) == 2:
		message := "assertion"
		if s, ok := stringOf(args[len(args)-1]); ok && len(args) == 2 {
			message = "assertion: " + strings.TrimSuffix(s, "\x00")
		}
		l.assert(l.truth(l.value(args[0])), message)
	case name == "__assert_fail" || name == "__assert_rtn" || name == "__assert" || name == "__assert_perror_fail":
		l.fail("assertion")
	case name == "__builtin_constant_p":
	case slices.Contains(printing, strings.TrimPrefix(name, "__builtin_")):
		l.printArguments(args)
		return l.arbitrary(e.Type(), ""), true
	default:
		return value{}, false
	}
	return l.integer(0), true
}

var printing = []string{"printf", "fprintf", "dprintf", "puts", "fputs", "putchar", "putc", "fputc",
	"perror", "fflush", "printk", "__printf_chk", "__fprintf_chk", "__CPROVER_printf"}

var writesCount = regexp.MustCompile(`(^|[^%])(%%)*%[hlzjt]*n`)

// printArguments evaluates the arguments that have effects or may fail a check.
func (l *lowerer) printArguments(args []cc.ExpressionNode) {
	var operands []func()
	for _, arg := range args {
		if s, ok := stringOf(arg); ok {
			if writesCount.MatchString(s) {
				l.refuseAt(arg, "the conversion %%n is not supported")
			}
		} else if hasEffects(arg) || l.options.Checks != (Checks{}) && isScalar(arg.Type()) {
			operands = append(operands, func() { l.discard(arg) })
		}
	}
	l.unordered(operands...)
}

func hasEffects(e cc.ExpressionNode) bool {
	found := false
	cparse.Walk(e, func(n cc.Node) bool {
		switch n := n.(type) {
		case *cc.AssignmentExpression, *cc.CompoundStatement:
			found = true
		case *cc.PostfixExpression:
			found = found || n.Case == cc.PostfixExpressionCall
		}
		if e, ok := n.(cc.ExpressionNode); ok {
			target, _, _ := incrementOf(e)
			found = found || target != nil
		}
		return !found
	})
	return found
}

// dispatch lowers an action for each function that a pointer may hold. With any other value, the program crashes.
func (l *lowerer) dispatch(pointer value, action func(callee *cc.Declarator)) {
	l.needScalar(pointer.typ)
	if pointer.targets.IsForeign() {
		l.refuse("this calls a pointer that comes from outside the program")
	}
	done, found := l.newLabel(), false
	for _, t := range pointer.targets.Targets() {
		if t.Object.Storage == alias.Code {
			found = true
			l.ifElse(term.Eq(pointer.bits, term.Const(pointer.bits.Width(), t.Object.Address)), func() {
				l.attempt(func() { action(l.callees[t.Object]) })
				l.jump(done)
			}, nothing)
		}
	}
	if !found {
		l.warn(l.place.String(), "this pointer cannot hold any function, so the thread is taken to stop here")
	}
	l.check(l.options.Checks.Pointers, term.False, "call through an invalid pointer")
	l.halt()
	l.startAt(done)
}

func (l *lowerer) invoke(c call) value {
	if l.pure {
		l.refuseAt(c.site, "a predicate or a static initialiser must have no calls")
	}
	body := l.functions[c.name()]
	if body == nil || slices.Contains(overriding, c.name()) {
		return l.libraryCall(c)
	}
	var result value
	l.indivisible(func() { result = l.inline(l.frameFor(c.site, body), c.args) })
	return result
}

func (l *lowerer) frameFor(site cc.Node, body *cc.FunctionDefinition) *frame {
	key := slot{node: site, callee: body}
	if site != nil {
		key.frame = l.call.frame
	}
	if l.frames[key] == nil {
		depth := 0
		for f := key.frame; f != nil; f = f.caller {
			if f.function == body {
				l.refuseAt(site, "%s calls itself, and recursion is not supported", body.Declarator.Name())
			}
			depth++
			if depth > maxCallDepth {
				l.refuseAt(site, "calls are nested more than %d deep", maxCallDepth)
			}
		}
		l.frames[key] = &frame{caller: key.frame, function: body}
	}
	return l.frames[key]
}

// inline lowers a function's body in a frame, and returns its result.
func (l *lowerer) inline(f *frame, args []value) value {
	caller, place, d := l.call, l.place, f.function.Declarator
	result := l.blankFor(d.Name(), resultOf(d))
	l.call = &activation{frame: f, result: &result, exit: l.newLabel(), labels: map[string]*target{}}
	l.bind(d, args)
	body := func() {
		l.block(f.function.CompoundStatement, l.statement)
		l.moveTo(f.function.CompoundStatement.Token2)
		l.attempt(func() { l.giveResult(nil) })
		l.leave()
	}
	l.unbracketed(func() {
		if strings.HasPrefix(d.Name(), "__VERIFIER_atomic_") {
			l.atomically(body)
		} else {
			body()
		}
		l.call, l.place = caller, place
	})
	return result
}

// leave ends an activation.
func (l *lowerer) leave() {
	for _, name := range slices.Sorted(maps.Keys(l.call.labels)) {
		l.resolveJumps(l.call.labels[name])
	}
	l.arrive(l.call.exit)
}

// bind gives the parameters their arguments, and any value where one is missing.
func (l *lowerer) bind(function *cc.Declarator, args []value) {
	for i, p := range function.Type().(*cc.FunctionType).Parameters() {
		if p.Declarator == nil || p.Name() == "" {
			continue
		}
		v := l.local(p.Declarator, p.Name(), p.Declarator.Type().Decay())
		switch {
		case cc.IsFloatingPointType(v.typ):
		case i < len(args):
			l.store(v.lvalue(), l.convert(args[i], v.typ))
		default:
			l.store(v.lvalue(), l.arbitrary(v.typ, ""))
		}
	}
}

func (l *lowerer) fail(message string) {
	l.assert(term.False, message)
	l.halt()
}

// exposeTo refuses to pass a value to unknown code that could write or call through it.
func (l *lowerer) exposeTo(c call, v value, readOnly bool, seen map[*alias.Object]bool) {
	for _, m := range v.members {
		l.exposeTo(c, m, false, seen)
	}
	for _, t := range v.targets.Targets() {
		switch o := t.Object; {
		case o.Storage == alias.Code:
			l.refuseAt(c.site, "%s has no body, and could call %s", c.name(), o.Name)
		case o.Storage == alias.Literal:
		case !readOnly:
			l.refuseAt(c.site, "%s has no body, and could write to %s", c.name(), o.Name)
		case !seen[o]:
			seen[o] = true
			for _, cell := range o.Cells {
				l.exposeTo(c, value{targets: cell.Holds()}, false, seen)
			}
		}
	}
}

// unknownCall lowers a call of a function with no body and no model.
func (l *lowerer) unknownCall(c call) value {
	if attributes := c.callee.Type().Attributes(); attributes != nil && attributes.Alias() != "" {
		l.refuseAt(c.site, "the attribute alias is not supported")
	}
	params := c.callee.Type().(*cc.FunctionType).Parameters()
	for i, arg := range c.args {
		l.exposeTo(c, arg, i < len(params) && pointsToConst(params[i].Type().Decay()), map[*alias.Object]bool{})
	}
	l.warn(c.name(), c.name()+" has no body; it is taken to return any value and to change nothing")
	return l.arbitrary(resultOf(c.callee), c.name()+"()")
}

// pointsToConst trusts cc with one level only: it does not tell const T ** from T *const *.
func pointsToConst(t cc.Type) bool {
	return isPointer(t) && !isPointer(pointee(t)) && pointee(t).Attributes() != nil && pointee(t).Attributes().IsConst()
}

func (l *lowerer) section(kind ir.Kind) { l.indivisible(func() { l.emit(&ir.Node{Kind: kind}) }) }
