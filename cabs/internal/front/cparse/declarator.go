package cparse

import (
	"slices"

	"bboom/cabs/internal/front/cpp"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
)

// declarator is a name with what is said of it besides the specifiers' type.
type declarator struct {
	attributes // the specifiers' too
	// name has only a place if the declarator is abstract.
	name cpp.Token
	// steps go from the name outwards.
	steps []derivation
	label string // after asm
}

// derivation is a *, a [] or a ().
type derivation struct {
	kind       ctype.Kind
	pos        cpp.Pos
	qualifiers ctype.Qualifiers
	length     *ctree.Expr
	signature  *signature
}

// signature is the parameters of a function declarator.
type signature struct {
	params []*ctree.Symbol
	// scope holds them, and becomes that of the function's body.
	scope                *scope
	measures             []*ctree.Expr
	variadic, prototyped bool
}

// naming says whether a declarator has a name.
type naming uint8

const (
	named naming = iota
	abstract
	either
)

// maxDerivations bounds the nesting of a type, on which its rules recurse.
const maxDerivations = 1000

func (p *parser) declarator(s specifiers, n naming) declarator {
	d := declarator{attributes: s.attributes}
	p.attributes(&d.attributes)
	p.derivations(&d, n)
	if len(d.steps) > maxDerivations {
		d.name.Pos.Fail("this declarator has more than %d levels", maxDerivations)
	}
	if n == named && p.accept("asm") {
		p.expect("(")
		d.label = p.plainString()
		p.expect(")")
	}
	p.attributes(&d.attributes)
	return d
}

func (p *parser) derivations(d *declarator, n naming) {
	var pointers []derivation
	for p.token.Is("*") {
		pointers = append(pointers, derivation{kind: ctype.Pointer, pos: p.advance().Pos, qualifiers: p.qualifiers(d)})
	}
	d.name = cpp.Token{Pos: p.token.Pos}
	switch next := p.token; {
	case n != abstract && isIdentifier(next):
		d.name = p.advance()
	case next.Is("(") && (n == named || !p.beginsParameters(p.peek())):
		p.advance()
		p.idleAttributes(&d.attributes)
		p.derivations(d, n)
		p.expect(")")
	case n == named:
		p.unexpected("a name")
	}
	for p.token.Is("[") || p.token.Is("(") {
		if open := p.advance(); open.Is("[") {
			d.steps = append(d.steps, p.dimension(open.Pos, d))
		} else {
			d.steps = append(d.steps, derivation{kind: ctype.Function, pos: open.Pos, signature: p.signature()})
		}
	}
	slices.Reverse(pointers)
	d.steps = append(d.steps, pointers...)
}

func (p *parser) beginsParameters(t cpp.Token) bool {
	return t.Is(")") || p.beginsType(t) && !t.Is("__attribute__")
}

func (p *parser) qualifiers(d *declarator) (all ctype.Qualifiers) {
	for p.idleAttributes(&d.attributes); specifierKinds[p.token.Text] == qualifier; p.idleAttributes(&d.attributes) {
		all |= qualifiers[p.advance().Text]
	}
	return all
}

func (p *parser) dimension(at cpp.Pos, d *declarator) derivation {
	p.accept("static")
	step := derivation{kind: ctype.Array, pos: at, qualifiers: p.qualifiers(d)}
	p.accept("static")
	switch {
	case p.token.Is("*") && p.peek().Is("]"):
		step.length = p.unsupported(p.advance().Pos, p.PtrdiffT, "[*] is not supported")
	case !p.token.Is("]"):
		step.length = p.integer(p.assignment())
	}
	p.expect("]")
	return step
}

func (p *parser) signature() *signature {
	outer := p.measures
	p.measures = nil
	p.openScope()
	s := &signature{scope: p.scope}
	switch first := p.token; {
	case first.Is(")"):
	case first.Is("void") && p.peek().Is(")"):
		s.prototyped = p.accept("void")
	case isIdentifier(first) && !p.isTypedef(first) && (p.peek().Is(",") || p.peek().Is(")")):
		for more := true; more; more = p.accept(",") {
			name := p.identifier()
			s.params = append(s.params, &ctree.Symbol{Name: name.Text, Pos: name.Pos, Type: ctype.Int})
		}
	default:
		p.parameters(s)
	}
	p.expect(")")
	p.closeScope()
	s.measures, p.measures = p.measures, outer
	return s
}

