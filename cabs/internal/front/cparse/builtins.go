package cparse

import (
	"strings"

	"bboom/cabs/internal/front/cpp"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/internal/base/text"
)

func hasBuiltinPrefix(name string) bool {
	for _, prefix := range []string{"__builtin_", "__atomic_", "__sync_", "__sapa_"} {
		if strings.HasPrefix(name, prefix) {
			return true
		}
	}
	return false
}

// specialForms are the builtins that take types, or that the compiler answers. Each reads what stands in its parentheses.
var specialForms map[string]func(*parser, cpp.Pos) *ctree.Expr

func init() {
	specialForms = map[string]func(*parser, cpp.Pos) *ctree.Expr{
		"__builtin_offsetof": (*parser).offsetOf, "__builtin_types_compatible_p": (*parser).typesCompatible,
		"__builtin_choose_expr": (*parser).chooseExpression, "__builtin_constant_p": (*parser).isConstant,
		"__builtin_va_arg": (*parser).variableArgument,
	}
}

func (p *parser) isBuiltin(name string) bool {
	_, atomic := atomicShapeOf(name)
	return atomic || specialForms[name] != nil || overflowing().MatchString(name) || p.builtinFunction(name) != nil
}

// builtin reads a call of one, from its parenthesis on.
func (p *parser) builtin(name cpp.Token) *ctree.Expr {
	if form := specialForms[name.Text]; form != nil {
		p.expect("(")
		e := form(p, name.Pos)
		p.expect(")")
		return e
	}
	f := &ctree.Symbol{Name: name.Text, Pos: name.Pos, Class: ctree.Function}
	var args []*ctree.Expr
	switch shape, atomic := atomicShapeOf(name.Text); {
	case atomic:
		args = p.arguments()
		f.LinkName, f.Type = shape.name, p.atomicType(shape, args)
	case overflowing().MatchString(name.Text):
		args = p.arguments()
		f.Type = overflowType(args)
	case p.builtinFunction(name.Text) != nil:
		f, args = p.builtinFunction(name.Text), p.arguments()
	default:
		p.skipBrackets("(", ")")
		return p.unsupported(name.Pos, ctype.Int, "%s is not supported", name.Text)
	}
	if f.Type == nil {
		return p.invalid(name.Pos, args, "%s cannot be applied to these arguments", name.Text)
	}
	callee := p.node(ctree.Variable, f.Type, name.Pos)
	callee.Symbol = f
	return p.call(callee, args)
}

var (
	counting    = text.Pattern(`^__builtin_(popcount|parity|clz|ctz|ffs)(l?l?)$`)
	overflowing = text.Pattern(`^__builtin_(add|sub|mul)_overflow$`)
)

// builtinFunction returns a builtin that has an ordinary prototype, or nil.
func (p *parser) builtinFunction(name string) *ctree.Symbol {
	f := &ctree.Symbol{Name: name, Class: ctree.Function}
	plain := strings.TrimPrefix(name, "__builtin_")
	switch plain {
	case "__sapa_assert":
		f.Type = ctype.FunctionOf(ctype.VoidType, ctype.Bool)
	case "__sapa_unchecked", "trap", "unreachable", "ia32_pause", "ia32_mfence", "ia32_lfence", "ia32_sfence":
		f.Type = ctype.FunctionOf(ctype.VoidType)
	case "va_start", "va_end", "va_copy": // a list is only ever passed on, since va_arg is refused
		f.Type = ctype.Unprototyped(ctype.VoidType)
	case "expect":
		f.Type = ctype.FunctionOf(p.Long, p.Long, p.Long)
	case "prefetch":
		f.Type = ctype.FunctionOf(ctype.VoidType, p.VoidPointer)
		f.Type.Variadic = true
	case "bswap16", "bswap32", "bswap64":
		t := map[string]*ctype.Type{"bswap16": ctype.UShort, "bswap32": ctype.UInt, "bswap64": p.IntegerOf(64, false)}[plain]
		f.Type = ctype.FunctionOf(t, t)
	default:
		if parts := counting().FindStringSubmatch(name); parts != nil {
			f.LinkName = "__builtin_" + parts[1]
			f.Type = ctype.FunctionOf(ctype.Int, []*ctype.Type{ctype.UInt, p.ULong, p.ULongLong}[len(parts[2])])
			return f
		}
		return p.libraryBuiltin(name, plain)
	}
	return f
}

