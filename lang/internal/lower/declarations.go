package lower

import (
	"maps"
	"math"
	"slices"

	"bboom/internal/base/text"
	"bboom/internal/core/template"
	"bboom/lang/internal/syntax"
)

// declareGlobals declares the constants, enums and variables of the file's top level.
func (l *lowerer) declareGlobals(replaced map[string]int64) {
	constants := make([]*binding, len(l.file.Constants))
	for i, c := range l.file.Constants {
		constants[i] = &binding{Name: c.Name, pending: true}
	}
	variables := bindingsOf(l.file.Globals)
	all := slices.Concat(constants, l.declareEnums(), variables)
	slices.SortStableFunc(all, func(a, b *binding) int { return a.Pos.Compare(b.Pos) })
	l.globals = l.scopeOf(all)
	l.defineConstants(constants, replaced)

	// The shared variables are numbered first.
	for _, shared := range []bool{true, false} {
		for _, v := range variables {
			if v.decl.Shared == shared {
				l.declare(v, fileLevel(), template.Variable{})
			}
		}
		if shared {
			l.out.NumShared = len(l.out.Vars)
		}
	}
	l.variables = variables
}

func bindingsOf(decls []syntax.Decl) []*binding {
	variables := make([]*binding, len(decls))
	for i := range decls {
		variables[i] = &binding{Name: decls[i].Name, decl: &decls[i]}
	}
	return variables
}

// scopeOf keeps the first binding of each name.
func (l *lowerer) scopeOf(bindings []*binding) scope {
	names := make(scope, len(bindings))
	for _, b := range bindings {
		switch earlier := names[b.Text]; {
		case b.Text == "self" && l.file.Processes != nil:
			l.errorf(b.Pos, "in a file with processes, self is the number of a copy; choose another name")
		case earlier == nil:
			names[b.Text] = b
		case b.decl != nil && b.decl.Bare:
			l.errorf(b.Pos, "%q is already declared on line %d. Straight after the declarations, an unlabelled \"%s = ...;\" "+
				"is one more declaration; give it a label to make it an assignment", b.Text, earlier.Pos.Line, b.Text)
		default:
			l.errorf(b.Pos, "%q is already declared on line %d", b.Text, earlier.Pos.Line)
		}
	}
	return names
}

// declareEnums returns the values of all enums.
func (l *lowerer) declareEnums() (values []*binding) {
	var enums []*binding
	for _, enum := range l.file.Enums {
		typ := &template.Type{Kind: template.Enum, Name: enum.Text, Range: template.Range{Max: template.Value(len(enum.Values) - 1)}}
		for i, name := range enum.Values {
			typ.Names = append(typ.Names, name.Text)
			values = append(values, &binding{Name: name, typ: typ, number: template.Value(i)})
		}
		enums = append(enums, &binding{Name: enum.Name, typ: typ})
	}
	l.enums = l.scopeOf(enums)
	return values
}

func (l *lowerer) defineConstants(constants []*binding, replaced map[string]int64) {
	known := map[string]*binding{}
	for i, c := range constants {
		known[c.Text] = c
		evaluate := func() {
			if number, ok := l.constant(l.file.Constants[i].Value, fileLevel(), "the value of a const"); ok {
				c.typ, c.number = integer, number
			}
		}
		switch given, isReplaced := replaced[c.Text]; {
		case !isReplaced:
			evaluate()
		case given < math.MinInt32 || given > math.MaxInt32:
			l.errorf(c.Pos, "the value %d for %s is outside the limit of %d to %d", given, c.Text, math.MinInt32, math.MaxInt32)
		default:
			l.dryRun(evaluate)
			c.typ, c.number = integer, template.Value(given)
		}
		c.pending = false
	}
	for _, name := range slices.Sorted(maps.Keys(replaced)) {
		if known[name] == nil {
			l.errorf(text.Pos{}, "there is no constant %q to replace%s", name, suggest(l, name, known))
		}
	}
	if len(replaced) > 0 {
		l.out.Constants = maps.Clone(replaced)
	}
}

// constant evaluates an integer that the text must settle. The purpose is as in "the length of an array".
func (l *lowerer) constant(e *syntax.Expr, use usage, purpose string) (template.Value, bool) {
	use.constant = purpose
	return l.settle(e, l.integer(e, use, purpose))
}

// settle returns the value of an expression that reads nothing and chooses nothing.
func (l *lowerer) settle(e *syntax.Expr, v value) (template.Value, bool) {
	switch {
	case v.faulty():
		return 0, false
	case v.Faults != nil:
		l.valueErrorf(e.Pos, "%s", v.Faults[0].Rule)
		return 0, false
	case v.typ.Kind == template.Bool:
		return template.Truth(v.Value.Op == template.True), true
	}
	return v.Value.Number, true
}
