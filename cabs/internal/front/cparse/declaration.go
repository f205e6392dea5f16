package cparse

import (
	"slices"

	"bboom/cabs/internal/front/cpp"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
)

// declaration reads one, or a function's definition, and returns the statements that it stands for within a function.
func (p *parser) declaration() []*ctree.Stmt { return p.declarationAfter(attributes{}) }

func (p *parser) declarationAfter(given attributes) (run []*ctree.Stmt) {
	if p.token.Is("_Static_assert") {
		p.staticAssertion()
		return nil
	}
	pending := len(p.measures)
	s := p.specifiers(given)
	if p.accept(";") {
		return evaluations(p.takeMeasures(pending))
	}
	for first := true; first || p.accept(","); first = false {
		d := p.declarator(s, named)
		if first && len(d.steps) > 0 && d.steps[0].kind == ctype.Function && p.beginsBody(d.steps[0].signature) {
			p.functionDefinition(s, d)
			return nil
		}
		if s.inferred {
			run = append(run, p.inferredVariable(s, d)...)
			continue
		}
		t := p.typeOfDeclarator(s.base, d)
		run = append(run, evaluations(p.takeMeasures(pending))...)
		run = append(run, p.initialised(p.declare(s, d, t))...)
	}
	p.expect(";")
	return run
}

func evaluations(expressions []*ctree.Expr) (run []*ctree.Stmt) {
	for _, e := range expressions {
		run = append(run, &ctree.Stmt{Kind: ctree.Evaluate, Pos: e.Pos, Expr: e})
	}
	return run
}

func (p *parser) staticAssertion() {
	at := p.expect("_Static_assert").Pos
	p.expect("(")
	holds, message := p.integerConstant().Value != 0, ""
	if p.accept(",") {
		message = ": " + p.plainString()
	}
	p.expect(")")
	p.expect(";")
	if !holds {
		at.Fail("a static assertion fails%s", message)
	}
}

func (p *parser) inferredVariable(s specifiers, d declarator) []*ctree.Stmt {
	if len(d.steps) > 0 || s.storage == "typedef" || !p.accept("=") {
		d.name.Pos.Fail("__auto_type needs a plain name and an initialiser")
	}
	value := p.value(p.assignment())
	v := p.declare(s, d, p.reshaped(value.Type, d.attributes).Qualified(s.qualifiers))
	v.Init, v.Defined = &ctree.Initialiser{Value: p.assigned(value, v.Type)}, true
	if value.Refusal != nil {
		v.Refusal = value.Refusal
	}
	return p.initialised(v)
}

func (p *parser) declare(s specifiers, d declarator, t *ctype.Type) *ctree.Symbol {
	symbol := &ctree.Symbol{Name: d.name.Text, Pos: d.name.Pos, Type: t, Class: ctree.Static, Defined: s.storage != "extern"}
	switch {
	case s.storage == "typedef":
		symbol.Class, symbol.Type = ctree.Typedef, withAlignment(t, d.attributes)
	case t.Kind == ctype.Function:
		symbol.Class, symbol.Defined = ctree.Function, false
	case s.threadLocal:
		symbol.Class = ctree.ThreadLocal
	case !p.atFileScope() && s.storage != "static" && s.storage != "extern":
		symbol.Class = ctree.Automatic
	}
	if symbol.Class != ctree.Typedef && (!symbol.Defined || p.atFileScope()) {
		symbol = p.redeclare(symbol)
		p.internal[symbol] = p.internal[symbol] || s.storage == "static"
	} else {
		p.introduce(symbol)
	}
	if t.IsVariable() && symbol.Class != ctree.Automatic && symbol.Class != ctree.Typedef {
		d.name.Pos.Fail("%s has a variable length, so it must be automatic", symbol.Name)
	}
	p.annotate(symbol, d, s.storage)
	return symbol
}

func (p *parser) annotate(symbol *ctree.Symbol, d declarator, storage string) {
	symbol.Align, symbol.NoReturn = max(symbol.Align, d.Aligned), symbol.NoReturn || d.noReturn
	if d.refusal != nil {
		symbol.Refusal = d.refusal
	}
	if d.weak {
		p.weak = append(p.weak, symbol)
	}
	switch {
	case d.label == "":
	case symbol.Class == ctree.Automatic || storage == "register":
		symbol.Refusal = d.name.Pos.Errorf("the asm label of %s, which puts it in a register, is not supported", symbol.Name)
	default:
		symbol.LinkName, p.labelled = d.label, append(p.labelled, symbol)
	}
}

