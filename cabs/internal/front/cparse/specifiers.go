package cparse

import (
	"slices"
	"strings"

	"bboom/cabs/internal/front/cpp"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
)

type specifierKind uint8

const (
	notSpecifier specifierKind = iota
	storageClass
	qualifier
	basicType
	otherSpecifier
)

var specifierKinds = map[string]specifierKind{}

func init() {
	for kind, words := range map[specifierKind]string{
		storageClass: "typedef extern static auto register",
		qualifier:    "const volatile restrict _Atomic",
		basicType: `void _Bool char short int long signed unsigned __int128 float double _Complex
			_Float16 _Float32 _Float32x _Float64 _Float64x _Float128 _Decimal32 _Decimal64 _Decimal128`,
		otherSpecifier: "struct union enum typeof __auto_type inline _Noreturn _Thread_local _Alignas __attribute__",
	} {
		for word := range strings.FieldsSeq(words) {
			specifierKinds[word] = kind
		}
	}
}

var qualifiers = map[string]ctype.Qualifiers{"const": ctype.Const, "volatile": ctype.Volatile, "restrict": ctype.Restrict, "_Atomic": ctype.Atomic}

// specifiers is the part of a declaration before its declarators.
type specifiers struct {
	attributes
	pos cpp.Pos
	// base is nil for __auto_type. It is int if no type is written.
	base       *ctype.Type
	qualifiers ctype.Qualifiers
	storage    string
	// tagless is whether the base is a struct or union that is defined here without a tag.
	threadLocal, inline, inferred, tagless bool
}

func (p *parser) beginsType(t cpp.Token) bool {
	return t.Kind == cpp.Name && (specifierKinds[t.Text] != notSpecifier || p.isTypedef(t))
}

func (p *parser) specifiers(given attributes) specifiers {
	s := specifiers{attributes: given, pos: p.token.Pos}
	var words []string
	for p.token.Kind == cpp.Name {
		typed := s.base != nil || len(words) > 0 || s.inferred
		if specifierKinds[p.token.Text] == basicType {
			words = append(words, p.advance().Text)
		} else if !p.specifier(&s, typed) {
			break
		}
	}
	switch {
	case s.inferred && s.base == nil && len(words) == 0:
		return s
	case s.inferred || s.base != nil && len(words) > 0:
		s.pos.Fail("this declaration has two types")
	case s.base == nil:
		s.base = p.basic(s.pos, words)
	}
	s.base = s.base.Qualified(s.qualifiers)
	return s
}

// specifier reads one that is no basic type, and reports whether there was one.
func (p *parser) specifier(s *specifiers, typed bool) bool {
	t, kind := p.token, specifierKinds[p.token.Text]
	setBase := func(base *ctype.Type) {
		if typed {
			t.Pos.Fail("this declaration has two types; is a ';' missing before it?")
		}
		s.base = base
	}
	switch {
	case t.Is("_Atomic") && p.peek().Is("("):
		p.advance()
		setBase(p.parenthesisedType().Qualified(ctype.Atomic))
	case kind == qualifier:
		s.qualifiers |= qualifiers[p.advance().Text]
	case kind == storageClass && s.storage != "":
		t.Pos.Fail("this declaration is both %s and %s", s.storage, t.Text)
	case kind == storageClass:
		s.storage = p.advance().Text
	case t.Is("struct") || t.Is("union"):
		setBase(p.record())
		s.tagless = s.base.Record.Tag == ""
	case t.Is("enum"):
		setBase(p.enum())
	case p.accept("typeof"):
		setBase(p.typeOf())
	case p.accept("__auto_type"):
		s.inferred = true
	case p.accept("inline"):
		s.inline = true
	case p.accept("_Noreturn"):
		s.noReturn = true
	case p.accept("_Thread_local"):
		s.threadLocal = true
	case p.accept("_Alignas"):
		s.Aligned = max(s.Aligned, p.alignAs())
	case t.Is("__attribute__"):
		p.attributes(&s.attributes)
	case !typed && p.isTypedef(t):
		s.base = p.lookUp(p.advance().Text).Type
	case !typed && isIdentifier(t) && p.lookUp(t.Text) == nil && (isIdentifier(p.peek()) || p.peek().Is("*")):
		p.undeclared(t)
	default:
		return false
	}
	return true
}

// basic returns the type that some keywords name, in any order.
func (p *parser) basic(at cpp.Pos, words []string) *ctype.Type {
	written := strings.Join(words, " ")
	take := func(word string) bool {
		i := slices.Index(words, word)
		if i >= 0 {
			words = slices.Delete(words, i, i+1)
		}
		return i >= 0
	}
	isComplex := take("_Complex")
	unsigned := take("unsigned")
	signed := !unsigned && take("signed")
	saysInt := !slices.Contains(words, "char") && take("int")
	slices.Sort(words)
	name := strings.Replace(strings.Join(words, " "), "double long", "long double", 1)
	plain := !unsigned && !signed && !saysInt
	var t *ctype.Type
	switch rank := slices.Index([]string{"char", "short", "", "long", "long long", "__int128"}, name); {
	case plain && name == "" && isComplex:
		t = p.Floats["double"]
	case plain && name == "void":
		t = ctype.VoidType
	case plain && name == "_Bool":
		t = ctype.Bool
	case plain && name == "char":
		t = ctype.Char
	case plain && p.Floats[name] != nil:
		t = p.Floats[name]
	case rank >= 0:
		t = p.Integers(!unsigned)[rank]
	default:
		at.Fail("%s is not a type", written)
	}
	if isComplex {
		return ctype.ComplexOf(t)
	}
	return t
}

func (p *parser) parenthesisedType() *ctype.Type {
	p.expect("(")
	t := p.typeName()
	p.expect(")")
	return t
}

func (p *parser) typeOf() *ctype.Type {
	if p.beginsType(p.peek()) {
		return p.parenthesisedType()
	}
	p.expect("(")
	e := p.expression()
	p.expect(")")
	if e.Effects && isVariablyModified(e.Type) {
		e.Pos.Fail("typeof is not supported for a variable-length array with side effects")
	}
	return certain(e).Type
}

func isVariablyModified(t *ctype.Type) bool {
	return t.Extent != nil || t.Elem != nil && isVariablyModified(t.Elem)
}

// certain fails if the type of an expression is only a guess.
func certain(e *ctree.Expr) *ctree.Expr {
	if e.Refusal != nil {
		cpp.Raise(e.Refusal)
	}
	return e
}

func (p *parser) alignAs() int64 {
	if p.beginsType(p.peek()) {
		return p.parenthesisedType().Align()
	}
	p.expect("(")
	align := p.alignment()
	p.expect(")")
	return align
}
