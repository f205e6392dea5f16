package lower

import (
	"cmp"
	"fmt"
	"strconv"

	"bboom/internal/base/text"
	"bboom/internal/core/template"
	"bboom/lang/internal/syntax"
)

type macro struct {
	*syntax.Macro
	expanding bool
}

func (l *lowerer) declareMacros() {
	l.macros = map[string]*macro{}
	for _, m := range l.file.Macros {
		switch earlier := l.macros[m.Text]; {
		case earlier != nil:
			l.errorf(m.Pos, "macro %q is already defined on line %d", m.Text, earlier.Pos.Line)
		case syntax.StartsStatement(m.Text):
			l.errorf(m.Pos, "%q starts a statement of its own, so a macro cannot have that name", m.Text)
		default:
			l.macros[m.Text] = &macro{Macro: m}
		}
		params := make([]*binding, len(m.Params))
		for i, param := range m.Params {
			params[i] = &binding{Name: param}
		}
		l.scopeOf(params)
	}
}

func (b *body) expand(s *syntax.Stmt) {
	switch m := b.macros[s.Name.Text]; {
	case m == nil:
		b.errorf(s.Pos, "there is no macro %q%s", s.Name.Text, b.macroHint(s.Name.Text))
	case !b.declaredBefore(m.Name, s.Pos):
	case len(s.Values) != len(m.Params):
		b.errorf(s.Pos, "%q takes %s, not %d", m.Text, text.Count(len(m.Params), "argument"), len(s.Values))
	case m.expanding:
		b.errorf(s.Pos, "a macro cannot be recursive: this call leads back to %q", m.Text)
	default:
		f := &frame{arguments: make(map[string]*argument, len(m.Params))}
		for i, param := range m.Params {
			f.arguments[param.Text] = b.argument(s.Values[i], s.Arguments[i])
		}
		if b.call == nil {
			b.call = &template.Call{Pos: s.Pos, Text: b.shown(s.Text)}
			defer func() { b.call = nil }()
		}
		m.expanding = true
		b.repeat(s.Pos, 1, m.Body, func(int) { b.inCopy(m.Body, f) })
		m.expanding = false
	}
}

func (b *body) argument(e *syntax.Expr, written string) *argument {
	const longest = 200 // arguments can double at each level of macros
	b.build.Work++
	loop, passedOn := b.bound(e.Name, b.use.frame)
	if e.IsName() && passedOn != nil {
		return passedOn
	}
	arg := &argument{expr: e, frame: b.use.frame, shown: syntax.Replacement{Text: b.shown(written)}}
	switch e.Kind {
	case syntax.Infix, syntax.Ite, syntax.Forall, syntax.Exists, syntax.Negate:
		arg.shown.Compound = !enclosed(written)
	case syntax.Bit, syntax.Integer:
		arg.label = written
	case syntax.Read:
		if e.IsName() && loop == nil {
			arg.label = e.Name
		}
	}
	if len(arg.shown.Text) > longest {
		arg.shown.Text = fmt.Sprintf("%.*s...", longest, arg.shown.Text)
	}
	return arg
}

// enclosed reports whether the first character of a text is a parenthesis that its last one closes.
func enclosed(written string) bool {
	open := 0
	for i, character := range written {
		switch character {
		case '(':
			open++
		case ')':
			open--
		}
		if open == 0 {
			return i > 0 && i == len(written)-1
		}
	}
	return false
}

// shown returns text with the arguments and the for variables in place.
func (b *body) shown(written string) string {
	const charactersPerOperator = 8
	b.build.Work += len(written) / charactersPerOperator
	if b.use.frame == nil || b.spent {
		return written
	}
	replaced := syntax.Substitute(written, func(name string) (syntax.Replacement, bool) {
		switch loop, arg := b.bound(name, b.use.frame); {
		case arg != nil:
			return arg.shown, true
		case loop != nil:
			return syntax.Replacement{Text: strconv.Itoa(int(loop.number)), Compound: loop.number < 0}, true
		}
		return syntax.Replacement{}, false
	})
	b.build.Work += len(replaced) / charactersPerOperator
	return replaced
}

// usualMacros has what other languages build in, as macros.
var usualMacros = []struct{ names, definition string }{
	{"lock acquire", "(m) { atomic { await !m; m = true; } }"},
	{"unlock release", "(m) { m = false; }"},
	{"wait P down sem_wait", "(s) { atomic { await s > 0; s--; } }"},
	{"signal V up post sem_post", "(s) { s++; }"},
}

func (l *lowerer) macroHint(name string) string {
	for _, usual := range usualMacros {
		if text.WordSet(usual.names)[name] {
			return fmt.Sprintf("; define it first, as in: macro %s%s", name, usual.definition)
		}
	}
	if name == "print" || name == "printf" {
		return "; a program has no output, but a trace shows its values"
	}
	return cmp.Or(suggest(l, name, l.macros), text.Suggest(name, []string{"assert", "assume", "await", "while", "invariant"}))
}