// libraryBuiltin returns the function of the C library that a builtin stands for, or nil.
func (p *parser) libraryBuiltin(name, plain string) *ctree.Symbol {
	known := p.library().functions()[plain]
	if known == nil || known.Class != ctree.Function || plain == name {
		return nil
	}
	return &ctree.Symbol{Name: name, LinkName: plain, Class: ctree.Function, Type: known.Type, NoReturn: known.NoReturn}
}

// overflowType lets the operands keep their own types, since the result is computed exactly.
func overflowType(args []*ctree.Expr) *ctype.Type {
	if len(args) != 3 || args[2].Type.Kind != ctype.Pointer {
		return nil
	}
	for _, t := range []*ctype.Type{args[0].Type, args[1].Type, args[2].Type.Elem} {
		if t.Kind != ctype.Integer {
			return nil
		}
	}
	return ctype.FunctionOf(ctype.Bool, args[0].Type, args[1].Type, args[2].Type)
}

func (p *parser) offsetOf(at cpp.Pos) *ctree.Expr {
	t := p.unevaluatedType()
	p.expect(",")
	e := p.selectMember(p.dereference(at, p.constant(at, p.PointerTo(t), 0)), p.identifier())
	return p.convert(p.addressOf(at, p.postfix(e)), p.SizeT)
}

func (p *parser) truth(at cpp.Pos, holds bool) *ctree.Expr {
	if holds {
		return p.constant(at, ctype.Int, 1)
	}
	return p.constant(at, ctype.Int, 0)
}

func (p *parser) typesCompatible(at cpp.Pos) *ctree.Expr {
	a := p.unevaluatedType()
	p.expect(",")
	return p.truth(at, p.Compatible(a.Unqualified(), p.unevaluatedType().Unqualified()))
}

func (p *parser) chooseExpression(cpp.Pos) *ctree.Expr {
	holds := p.integerConstant().Value != 0
	p.expect(",")
	then := p.assignment()
	p.expect(",")
	if otherwise := p.assignment(); !holds {
		return otherwise
	}
	return then
}

// isConstant answers as gcc does without optimisation, where that is plain: it also folds the likes of x - x.
func (p *parser) isConstant(at cpp.Pos) *ctree.Expr {
	e := p.value(p.assignment())
	_, constant := e.Evaluate()
	if constant || e.Kind == ctree.Constant || e.AsText() != nil {
		return p.truth(at, true)
	}
	for e.Kind == ctree.Convert && e.Type.Kind != ctype.Void {
		e = e.Args[0]
	}
	if e.Effects && e.Kind != ctree.Call || e.Kind == ctree.Read && !e.Args[0].Type.Is(ctype.Const) && e.Args[0].Kind == ctree.Variable {
		return p.truth(at, false)
	}
	// Programs must be right for both answers, so where one is not needed as a constant it may be either.
	undecided := p.node(ctree.Call, ctype.Bool, at)
	undecided.Symbol = &ctree.Symbol{Name: "__builtin_constant_p", Class: ctree.Function, Type: ctype.FunctionOf(ctype.Bool)}
	return p.convert(undecided, ctype.Int)
}

func (p *parser) variableArgument(at cpp.Pos) *ctree.Expr {
	p.assignment()
	p.expect(",")
	return p.unsupported(at, p.unevaluatedType().Unqualified(), "a variable argument list is not supported (va_arg)")
}
