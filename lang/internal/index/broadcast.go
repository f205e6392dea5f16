package index

import (
	"slices"

	"bboom/internal/core/names"
	"bboom/lang/internal/syntax"
)

func (r *reader) broadcastStatement(ts tokens) {
	first, last := ts.at(0), ts.at(len(ts)-1)
	opens := last.is("{") && !last.listed
	head, inner := ts, r.current()
	if opens {
		head = ts[:len(ts)-1]
	}
	switch {
	case first.is("process"):
		r.process(head)
		return
	case first.is("macro"):
		r.macro(head)
		return
	case first.is("shared") || first.is("local"):
		r.section = first
		r.variables(head.from(1), first.value)
	case first.kind == syntax.RunOn:
		r.variables(head, r.section.value)
	case first.is("const"):
		r.constants(head.from(1))
	case first.is("enum"):
		r.enum(head)
	case first.is("for"):
		inner = r.loop(head)
	case first.is("invariant") || first.is("progress"):
		r.expression(head, asValue, r.file)
	case first.isName() && ts.at(1).is("("):
		r.macroCall(head)
	default:
		r.expression(head, asValue, inner)
	}
	if opens {
		r.open = append(r.open, inner)
	} else if last.is("}") && !last.listed {
		r.closeBlock(last.End)
	}
}

func (r *reader) process(head tokens) {
	r.routine(head.at(1), names.Process, head.span())
	if copies := head.at(3); copies.value == "any" && head.at(4).is("]") {
		r.keyword(copies.Span, copies.value)
		return
	}
	r.expression(head.from(2), asConstant, r.file)
}

// variables reads what follows "shared" or "local".
func (r *reader) variables(ts tokens, section string) {
	list := ts
	switch first := ts.at(0); {
	case first.value == "bool":
		list = ts.from(1)
	case first.is("int"):
		_, list = ts.from(2).split()
		r.expression(ts[:len(ts)-len(list)], asConstant, r.file)
	case first.isName() && (ts.at(1).isName() || len(ts) == 1): // alone, it may be a type that is being typed
		list = ts.from(1)
		r.use(first, asType, r.file)
	}
	if written := ts[:len(ts)-len(list)]; len(written) > 0 {
		section += " " + r.text(written.span())
	}
	kind, in := names.Shared, r.file
	if r.section.value == "local" {
		kind = names.Local
		if len(r.open) > 0 {
			in = r.open[0]
		}
	}
	for _, s := range r.declarators(list, section, kind, in) {
		if in.owner != nil && in.owner.Kind == names.Process {
			r.processLocals.add(s)
		}
	}
}

func (r *reader) constants(list tokens) { r.declarators(list, "const", names.Constant, r.file) }

// declarators reads a list of names with their values. The lead is what the text has before it.
func (r *reader) declarators(list tokens, lead string, kind names.Kind, in *scope) (declared []*names.Symbol) {
	items, _ := list.split()
	for _, item := range items {
		if name := item.at(0); name.isName() {
			s := r.declare(name, kind, in.owner, item.span())
			s.Declaration = lead + " " + s.Declaration
			in.values.add(s)
			declared = append(declared, s)
		}
		r.expression(item.from(1), asConstant, in)
	}
	return declared
}

func (r *reader) enum(ts tokens) {
	if !ts.at(1).isName() {
		return
	}
	enum := r.declare(ts[1], names.Enum, nil, ts.span())
	r.types.add(enum)
	for _, t := range ts.from(2) {
		if t.isName() {
			member := r.declare(t, names.Member, enum, t.Span)
			member.Declaration = enum.Declaration
			r.file.values.add(member)
		}
	}
}

// loop returns the scope of the body of a for.
func (r *reader) loop(head tokens) *scope {
	outer := r.current()
	body := outer.nested()
	if name := head.at(1); name.isName() {
		body.values.add(r.declare(name, names.Bound, outer.owner, head.span()))
	}
	r.expression(head.from(2), asConstant, outer)
	return body
}

func (r *reader) macro(head tokens) {
	inner := r.routine(head.at(1), names.Macro, head.span())
	if opening := slices.IndexFunc(head, func(t token) bool { return t.is("(") }); opening >= 0 {
		r.signatures[inner.owner] = r.parameters(head.from(opening+1), inner, head.span())
	}
}

func (r *reader) macroCall(ts tokens) {
	in, callee := r.current(), ts[0].value
	r.use(ts[0], asCallee, in)
	r.calls[callee] = append(r.calls[callee], in)
	items, _ := ts.from(2).split()
	for position, item := range items {
		first := item.at(0)
		if first.isLabel() && (len(item) == 1 || item[1].is("[")) {
			r.uses = append(r.uses, use{token: first, scope: in, argument: &argument{callee, position, ts.span()}})
			item = item[1:]
		}
		r.expression(item, asValue, in)
	}
}
