package cfront

import (
	"slices"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/front/libc"
)

// The models that are written in C are inlined under the place of the program's call.

// library is what the models keep through all passes.
type library struct {
	arguments
	models *libc.Library
	errno  *variable // nil until the program uses it
	// constants has the parameters of models whose arguments are constant.
	constants  map[slot]value
	terminated map[*alias.Object]*terminator
	// modelled is the function of the library that the program has called.
	modelled             string
	clocked, writesFiles bool
}

func newLibrary(model *ctype.Model) library {
	return library{models: libc.New(model), constants: map[slot]value{}, terminated: map[*alias.Object]*terminator{}}
}

// model returns the library's function or variable of a name, or nil.
func (l *lowerer) model(name string) *ctree.Symbol { return l.models.Definition(name) }

func (l *lowerer) inModel() bool { return l.call != nil && l.models.Owns(l.call.frame.function) }

// definitionOf returns the library's variable, such as optind, for a symbol that only declares it.
func (l *lowerer) definitionOf(s *ctree.Symbol) *ctree.Symbol {
	if s.Defined || s.Class != ctree.Static || s.Refusal != nil {
		return s
	}
	if own := l.model(s.Name); own != nil && own.Class == s.Class && own.Type.Kind == s.Type.Kind && own.Type.Size() == s.Type.Size() {
		return own
	}
	return s
}

// plain returns a call under the usual name of its function, if it has one of glibc's others.
func plain(c call) call {
	name, extra := libc.Plain(c.name())
	if name == "strerror_r" && c.callee.Type.Elem.Kind == ctype.Integer {
		name = "__xpg_strerror_r"
	}
	if name == c.name() {
		return c
	}
	callee := *c.callee
	callee.LinkName, c.callee = name, &callee
	c.args, c.operands = slices.Clone(c.args), slices.Clone(c.operands)
	for _, i := range slices.Backward(extra) {
		if i < len(c.args) {
			c.args = slices.Delete(c.args, i, i+1)
		}
		if i < len(c.operands) {
			c.operands = slices.Delete(c.operands, i, i+1)
		}
	}
	return c
}

// cLibraryCall lowers the functions that take memory apart or touch the outside world.
func (l *lowerer) cLibraryCall(c call, _ string) (value, bool) {
	c = plain(c)
	if !l.inModel() {
		defer func(outer string) { l.modelled = outer }(l.modelled)
		l.modelled = c.name()
	}
	c.args = slices.Clone(c.args)
	for i, arg := range c.args { // C lets the library stay within the array that it is given
		c.args[i].targets = arg.targets.Narrowed(arg.array)
	}
	return firstOf(c, c.name(), l.intrinsicCall, l.bulkCall, l.formattingCall, l.argumentCall, l.scanningCall, l.literalCall, l.duplicateCall, l.modelCall)
}

func (l *lowerer) modelCall(c call, name string) (value, bool) {
	model := l.model(name)
	if model == nil || model.Class != ctree.Function || !suits(c.args, model.Params) {
		return value{}, false
	}
	result := l.run(c.site, name, c.args...)
	if want := c.callee.Type.Elem; result.typ.IsComposite() && want.IsComposite() && want.Size() == result.typ.Size() {
		result.typ = want // div_t, which the program defines anew
	}
	return result, true
}

// suits tells a function of the library from one of the program's that only shares its name.
func suits(args []value, params []*ctree.Symbol) bool {
	for i, param := range params {
		if i >= len(args) || !args[i].typ.IsScalar() || param.Type.Kind == ctype.Pointer && !args[i].typ.IsWord() {
			return false
		}
	}
	return true
}

// run inlines a model. Calls at different sites have their own variables.
func (l *lowerer) run(site *ctree.Expr, name string, args ...value) (result value) {
	model := l.model(name)
	args = slices.Clone(args)
	for i, param := range model.Params {
		args[i] = l.convert(args[i], param.Type.Unqualified())
	}
	inline := func() { result = l.inline(l.frameFor(site, model), args) }
	l.indivisible(func() {
		if l.bracketed { // only a call of the program's own splits a statement
			l.atomically(inline)
		} else {
			inline()
		}
	})
	return result
}

// noteArgument lets a model be lowered for the constants that it is called with.
func (l *lowerer) noteArgument(param *ctree.Symbol, arg value) {
	if !l.inModel() {
		return
	}
	key := slot{frame: l.call.frame, symbol: param}
	delete(l.constants, key)
	if arg.typ.IsWord() && arg.bits.IsConst() && l.models.Keeps(param) {
		l.constants[key] = l.convert(arg, param.Type.Unqualified())
	}
}

func (l *lowerer) constantAt(place *ctree.Expr) (value, bool) {
	if place.Kind != ctree.Variable || len(l.constants) == 0 {
		return value{}, false
	}
	v, known := l.constants[slot{frame: l.call.frame, symbol: place.Symbol}]
	return v, known
}

// operand returns the expression of an argument. If the library itself makes the call, its site must do.
func (c call) operand(i int) *ctree.Expr {
	if i < len(c.operands) {
		return c.operands[i]
	}
	return c.site
}
