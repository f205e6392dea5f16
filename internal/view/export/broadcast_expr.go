package export

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"bboom/internal/core/template"
)

// phrasing writes expressions of the broadcast dialect.
type phrasing struct {
	*vocabulary
	// mayFail leaves indices and divisors as they are. Otherwise nothing fails, as in the template.
	mayFail bool
}

func (v *vocabulary) total() phrasing { return phrasing{v, false} }

var infixSigns = map[template.Op]string{template.And: " && ", template.Or: " || ", template.Xor: " ^ "}

// typeOf returns the type of a number, if a variable shows it.
func (p phrasing) typeOf(e *template.Expr) *template.Type {
	switch e.Op {
	case template.Read:
		return p.Vars[e.Ref.Var].Type
	case template.Select:
		return p.typeOf(e.Args[1])
	case template.Ite:
		return cmp.Or(p.typeOf(e.Args[1]), p.typeOf(e.Args[2]))
	}
	return nil
}

func (p phrasing) operand(e *template.Expr) string { return p.typedOperand(e, nil) }

func (p phrasing) typedOperand(e *template.Expr, typ *template.Type) string {
	loose := len(e.Args) > 1 && e.Op != template.Choose && e.Op != template.Select || e.Op == template.Number && e.Number < 0
	return parenthesised(p.expr(e, typ), loose || e.Op == template.Not && isTest(e.Args[0]))
}

func isTest(e *template.Expr) bool { return e.Op == template.Equal || e.Op == template.Less }

// expr writes an expression that is stored in a variable of a type, or compared with one, or with nil any other.
func (p phrasing) expr(e *template.Expr, typ *template.Type) string {
	switch e.Op {
	case template.False, template.True:
		if p.bits {
			return template.Bit.Show(template.Truth(e.Op == template.True))
		}
		return fmt.Sprint(e.Op == template.True)
	case template.Star:
		return "*"
	case template.Number:
		if typ != nil && typ.Kind == template.Enum {
			return typ.Show(e.Number)
		}
		return fmt.Sprint(e.Number)
	case template.Read:
		return p.cell(e.Ref, fmt.Sprint(p.Vars[e.Ref.Var].Index))
	case template.Select:
		return p.cell(e.Args[1].Ref, p.index(e))
	case template.At:
		return p.at(e)
	case template.Count:
		return "count(" + p.expr(e.Args[0], nil) + ")"
	case template.Not:
		if isTest(e.Args[0]) {
			return p.test(e.Args[0], false)
		}
		return "!" + p.operand(e.Args[0])
	case template.Equal, template.Less:
		return p.test(e, true)
	case template.Choose:
		return "choose(" + p.expr(e.Args[0], nil) + ", " + p.expr(e.Args[1], nil) + ")"
	case template.Ite:
		typ = cmp.Or(typ, p.typeOf(e))
		return p.operand(e.Args[0]) + " ? " + p.typedOperand(e.Args[1], typ) + " : " + p.typedOperand(e.Args[2], typ)
	}
	args := make([]string, len(e.Args))
	for i, arg := range e.Args {
		args[i] = p.operand(arg)
	}
	written := strings.Join(args, cmp.Or(infixSigns[e.Op], arithmeticSigns[e.Op]))
	if !p.mayFail && p.badDivisor(e) != never {
		return args[1] + " == 0 ? 0 : " + written
	}
	return written
}

func (p phrasing) test(e *template.Expr, holds bool) string {
	left, right, sign := comparisonOf(e.Op, e.Args[0], e.Args[1], e.Args[0].Op == template.Number, holds)
	return p.typedOperand(left, p.typeOf(right)) + sign + p.typedOperand(right, p.typeOf(left))
}

func (p phrasing) cell(ref template.Ref, index string) string {
	name := p.variables[ref.Var]
	if p.Vars[ref.Var].Length > 0 {
		name += "[" + index + "]"
	}
	if ref.Passive {
		name = "[" + name + "]"
	}
	if ref.Primed {
		name = "'" + name
	}
	return name
}

