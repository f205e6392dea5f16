package cfront

import (
	"strings"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// maxCallDepth bounds the chain of inlined calls, on which lowering recurses.
const maxCallDepth = 1000

// call is a call whose arguments have been evaluated.
type call struct {
	site   *ctree.Expr
	callee *ctree.Symbol
	args   []value
	// operands are the expressions that they come from, unless the library makes the call.
	operands []*ctree.Expr
	used     bool // its result is
}

// name is the one under which the library knows the callee.
func (c call) name() string {
	if c.callee.Body != nil {
		return c.callee.Name
	}
	return c.callee.Target()
}

func (l *lowerer) callExpression(e *ctree.Expr, used bool) value {
	c := call{site: e, callee: e.Symbol, operands: e.Args, used: used}
	if c.callee != nil && c.callee.Body == nil {
		l.needUsable(c.callee)
		if v, ok := l.specialForm(c); ok {
			return l.resultOf(c, v)
		}
	}
	c.args = make([]value, len(e.Args))
	operands := make([]func(), len(e.Args))
	for i, arg := range e.Args {
		operands[i] = func() { c.args[i] = l.value(arg) }
	}
	l.unordered(operands...)
	if c.callee != nil {
		return l.resultOf(c, l.invoke(c))
	}
	pointer, result := c.args[0], l.blank(e.Type)
	c.args, c.operands, c.used = c.args[1:], c.operands[1:], true
	l.dispatch(pointer, func(callee *ctree.Symbol) {
		c.callee = callee
		l.fill(&result, l.resultOf(c, l.invoke(c)))
	})
	return result
}

func (l *lowerer) resultOf(c call, v value) value {
	if !c.used {
		return void
	}
	if c.callee.Caution != "" && c.callee.Body == nil {
		l.warn(c.callee.Caution, c.callee.Caution)
	}
	if c.callee.Body == nil && v.typ.Kind != ctype.Void { // a model returns what is convenient
		return l.convert(v, c.site.Type)
	}
	return l.receive(v, c.site.Type)
}

// dispatch lowers an action for each function that a pointer may hold. With any other value, the program crashes.
func (l *lowerer) dispatch(pointer value, action func(callee *ctree.Symbol)) {
	l.needWord(pointer.typ)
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
	l.check(ir.Pointers, term.False, "call through an invalid pointer")
	l.halt()
	l.startAt(done)
}

func (l *lowerer) invoke(c call) value {
	l.needUsable(c.callee)
	if v, ok := l.computingBuiltin(c); ok {
		return v
	}
	if l.pure {
		l.refuseAt(c.site.Pos, "a predicate or a static initialiser must have no calls")
	}
	if c.callee.Body == nil || overriding[c.name()] {
		return l.libraryCall(c)
	}
	if asserting[c.name()] && len(c.args) == 1 { // whatever else its body does
		l.assertion(l.truth(c.args[0]), "assertion")
	}
	var result value
	l.indivisible(func() { result = l.inline(l.frameFor(c.site, c.callee), c.args) })
	return result
}

func (l *lowerer) frameFor(site *ctree.Expr, function *ctree.Symbol) *frame {
	key := slot{expr: site, symbol: function}
	if site != nil {
		key.frame = l.call.frame
	}
	if l.frames[key] == nil {
		depth := 0
		for f := key.frame; f != nil; f = f.caller {
			if f.function == function {
				l.refuseAt(site.Pos, "%s calls itself, and recursion is not supported", function.Name)
			}
			depth++
			if depth > maxCallDepth {
				l.refuseAt(site.Pos, "calls are nested more than %d deep", maxCallDepth)
			}
		}
		l.frames[key] = &frame{caller: key.frame, function: function, line: l.place.Line}
	}
	return l.frames[key]
}

// inline lowers a function's body in a frame, and returns its result.
func (l *lowerer) inline(f *frame, args []value) value {
	caller, place, contested, function := l.call, l.place, l.contested, f.function
	result := l.blankFor(function.Name, function.Type.Elem)
	l.call, l.inlined[function] = l.activate(f, &result), true
	l.bind(function, args)
	body := func() {
		l.block(function.Body, func() {
			l.moveTo(function.End)
			l.attempt(func() { l.giveResult(nil) })
			l.endCall()
		})
		l.leave()
	}
	l.unbracketed(func() {
		if strings.HasPrefix(function.Name, "__VERIFIER_atomic_") {
			l.declaredAtomic(body)
		} else {
			body()
		}
		l.call, l.place, l.contested = caller, place, contested
	})
	return result
}

// bind gives the parameters their arguments, and any value where one is missing.
func (l *lowerer) bind(function *ctree.Symbol, args []value) {
	for i, param := range function.Params {
		if param.Name == "" {
			continue
		}
		l.needUsable(param)
		v, arg := l.local(slot{symbol: param}, param.Name, param.Type), void
		if i < len(args) {
			arg = args[i]
		}
		l.noteArgument(param, arg)
		l.begin(v, zeroed)
		l.setUp(v, l.receive(arg, v.typ.Unqualified()))
		l.call.scope = append(l.call.scope, v)
	}
}