func (p *parser) parameters(s *signature) {
	s.prototyped = true
	for more := true; more; more = p.accept(",") {
		if len(s.params) > 0 && p.accept("...") {
			s.variadic = true
			return
		}
		switch {
		case p.beginsType(p.token):
		case isIdentifier(p.token):
			p.undeclared(p.token)
		default:
			p.unexpected("a parameter")
		}
		param := p.parameter(p.typedSpecifiers(), either)
		if param.Type.Kind == ctype.Void {
			if param.Name == "" && len(s.params) == 0 { // through a typedef
				return
			}
			param.Pos.Fail("a parameter cannot be void")
		}
		s.params = append(s.params, param)
		if p.token.Is(";") {
			p.token.Pos.Fail("forward declarations of parameters are not supported")
		}
	}
}

func (p *parser) parameter(s specifiers, n naming) *ctree.Symbol {
	d := p.declarator(s, n)
	t := p.typeOfDeclarator(s.base, d)
	switch {
	case t.Kind == ctype.Function:
		t = p.PointerTo(t)
	case t.Kind == ctype.Array && len(d.steps) > 0:
		t = p.PointerTo(t.Elem).Qualified(d.steps[0].qualifiers)
	case t.Kind == ctype.Array:
		t = p.PointerTo(t.Elem)
	}
	param := &ctree.Symbol{Name: d.name.Text, Pos: d.name.Pos, Type: t, Defined: true, Refusal: d.refusal}
	if param.Name != "" {
		p.introduce(param)
	}
	return param
}

// typedSpecifiers reads those that cannot be __auto_type.
func (p *parser) typedSpecifiers() specifiers {
	s := p.specifiers(attributes{})
	if s.inferred {
		s.pos.Fail("__auto_type needs an initialised variable")
	}
	return s
}

func (p *parser) typeName() *ctype.Type {
	switch {
	case p.beginsType(p.token):
	case isIdentifier(p.token) && p.lookUp(p.token.Text) == nil:
		p.undeclared(p.token)
	default:
		p.unexpected("a type")
	}
	s := p.typedSpecifiers()
	d := p.declarator(s, abstract)
	return withAlignment(p.typeOfDeclarator(s.base, d), d.attributes)
}

func withAlignment(t *ctype.Type, a attributes) *ctype.Type {
	if a.Aligned != 0 {
		return t.Aligned(a.Aligned)
	}
	return t
}

func (p *parser) typeOfDeclarator(t *ctype.Type, d declarator) *ctype.Type {
	if d.vectorSize != 0 { // it applies to the innermost type
		t, d.attributes = p.reshaped(t, d.attributes), attributes{}
	}
	for _, step := range slices.Backward(d.steps) {
		switch step.kind {
		case ctype.Pointer:
			t = p.PointerTo(t).Qualified(step.qualifiers)
		case ctype.Array:
			t = p.arrayOf(t, step, d.name.Text)
		default:
			t = functionOf(t, step)
		}
	}
	return p.reshaped(t, d.attributes)
}

func (p *parser) arrayOf(elem *ctype.Type, step derivation, name string) *ctype.Type {
	if !elem.IsComplete() {
		step.pos.Fail("the elements of an array cannot have the incomplete type %v%s", elem, p.completion(elem, ""))
	}
	if step.length == nil {
		return ctype.ArrayOf(elem, ctype.Unknown)
	}
	length, constant := step.length.Evaluate()
	switch {
	case !constant && p.atFileScope():
		notConstant(step.length)
	case !constant:
		extent := &ctype.Extent{Name: name}
		measure := p.node(ctree.Measure, ctype.VoidType, step.pos, p.convert(step.length, p.SizeT))
		measure.Extent, p.measures = extent, append(p.measures, measure)
		return ctype.VariableArrayOf(elem, extent)
	case step.length.Type.Signed && int64(length) < 0:
		step.pos.Fail("the length of this array is negative")
	case length > maxSize/uint64(max(elem.Size(), 1)):
		step.pos.Fail("this array is too large")
	}
	return ctype.ArrayOf(elem, int64(length))
}

func functionOf(result *ctype.Type, step derivation) *ctype.Type {
	if result.Kind == ctype.Array || result.Kind == ctype.Function {
		step.pos.Fail("a function cannot return %v", result)
	}
	if !step.signature.prototyped {
		return ctype.Unprototyped(result.Unqualified())
	}
	t := ctype.FunctionOf(result.Unqualified())
	t.Variadic = step.signature.variadic
	for _, param := range step.signature.params {
		t.Params = append(t.Params, param.Type.Unqualified())
	}
	return t
}

// takeMeasures returns the lengths that were met since there were some, for the caller to evaluate.
func (p *parser) takeMeasures(since int) []*ctree.Expr {
	taken := slices.Clone(p.measures[since:])
	p.measures = p.measures[:since]
	return taken
}
