package cparse

import (
	"maps"
	"slices"

	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
)

// redeclare joins a declaration of a name of the whole file with those before it, and returns their one symbol.
func (p *parser) redeclare(d *ctree.Symbol) *ctree.Symbol {
	symbol := p.Linked[d.Name]
	switch {
	case symbol == nil:
		symbol, d.Linked = d, true
		p.Linked[d.Name] = d
	case symbol.Class != d.Class:
		d.Pos.Fail("%s is declared as another kind of thing before%s", d.Name, whereElse(symbol))
	case p.undeclaredCalls[symbol]:
		p.declareAfterCall(symbol, d)
	case !p.Compatible(symbol.Type, d.Type):
		d.Pos.Fail("%s is declared with another type before%s", d.Name, whereElse(symbol))
	default:
		symbol.Type, symbol.Defined = ctype.Composite(symbol.Type, d.Type), symbol.Defined || d.Defined
	}
	if p.scope.names[d.Name] != symbol {
		p.introduce(symbol)
	}
	return symbol
}

func (p *parser) declareAfterCall(f, d *ctree.Symbol) {
	if !p.mayReturn(f, d.Type.Elem) {
		d.Pos.Fail("%s returns %v, but it is called on line %d with no declaration", f.Name, d.Type.Elem, f.Pos.Line())
	}
	f.Type, f.Caution, f.NoReturn = d.Type, "", false
	delete(p.undeclaredCalls, f)
}

// mayReturn reports whether a result comes through to a caller that has no declaration of the function.
func (p *parser) mayReturn(undeclared *ctree.Symbol, result *ctype.Type) bool {
	assumed := undeclared.Type.Elem
	return result.Kind == ctype.Void || result.Kind == ctype.Integer && result.Width <= assumed.Width || p.Compatible(assumed, result)
}

// settle decides what depends on the whole file.
func (p *parser) settle() {
	byTarget := map[string][]*ctree.Symbol{}
	for _, name := range slices.Sorted(maps.Keys(p.Linked)) {
		s := p.Linked[name]
		byTarget[s.Target()] = append(byTarget[s.Target()], s)
		switch {
		case p.gnuInline[s] && p.standsInForLibrary(s):
			s.Body, s.Params, s.Defined = nil, nil, false
			p.Functions = slices.DeleteFunc(p.Functions, func(f *ctree.Symbol) bool { return f == s })
		case s.Class == ctree.Function || !s.Defined || s.Type.IsComplete():
		case s.Type.Kind == ctype.Array: // C17 6.9.2p5
			s.Type = ctype.ArrayOf(s.Type.Elem, 1)
		default:
			p.incomplete(s)
		}
	}
	for _, s := range p.weak {
		if !s.Defined && s.Refusal == nil {
			s.Refusal = s.Pos.Errorf("the attribute weak is not supported for %s, which this file does not define", s.Name)
		}
	}
	for _, s := range p.labelled {
		if !s.Linked {
			byTarget[s.Target()] = append(byTarget[s.Target()], s)
		}
	}
	for _, s := range p.labelled {
		refuseAliases(s, byTarget[s.Target()])
	}
}

// standsInForLibrary reports whether an extern inline function is one of those that glibc's headers have for the optimiser.
func (p *parser) standsInForLibrary(f *ctree.Symbol) bool {
	known := p.library().functions()[f.Name]
	return known != nil && known.Class == ctree.Function
}

// refuseAliases refuses the symbols that an asm label makes one. Functions of the library may have several names.
func refuseAliases(labelled *ctree.Symbol, all []*ctree.Symbol) {
	ours := func(s *ctree.Symbol) bool { return s.Defined || s.Class != ctree.Function }
	if len(all) < 2 || !slices.ContainsFunc(all, ours) {
		return
	}
	for _, s := range all {
		s.Refusal = labelled.Pos.Errorf("the asm label that makes %s another name of %s is not supported", labelled.Name, labelled.LinkName)
	}
}
