package cparse

import (
	"maps"
	"slices"

	"bboom/cabs/internal/front/cpp"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/internal/base/text"
)

type scope struct {
	outer *scope
	names map[string]*ctree.Symbol
	tags  map[string]*ctype.Type
	// labels has those that __label__ declares here, or all others in a function's own scope.
	labels map[string]*label
}

func (p *parser) openScope() {
	p.scope = &scope{outer: p.scope, names: map[string]*ctree.Symbol{}, tags: map[string]*ctype.Type{}}
}

func (p *parser) closeScope() { p.scope = p.scope.outer }

func (p *parser) atFileScope() bool { return p.scope.outer == nil }

func (p *parser) lookUp(name string) *ctree.Symbol {
	for s := p.scope; s != nil; s = s.outer {
		if symbol := s.names[name]; symbol != nil {
			return symbol
		}
	}
	return nil
}

func (p *parser) lookUpTag(tag string) *ctype.Type {
	for s := p.scope; s != nil; s = s.outer {
		if t := s.tags[tag]; t != nil {
			return t
		}
	}
	return nil
}

func (p *parser) isTypedef(t cpp.Token) bool {
	if t.Kind != cpp.Name {
		return false
	}
	symbol := p.lookUp(t.Text)
	return symbol != nil && symbol.Class == ctree.Typedef
}

// introduce adds a name that only one declaration may have in a scope.
func (p *parser) introduce(symbol *ctree.Symbol) {
	earlier := p.scope.names[symbol.Name]
	repeatsTypedef := earlier != nil && earlier.Class == ctree.Typedef && symbol.Class == ctree.Typedef &&
		(p.Compatible(earlier.Type, symbol.Type) || earlier.Pos.File == nil)
	if earlier != nil && !repeatsTypedef {
		symbol.Pos.Fail("%s is declared twice%s", symbol.Name, whereElse(earlier))
	}
	p.scope.names[symbol.Name], p.declared = symbol, append(p.declared, symbol)
}

func whereElse(earlier *ctree.Symbol) string {
	if f := earlier.Pos.File; f != nil && f.BuiltIn {
		return "; the C library has it too"
	}
	return ""
}

// undeclared fails with the best hint that there is.
func (p *parser) undeclared(name cpp.Token) {
	if header := p.library().headers()[name.Text]; header != "" {
		name.Pos.Fail("%s is not declared; add #include <%s>", name.Text, header)
	}
	var known []string
	for s := p.scope; s != nil; s = s.outer {
		known = append(known, slices.Sorted(maps.Keys(s.names))...)
	}
	name.Pos.Fail("%s is not declared%s", name.Text, text.Suggest(name.Text, known))
}
