package cparse

import (
	"reflect"

	"modernc.org/cc/v4"
)

// Walk calls visit for a node and, while that returns true, for the nodes below it.
func Walk(n cc.Node, visit func(cc.Node) bool) {
	v := reflect.ValueOf(n)
	if v.Kind() != reflect.Pointer || v.IsNil() || !visit(n) {
		return
	}
	v = v.Elem()
	for i := range v.NumField() {
		if f := v.Field(i); f.Kind() != reflect.Struct && f.CanInterface() {
			if child, ok := f.Interface().(cc.Node); ok {
				Walk(child, visit)
			}
		}
	}
}

// IsAtomic reports whether a variable or member, or each element of it, is _Atomic.
func (u *Unit) IsAtomic(d *cc.Declarator) bool { return u.atomic[d] }

// findAtomics reads the qualifier from the syntax, since cc loses it behind a typedef.
func (u *Unit) findAtomics() {
	u.atomic = map[*cc.Declarator]bool{}
	typedefs := map[string]bool{}
	mark := func(specifiers cc.Node, d *cc.Declarator) {
		if d == nil {
			return
		}
		if last := d.Pointer; last != nil {
			for last.Pointer != nil {
				last = last.Pointer
			}
			specifiers = last.TypeQualifiers
		}
		u.atomic[d] = saysAtomic(specifiers, typedefs)
		if d.IsTypename() {
			typedefs[d.Name()] = u.atomic[d]
		}
	}
	Walk(u.TranslationUnit, func(n cc.Node) bool {
		switch n := n.(type) {
		case *cc.Declaration:
			for l := n.InitDeclaratorList; l != nil; l = l.InitDeclaratorList {
				mark(n.DeclarationSpecifiers, l.InitDeclarator.Declarator)
			}
		case *cc.StructDeclaration:
			for l := n.StructDeclaratorList; l != nil; l = l.StructDeclaratorList {
				mark(n.SpecifierQualifierList, l.StructDeclarator.Declarator)
			}
		}
		return true
	})
}

func saysAtomic(specifiers cc.Node, typedefs map[string]bool) bool {
	found := false
	Walk(specifiers, func(n cc.Node) bool {
		switch n := n.(type) {
		case *cc.TypeQualifier:
			found = found || n.Case == cc.TypeQualifierAtomic
		case *cc.TypeSpecifier:
			found = found || n.Case == cc.TypeSpecifierAtomic || n.Case == cc.TypeSpecifierTypeName && typedefs[n.Token.SrcStr()]
			return false
		}
		return true
	})
	return found
}
