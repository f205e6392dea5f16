package cparse

import "modernc.org/cc/v4"

// incompleteMember returns a member whose struct or union type is not complete
// yet, or nil. cc's type checker would recurse on it until the stack overflows.
func incompleteMember(unit *cc.TranslationUnit) *cc.Declarator {
	m := members{complete: map[string]bool{}, typedefs: map[string]string{}}
	Walk(unit, m.visit)
	return m.found
}

type members struct {
	complete map[string]bool   // by tag
	typedefs map[string]string // the tag that each stands for, or ""
	found    *cc.Declarator
}

func (m *members) visit(n cc.Node) bool {
	switch n := n.(type) {
	case *cc.StructOrUnionSpecifier:
		if n.Case == cc.StructOrUnionSpecifierDef {
			tag := n.Token.SrcStr()
			m.complete[tag] = false
			Walk(n.StructDeclarationList, m.visit)
			m.complete[tag] = true
			return false
		}
	case *cc.Declaration:
		// Names are not yet known to be types; the parser marks only their uses.
		for l := n.InitDeclaratorList; l != nil; l = l.InitDeclaratorList {
			if d := l.InitDeclarator.Declarator; d != nil {
				m.typedefs[d.Name()] = m.tagOf(n.DeclarationSpecifiers, d)
			}
		}
	case *cc.StructDeclaration:
		Walk(n.SpecifierQualifierList, m.visit)
		for l := n.StructDeclaratorList; l != nil; l = l.StructDeclaratorList {
			d := l.StructDeclarator.Declarator
			if tag := m.tagOf(n.SpecifierQualifierList, d); tag != "" && !m.complete[tag] && m.found == nil {
				m.found = d
			}
		}
		return false
	}
	return true
}

// tagOf returns the tag of the struct or union that a declarator holds by value, or "".
func (m *members) tagOf(specifiers cc.Node, d *cc.Declarator) string {
	tag, pointer := "", false
	Walk(d, func(n cc.Node) bool {
		_, star := n.(*cc.Pointer)
		pointer = pointer || star
		return !pointer
	})
	Walk(specifiers, func(n cc.Node) bool {
		s, ok := n.(*cc.TypeSpecifier)
		switch {
		case !ok || pointer:
		case s.Case == cc.TypeSpecifierTypeName:
			tag = m.typedefs[s.Token.SrcStr()]
		case s.StructOrUnionSpecifier != nil:
			tag = s.StructOrUnionSpecifier.Token.SrcStr()
		}
		return !ok
	})
	return tag
}
