// Package cparse parses gnu17 and checks its types, in one pass, since each needs the other.
//
// It fails closed. Each attribute, builtin, asm label and form of declarator is understood, or is on a list of
// harmless ones, or is refused by name. What would change a program that never mentions it is refused at once.
// The rest is left in the tree as a refusal, so that headers and dead code may hold it.
package cparse

import (
	"bboom/cabs/internal/front/cpp"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
)

// Config is what a compiler's command line would say.
type Config struct {
	Defines     []string // NAME or NAME=VALUE
	IncludeDirs []string
	Model       *ctype.Model
}

// Unit is a checked translation unit.
type Unit struct {
	*ctype.Model
	// Start is the first place of the file.
	Start cpp.Pos
	// Linked has the functions and the variables of the whole file, by name.
	Linked map[string]*ctree.Symbol
	// Functions has those with a body, in order.
	Functions []*ctree.Symbol

	parser *parser
}

// parser reads a unit, and keeps what is in scope.
type parser struct {
	*Unit
	tokens
	scope    *scope
	function *function
	// measures has the lengths of variable arrays that the declarator at hand must evaluate.
	measures []*ctree.Expr
	// weak and labelled have the symbols with that attribute and with an asm label, which depend on the whole file.
	weak, labelled []*ctree.Symbol
	// undeclaredCalls has the functions that only a call has declared so far.
	undeclaredCalls map[*ctree.Symbol]bool
	// defining has the structs and unions whose members have begun.
	defining map[*ctype.Record]bool
	// replaceable has the functions that are extern inline so far, which GNU C lets a file define again.
	replaceable map[*ctree.Symbol]bool
	depth       int
}

// Parse reads the bytes of a C file. Any error is a *text.Error.
func Parse(path string, source []byte, config Config) (unit *Unit, err error) {
	defer cpp.Catch(&err)
	p := newParser(path, source, config)
	p.translationUnit()
	p.link()
	return p.Unit, nil
}

func newParser(path string, source []byte, config Config) *parser {
	p := &parser{undeclaredCalls: map[*ctree.Symbol]bool{}, defining: map[*ctype.Record]bool{}, replaceable: map[*ctree.Symbol]bool{}}
	p.input = cpp.New(path, source, cpp.Config{
		Defines: config.Defines, IncludeDirs: config.IncludeDirs, ILP32: config.Model == ctype.ILP32, Has: p.has,
	})
	p.Unit = &Unit{Model: config.Model, Start: p.input.Start(), Linked: map[string]*ctree.Symbol{}, parser: p}
	p.openScope()
	for name, t := range map[string]*ctype.Type{
		"__builtin_va_list": p.VaList, "__int128_t": ctype.Int128, "__uint128_t": ctype.UInt128,
		"__float128": p.Floats["_Float128"], "__float80": p.Floats["long double"],
	} {
		p.scope.names[name] = &ctree.Symbol{Name: name, Class: ctree.Typedef, Type: t}
	}
	return p
}

func (p *parser) translationUnit() {
	for p.advance(); p.token.Kind != cpp.End; {
		switch {
		case p.accept(";"):
		case p.token.Is("asm"):
			p.token.Pos.Fail("assembly is not supported")
		default:
			p.declaration()
		}
	}
}

// Expression reads more text as one expression, at the end of the file and with some more names in scope.
func (u *Unit) Expression(name, source string, names map[string]*ctree.Symbol) (e *ctree.Expr, err error) {
	defer cpp.Catch(&err)
	p := u.parser
	defer func(outer *scope) { p.scope = outer }(p.scope)
	p.scope = &scope{outer: p.scope, names: names, tags: map[string]*ctype.Type{}}
	p.resume(name, source)
	p.advance()
	e = p.condition(p.expression())
	if p.token.Kind != cpp.End {
		p.unexpected("an operator")
	}
	return e, nil
}
