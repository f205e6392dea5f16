// Package cparse parses gnu17 and checks its types, in one pass, since each needs the other.
//
// It fails closed. Each attribute, builtin, asm label and form of declarator is understood, or is on a list of
// harmless ones, or is refused by name. What would change a program that never mentions it is refused at once.
// The rest is left in the tree as a refusal, so that headers and dead code may hold it.
package cparse

import (
	"cmp"

	"bboom/cabs/internal/front/cpp"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
)

// Config is what a compiler's command line would say.
type Config struct {
	Defines     []string // NAME or NAME=VALUE
	IncludeDirs []string
	Model       *ctype.Model
	// Linked are the program's other files.
	Linked []File
}

// File is the name and the bytes of a C file.
type File struct {
	Path   string
	Source []byte
}

// Unit is a checked translation unit, or several that have been linked.
type Unit struct {
	*ctype.Model
	// Start is the first place of the file.
	Start cpp.Pos
	// Linked has the functions and the variables of the whole file, by name.
	Linked map[string]*ctree.Symbol
	// Functions has those with a body, in order.
	Functions []*ctree.Symbol

	parsers []*parser // one for each file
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
	// gnuInline has those of them with that attribute: a call may as well go to the function of another file.
	gnuInline map[*ctree.Symbol]bool
	// internal and inline have the symbols of the whole file that are static, and the functions that are defined inline.
	internal, inline map[*ctree.Symbol]bool
	// records and declared have the structs and unions and the symbols of all scopes, in order.
	records  []*ctype.Type
	declared []*ctree.Symbol
	depth    int
}

// Parse reads the bytes of a C file, and links it with the others. Any error is a *text.Error.
func Parse(path string, source []byte, config Config) (unit *Unit, err error) {
	defer cpp.Catch(&err)
	var files []*parser
	for _, file := range append([]File{{path, source}}, config.Linked...) {
		p := newParser(file.Path, file.Source, config)
		p.translationUnit()
		p.settle()
		files = append(files, p)
	}
	if len(files) == 1 {
		return files[0].Unit, nil
	}
	return link(files), nil
}

func newParser(path string, source []byte, config Config) *parser {
	p := &parser{
		undeclaredCalls: map[*ctree.Symbol]bool{}, defining: map[*ctype.Record]bool{},
		replaceable: map[*ctree.Symbol]bool{}, gnuInline: map[*ctree.Symbol]bool{},
		internal: map[*ctree.Symbol]bool{}, inline: map[*ctree.Symbol]bool{},
	}
	p.input = cpp.New(path, source, cpp.Config{
		Defines: config.Defines, IncludeDirs: config.IncludeDirs, ILP32: config.Model == ctype.ILP32, Has: p.has,
	})
	p.Unit = &Unit{Model: config.Model, Start: p.input.Start(), Linked: map[string]*ctree.Symbol{}, parsers: []*parser{p}}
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

// Expression reads more text as one expression, with some more names in scope, at the end of the first file that can read it.
func (u *Unit) Expression(name, source string, names map[string]*ctree.Symbol) (*ctree.Expr, error) {
	var first error
	for _, p := range u.parsers {
		e, err := p.appended(name, source, names)
		if err == nil {
			return e, nil
		}
		first = cmp.Or(first, err)
	}
	return nil, first
}

func (p *parser) appended(name, source string, names map[string]*ctree.Symbol) (e *ctree.Expr, err error) {
	defer cpp.Catch(&err)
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
