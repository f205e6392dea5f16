package lower

import (
	"fmt"
	"slices"

	"bboom/internal/core/template"
	"bboom/lang/internal/syntax"
)

// declare adds the cells of a variable to the template. They belong where the pattern says.
// Those of a process get their initial values later, for each copy.
func (l *lowerer) declare(v *binding, use usage, pattern template.Variable) {
	typ := l.typeOf(v.decl, use)
	length, ok := l.lengthOf(v.decl, use)
	if typ == nil || !ok || l.spent {
		return
	}
	if len(l.out.Vars)+max(length, 1) > syntax.MaxVariables {
		l.errorf(v.Pos, "the program has more than the limit of %d variables", syntax.MaxVariables)
		l.spent = true
		return
	}
	v.typ, v.first, v.length = typ, template.Var(len(l.out.Vars)), length
	pattern.Name, pattern.Declared, pattern.Length = v.Text, v.Text, length
	pattern.Type, pattern.Init = typ, template.Only(typ.Min)
	if pattern.Procedure != "" && (l.globals[v.Text] != nil || pattern.Procedure != "main") {
		pattern.Name = pattern.Procedure + "." + v.Text
	}
	for pattern.Index = range max(length, 1) {
		if length > 0 {
			pattern.Name = fmt.Sprintf("%s[%d]", v.Text, pattern.Index)
		}
		l.out.Vars = append(l.out.Vars, pattern)
	}
	if pattern.Process == template.Everyone {
		l.initialise(v, use, func(cell template.Var, init template.Range) { l.out.Vars[cell].Init = init })
	}
}

// typeOf returns nil for a faulty type.
func (l *lowerer) typeOf(d *syntax.Decl, use usage) *template.Type {
	switch t := d.Type; {
	case t == nil && l.showsBits(d.Init):
		return template.Bit
	case t == nil:
		return template.Boolean
	case t.Min != nil:
		return l.rangeType(t, use)
	case l.enums[t.Text] != nil:
		l.declaredBefore(l.enums[t.Text].Name, t.Pos)
		return l.enums[t.Text].typ
	case slices.Contains([]string{"int", "integer", "byte", "short", "long", "unsigned", "char", "nat", "semaphore", "sem"}, t.Text):
		l.errorf(t.Pos, "an integer needs its range, as in int(0..3) %s", d.Text)
	case slices.Contains([]string{"boolean", "bit", "Bool", "Boolean"}, t.Text):
		l.errorf(t.Pos, "the Boolean type is written bool")
	default:
		l.errorf(t.Pos, "there is no type %q%s", t.Text, suggest(l, t.Text, l.enums))
	}
	return nil
}

// showsBits reports whether traces should write a Boolean as 0 and 1, since its declaration or its file does.
func (l *lowerer) showsBits(init *syntax.Expr) bool {
	switch init.Kind {
	case syntax.List:
		return !slices.ContainsFunc(init.Args, func(item *syntax.Expr) bool { return !l.showsBits(item) })
	case syntax.Star:
		return !l.file.Extended && !l.file.SpellsTruth
	}
	return init.Kind == syntax.Bit || l.file.Dialect == syntax.CProver
}

func (l *lowerer) rangeType(t *syntax.Type, use usage) *template.Type {
	const purpose = "a bound of a type"
	least, leastOK := l.constant(t.Min, use, purpose)
	most, mostOK := l.constant(t.Max, use, purpose)
	switch size := int64(most) - int64(least) + 1; {
	case !leastOK || !mostOK:
	case size < 1:
		l.errorf(t.Min.Pos, "int(%d..%d) has no values", least, most)
	case size > maxRange:
		l.errorf(t.Min.Pos, "int(%d..%d) has more than the limit of %d values", least, most, maxRange)
	default:
		return &template.Type{Kind: template.Int, Range: template.Range{Min: least, Max: most}}
	}
	return nil
}

func (l *lowerer) lengthOf(d *syntax.Decl, use usage) (int, bool) {
	if d.Length == nil {
		return 0, true
	}
	length, ok := l.constant(d.Length, use, "the length of an array")
	if ok && (length < 1 || length > maxLength) {
		l.errorf(d.Length.Pos, "the length of an array must be from 1 to the limit of %d, but is %d", maxLength, length)
		return 0, false
	}
	return int(length), ok
}

// initialise tells the initial values of each cell of a variable.
func (l *lowerer) initialise(v *binding, use usage, set func(template.Var, template.Range)) {
	switch init := v.decl.Init; {
	case v.typ == nil:
	case init.Kind != syntax.List:
		values := l.initialValues(v, init, use)
		for offset := range max(v.length, 1) {
			set(v.first+template.Var(offset), values)
		}
	case v.length == 0:
		l.errorf(init.Pos, "%q is no array, so it has one initial value; an array is declared as %s[%d]", v.Text, v.Text, len(init.Args))
	case v.length != len(init.Args):
		l.errorf(init.Pos, "the list of initial values has %d, but %q has a length of %d", len(init.Args), v.Text, v.length)
	default:
		for offset, item := range init.Args {
			set(v.first+template.Var(offset), l.initialValues(v, item, use))
		}
	}
}

func (l *lowerer) initialValues(v *binding, e *syntax.Expr, use usage) template.Range {
	if e.Kind == syntax.Star && !e.Primed {
		return v.typ.Range
	}
	use.constant = "an initial value"
	number, ok := l.settle(e, l.assignable(e, l.expr(e, use), v))
	if ok && !v.typ.Has(number) {
		l.valueErrorf(e.Pos, "the initial value of %s must be from %d to %d, but is %d", v.Text, v.typ.Min, v.typ.Max, number)
	}
	return template.Only(number)
}
