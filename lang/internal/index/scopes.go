package index

import (
	"bboom/internal/core/names"
)

// table has the symbols of one name space. Several of one name are a fault, or belong to different scopes.
type table map[string][]*names.Symbol

func (t table) add(s *names.Symbol) { t[s.Name] = append(t[s.Name], s) }

// scope is the file, a process, a procedure or a macro, or the body of a for or a quantifier.
type scope struct {
	outer *scope
	// owner is the process, procedure or macro that it is or lies in, or nil.
	owner          *names.Symbol
	values, labels table
}

func newScope(outer *scope, owner *names.Symbol) *scope {
	return &scope{outer: outer, owner: owner, values: table{}, labels: table{}}
}

func (s *scope) nested() *scope { return newScope(s, s.owner) }

// isMacro reports whether the scope is the whole of one.
func (s *scope) isMacro() bool {
	return s.owner != nil && s.owner.Kind == names.Macro && s.outer.owner == nil
}

type scopes struct {
	file *scope
	// open has the scope within each open block.
	open []*scope
	// callees has the macros or the procedures, and processLocals and allLabels span the scopes.
	types, callees, processLocals, allLabels table
	// homes has the scope of each label.
	homes map[*names.Symbol]*scope
	macros
}

func newScopes() scopes {
	return scopes{
		file: newScope(nil, nil), types: table{}, callees: table{}, processLocals: table{}, allLabels: table{},
		homes: map[*names.Symbol]*scope{}, macros: newMacros(),
	}
}

func (s *scopes) current() *scope {
	if len(s.open) == 0 {
		return s.file
	}
	return s.open[len(s.open)-1]
}

// closeBlock ends the innermost block, if there is one, at an offset.
func (r *reader) closeBlock(end int) {
	if len(r.open) == 0 {
		return
	}
	owner := r.current().owner
	r.open = r.open[:len(r.open)-1]
	if owner != nil && len(r.open) == 0 {
		owner.Whole.End = max(owner.Whole.End, end)
		if owner.Kind == names.Macro { // its body says best what it does
			owner.Declaration = r.text(owner.Whole)
		}
	}
}

// closeAll makes up for missing braces.
func (r *reader) closeAll() {
	for len(r.open) > 0 {
		r.closeBlock(r.end)
	}
}

// declare returns a new symbol, which is in no table yet. The span is that of its declaration.
func (r *reader) declare(name token, kind names.Kind, owner *names.Symbol, span names.Span) *names.Symbol {
	s := &names.Symbol{Name: name.value, Kind: kind, Span: name.Span, Whole: span, Owner: owner, Declaration: r.text(span)}
	r.index.Symbols = append(r.index.Symbols, s)
	r.index.Mentions = append(r.index.Mentions, names.Mention{Span: name.Span, Symbols: []*names.Symbol{s}})
	r.noteLine(s, name.line)
	return s
}

// routine opens a process, procedure or macro. It returns the scope, which has no owner if the name is missing.
func (r *reader) routine(name token, kind names.Kind, head names.Span) *scope {
	r.closeAll()
	inner := newScope(r.file, nil)
	if name.isName() {
		inner.owner = r.declare(name, kind, nil, head)
		if kind != names.Process {
			r.callees.add(inner.owner)
		}
	}
	r.open = append(r.open, inner)
	return inner
}

// parameters declares the names of a list, which may be unfinished.
func (r *reader) parameters(list tokens, in *scope, head names.Span) (declared []*names.Symbol) {
	items, _ := list.split()
	for _, item := range items {
		if name := item.at(0); name.isName() {
			parameter := r.declare(name, names.Parameter, in.owner, name.Span)
			parameter.Declaration = r.text(head)
			in.values.add(parameter)
			declared = append(declared, parameter)
		}
	}
	return declared
}

// label declares one whose statement ends at an offset, unless it is a macro's parameter.
func (r *reader) label(name token, end int) {
	in := r.current()
	if r.macroParameter(name.value, in) != nil {
		r.use(name, asNewLabel, in)
		return
	}
	r.addLabel(r.declare(name, names.Label, in.owner, names.Span{Start: name.Start, End: end}), in)
}

func (r *reader) addLabel(label *names.Symbol, in *scope) {
	in.labels.add(label)
	r.allLabels.add(label)
	r.homes[label] = in
}