func (p phrasing) index(selection *template.Expr) string {
	index := selection.Args[0]
	if p.mayFail || p.badIndex(selection) == never {
		return p.expr(index, nil)
	}
	return fmt.Sprintf("%[1]s >= 0 && %[1]s < %[2]d ? %[1]s : 0", p.operand(index), len(selection.Args)-1)
}

func (p phrasing) at(e *template.Expr) string {
	if process := p.Regions[e.Number].Process; process != template.Everyone {
		return p.isOf(process)
	}
	labels := p.regionLabels[e.Number]
	if labels == nil {
		return "false"
	}
	return parenthesised("at "+strings.Join(labels, " || at "), len(labels) > 1)
}

// isOf says that the passive thread belongs to a process.
func (v *vocabulary) isOf(process template.ProcessID) string {
	return fmt.Sprintf("([%s] == %d)", v.kind, process)
}

// condition writes one that has some faults. passable may be nil if nothing chooses.
func (v *vocabulary) condition(cond *template.Expr, faults []template.Fault, passable *template.Expr) string {
	switch {
	case faults == nil:
		return v.total().expr(cond, nil)
	case !chooses(cond) && v.areJust(faults, v.risks(cond, always)):
		return phrasing{v, true}.expr(cond, nil)
	case cond.Op == template.True:
		return v.failing(faults, passable)
	}
	return "(" + v.failing(faults, passable) + ") && " + v.total().operand(cond)
}

// failing writes a condition that is true, unless it fails as the faults do.
func (v *vocabulary) failing(faults []template.Fault, passable *template.Expr) string {
	const failure = "1 / 0 == 0"
	var cases []string
	var broken []*formula
	for _, fault := range faults {
		cases, broken = append(cases, v.total().operand(fault.When)), append(broken, v.formula(fault.When))
	}
	sound := "!" + parenthesised(strings.Join(cases, " || "), len(cases) > 1)
	if passable == nil || same(v.formula(passable), not(or(broken...))) {
		return sound + " || " + failure
	}
	return fmt.Sprintf("%s && (%s || *) || %s", v.total().operand(passable), sound, failure)
}

// assume uses a constraint on an idle assignment: only a constraint can read passive or primed variables.
func (v *vocabulary) assume(cond *template.Expr) string {
	statement := "assume "
	cond.Reads(func(ref template.Ref) {
		if ref.Passive || ref.Primed {
			statement = fmt.Sprintf("%[1]s = %[1]s constrain ", v.total().expr(readOf(template.Ref{Var: ref.Var}), nil))
		}
	})
	return statement + v.total().expr(cond, nil) + ";"
}

// assignment returns one, after an assertion with its faults unless it has just those by itself.
func (v *vocabulary) assignment(s *template.Stmt) (parts []string) {
	isForSome := func(ref template.Ref) bool {
		return ref.Passive && v.kind != "" && v.Vars[ref.Var].Process != template.Everyone
	}
	writes := v.writesOf(s)
	if slices.ContainsFunc(writes, func(w write) bool { return isForSome(w.ref) }) {
		writes = cellWrites(s) // in other threads, an index may be anything
	}
	p := phrasing{v, s.Faults != nil && s.Cond == nil && v.areJust(s.Faults, v.writeRisks(writes))}
	if s.Faults != nil && !p.mayFail {
		parts = []string{"assert " + v.failing(s.Faults, s.Passable) + ";"}
	}
	var targets, values []string
	for _, w := range writes {
		target, typ := p.expr(w.target, nil), v.Vars[w.ref.Var].Type
		value := p.expr(w.value, typ)
		if isForSome(w.ref) {
			value = v.isOf(v.Vars[w.ref.Var].Process) + " ? " + p.typedOperand(w.value, typ) + " : " + target
		}
		targets, values = append(targets, target), append(values, value)
	}
	assignment := strings.Join(targets, ", ") + " = " + strings.Join(values, ", ")
	switch {
	case len(targets) == 0 && s.Cond == nil:
		return parts
	case len(targets) == 0:
		return append(parts, v.assume(s.Cond))
	case s.Cond != nil:
		assignment += " constrain " + p.expr(s.Cond, nil)
	}
	return append(parts, assignment+";")
}
