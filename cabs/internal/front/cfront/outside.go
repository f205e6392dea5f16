package cfront

import (
	"slices"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// unknownCall lowers a call of a function with no body and no model.
func (l *lowerer) unknownCall(c call) value {
	params := c.callee.Type.Params
	for i, arg := range c.args {
		readOnly := i < len(params) && params[i].Kind == ctype.Pointer && params[i].Elem.Is(ctype.Const)
		l.exposeTo(c, arg, readOnly, map[*alias.Object]bool{})
	}
	if !slices.Contains(l.bodiless, c.name()) {
		l.bodiless = append(l.bodiless, c.name())
	}
	if c.callee.NoReturn {
		l.indivisible(l.halt)
		return void
	}
	l.warn(c.name(), c.name()+" has no body; it is taken to return any value and to change nothing that this file defines")
	if changing := slices.DeleteFunc(slices.Clone(l.externals), func(v *variable) bool { return v.object.ReadOnly }); len(changing) > 0 {
		l.indivisible(func() { l.setWhole(l.anyValue, changing...) })
	}
	l.disturbErrno()
	return l.arbitrary(c.site.Type, c.name()+"()")
}

// exposeTo refuses to pass a value to unknown code that could write or call through it.
func (l *lowerer) exposeTo(c call, v value, readOnly bool, seen map[*alias.Object]bool) {
	for _, m := range v.members {
		l.exposeTo(c, m, false, seen)
	}
	if v.targets.Has(alias.Argument) && !readOnly {
		l.indivisible(l.scrambleArguments)
	}
	for _, t := range v.targets.Targets() {
		switch o := t.Object; {
		case o.Storage == alias.Code:
			l.refuseAt(c.site.Pos, "%s has no body, and could call %s", c.name(), o.Name)
		case l.pointsToArguments(alias.To(o)): // getopt permutes them, in spite of its const
			l.indivisible(l.scrambleArguments)
		case !readOnly && !o.ReadOnly:
			l.refuseAt(c.site.Pos, "%s has no body, and could write to %s", c.name(), o.Name)
		case !seen[o]:
			seen[o] = true
			for _, cell := range o.Cells {
				l.exposeTo(c, value{targets: cell.Holds()}, false, seen)
			}
		}
	}
}

func (l *lowerer) isExternal(o *alias.Object) bool {
	return slices.ContainsFunc(l.externals, func(v *variable) bool { return v.object == o })
}

// startExternals gives any value to the variables that another file defines.
func (l *lowerer) startExternals() {
	if len(l.externals) == 0 {
		return
	}
	for _, v := range l.externals {
		l.warn(v.name, v.name+" is declared but not defined; it is taken to start with any value")
		if v.object.Storage == alias.ThreadLocal {
			l.refuse("%s is thread-local and not defined, which is not supported", v.name)
		}
		for _, c := range v.pointers {
			l.must(l.memory.Record(c, alias.From(alias.Outside)))
		}
	}
	started := l.hidden("$started", alias.Static, term.Bits(1)).Var.Term
	l.atomically(func() {
		l.ifElse(term.NonZero(started), nothing, func() { l.setWhole(l.anyValue, l.externals...) })
		l.assign(started, term.Const(1, 1))
	})
}

// maxArguments is more than Linux lets a process have.
const maxArguments = 1 << 21

// mainArguments returns argc and argv. There is at least one argument, none is null, and a null follows the last.
func (l *lowerer) mainArguments(main *ctree.Symbol) []value {
	if len(main.Params) == 0 {
		return nil
	}
	readsText := false
	main.Body.Walk(func(e *ctree.Expr) { readsText = readsText || len(main.Params) > 1 && e.Symbol == main.Params[1] })
	argc := l.arbitrary(ctype.Int, "")
	l.assume(term.Slt(integer(0).bits, argc.bits))
	if !readsText {
		return []value{argc}
	}
	text := l.unit.PointerTo(ctype.Char)
	if l.argv == nil {
		l.argv, l.stale = l.newVariable("$argv", ctype.ArrayOf(text, maxArguments), alias.Static, nil), true
		l.lengths[l.argv.object] = l.hidden("$arguments", alias.Static, term.Bits(term.IndexWidth)).Var.Term
		l.must(l.memory.Record(l.argv.pointers[0], alias.From(alias.Argument)))
	}
	l.assume(term.Slt(argc.bits, integer(maxArguments).bits))
	l.assign(l.lengths[l.argv.object], term.Add(argc.bits, indexOf(1)))
	l.scrambleArguments()
	return []value{argc, l.addressOf(l.argv.lvalue(), l.unit.PointerTo(text))}
}

// characters holds the text of all the arguments, by the low bits of its address.
func (l *lowerer) characters() *ir.Var { return l.hidden("$text", alias.Static, term.ArrayOf(8)).Var }

func (l *lowerer) scrambleArguments() {
	l.setWhole(l.anyValue, l.argv)
	l.assign(l.characters().Term, l.anyValue(l.characters()))
}

func (l *lowerer) pointsToArguments(s alias.Set) bool {
	return l.argv != nil && slices.ContainsFunc(s.Targets(), func(t alias.Target) bool { return t.Object == l.argv.object })
}

// contents returns what a case reads as.
func (l *lowerer) contents(c alias.Case) *term.Term {
	bits := current(c)
	if l.argv == nil || c.Cell.Object != l.argv.object {
		return bits
	}
	last := term.Eq(term.Add(c.Index, indexOf(1)), l.lengths[l.argv.object])
	return term.Ite(last, term.Const(bits.Width(), 0), l.memory.Outside(bits))
}

// argumentText returns the character at a place, if all that it can be outside the program is in an argument. Otherwise nil.
func (l *lowerer) argumentText(p lvalue) *term.Term {
	if !p.ref.Targets.Has(alias.Argument) || p.ref.Targets.Has(alias.Outside) || p.shape() != (alias.Shape{Size: 1, Width: 8}) {
		return nil
	}
	return term.Select(l.characters().Term, term.Resize(p.ref.Address(), term.IndexWidth, false))
}
