package cfront

import (
	"slices"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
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
	for _, t := range v.targets.Targets() {
		switch o := t.Object; {
		case o.Storage == alias.Code:
			l.refuseAt(c.site.Pos, "%s has no body, and could call %s", c.name(), o.Name)
		case l.isAnyVector(o), l.isAnyText(o) && !readOnly: // it may permute them in spite of a const, as getopt does
			l.uses(&l.writesArguments)
			l.noteCharacters(alias.To(l.words[0]).Blurred())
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
			l.memory.Record(c, alias.From(alias.Outside))
		}
	}
	started := l.hidden("$started", alias.Static, term.Bits(1)).Var.Term
	l.atomically(func() {
		l.ifElse(term.NonZero(started), nothing, func() { l.setWhole(l.anyValue, l.externals...) })
		l.assign(started, term.Const(1, 1))
	})
}

// foreignContents returns what a place reads as if it lies in the library's memory, or else nil. It gives the value its origin.
func (l *lowerer) foreignContents(p lvalue, v *value) *term.Term {
	targets := p.ref.Targets
	if targets.Has(alias.Outside) {
		v.targets = alias.From(alias.Outside)
	}
	if !targets.Has(alias.Library) || l.pure {
		return nil
	}
	if p.typ.Kind == ctype.Pointer {
		v.targets = v.targets.Union(alias.From(alias.Library))
	}
	return l.inexactInput(v.bits.Sort(), p.typ.Signed, "the library's own memory")
}