// initialised reads the initialiser of a symbol if there is one, and returns the statement that creates an automatic one.
func (p *parser) initialised(v *ctree.Symbol) []*ctree.Stmt {
	if p.accept("=") {
		switch {
		case v.Class == ctree.Typedef || v.Class == ctree.Function || v.Type.IsVariable():
			v.Pos.Fail("%s cannot have an initialiser", v.Name)
		case v.Init != nil:
			p.token.Pos.Fail("%s is defined twice", v.Name)
		}
		p.initialise(v)
	}
	if v.Class != ctree.Typedef && !v.Linked && !v.Type.IsComplete() {
		p.incomplete(v)
	}
	if v.Class != ctree.Automatic {
		return nil
	}
	return []*ctree.Stmt{{Kind: ctree.Declare, Pos: v.Pos, Symbol: v}}
}

func (p *parser) incomplete(v *ctree.Symbol) {
	v.Pos.Fail("%s has the incomplete type %v%s", v.Name, v.Type, p.completion(v.Type, ""))
}

// function is the one whose body is being read.
type function struct {
	symbol *ctree.Symbol
	scope  *scope
	labels []*label
	// subject is the type on which the innermost switch decides, or nil.
	subject *ctype.Type
}

func (p *parser) beginsBody(s *signature) bool {
	return p.token.Is("{") || !s.prototyped && len(s.params) > 0 && p.beginsType(p.token)
}

func (p *parser) functionDefinition(s specifiers, d declarator) {
	if s.inferred || s.storage == "typedef" {
		s.pos.Fail("a function cannot be defined with these specifiers")
	}
	t, sig := p.typeOfDeclarator(s.base, d), d.steps[0].signature
	if !p.atFileScope() {
		p.nestedFunction(d.name, t)
		return
	}
	// An old definition may have parameters that a prototype before it narrows.
	if earlier := p.Linked[d.name.Text]; !sig.prototyped && earlier != nil && earlier.Class == ctree.Function && earlier.Type.Prototyped {
		t = earlier.Type
	}
	f := p.declare(s, d, t)
	if f.Body != nil && !p.replaceable[f] {
		d.name.Pos.Fail("%s is defined twice", f.Name)
	}
	p.inline[f], p.replaceable[f] = s.inline, s.inline && s.storage == "extern"
	p.gnuInline[f] = p.replaceable[f] && s.gnuInline
	if f.Body == nil {
		p.Functions = append(p.Functions, f)
	}
	p.scope, p.function = sig.scope, &function{symbol: f, scope: sig.scope}
	p.scope.labels = map[string]*label{}
	p.oldParameters(sig)
	f.Pos, f.Params, f.Defined = d.name.Pos, sig.params, true
	f.Body = &ctree.Stmt{Kind: ctree.Block, Pos: p.expect("{").Pos}
	f.Body.Body = slices.Concat(evaluations(sig.measures), evaluations(p.takeMeasures(0)), p.items())
	f.End = p.advance().Pos
	p.checkLabels()
	p.closeScope()
	p.function = nil
}

func (p *parser) nestedFunction(name cpp.Token, t *ctype.Type) {
	refusal := name.Pos.Errorf("nested functions are not supported (%s)", name.Text)
	if earlier := p.scope.names[name.Text]; earlier != nil || !p.token.Is("{") {
		cpp.Raise(refusal)
	}
	p.introduce(&ctree.Symbol{Name: name.Text, Pos: name.Pos, Class: ctree.Function, Type: t, Refusal: refusal})
	p.skipBrackets("{", "}")
}

// oldParameters reads the declarations between the names of the parameters and the body. The rest are ints.
func (p *parser) oldParameters(sig *signature) {
	for !p.token.Is("{") {
		s := p.typedSpecifiers()
		for more := true; more; more = p.accept(",") {
			param := p.parameter(s, named)
			i := slices.IndexFunc(sig.params, func(other *ctree.Symbol) bool { return other.Name == param.Name })
			if i < 0 {
				param.Pos.Fail("%s is not a parameter", param.Name)
			}
			sig.params[i] = param
		}
		p.expect(";")
	}
	for _, param := range sig.params {
		if !param.Defined {
			p.introduce(param)
		}
		if !param.Type.IsComplete() {
			p.incomplete(param)
		}
	}
}
