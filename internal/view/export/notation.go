package export

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"bboom/internal/core/template"
)

// notation has what differs between the expressions of Promela and Murphi, and notes what those that it spelt need.
type notation struct {
	and, or, then, equal string
	*names
	// computed has every number in them, and floors is whether one calls floor_div or floor_mod.
	computed span
	floors   bool
}

// speller writes formulas for one thread. What it writes never fails: an index is kept within its array, and a divisor may be 0.
type speller struct {
	*notation
	// name spells a variable, an At or a Count, so that it binds as tightly as a name.
	name func(*formula) string
}

var arithmeticSigns = map[template.Op]string{
	template.Add: " + ", template.Subtract: " - ", template.Multiply: " * ", template.Divide: " / ", template.Modulo: " % ",
}

func (s speller) spell(f *formula) string { return s.value(f, nil) }

// value spells a formula that is stored in a variable of a type, or compared with one.
func (s speller) value(f *formula, typ *template.Type) string {
	if f.numeric {
		s.computed = s.computed.hull(f.bounds)
	}
	typ = cmp.Or(f.typ, typ)
	switch f.op {
	case template.False, template.True:
		return strconv.FormatBool(f == always)
	case template.Number:
		if values := s.values[typ]; values != nil {
			return values[f.number]
		}
		return fmt.Sprint(f.number)
	case template.Read, template.At, template.Count:
		return s.name(f)
	case template.Not:
		if isComparison(f) {
			return s.comparison(f.args[0], false)
		}
		return "!" + s.operand(f.args[0])
	case template.Equal, template.Less:
		return s.comparison(f, true)
	case template.Xor:
		return s.operand(f.args[0]) + " != " + s.operand(f.args[1])
	case template.Ite:
		branch := func(i int) string { return parenthesised(s.value(f.args[i], typ), !isTight(f.args[i])) }
		return "(" + s.operand(f.args[0]) + s.then + branch(1) + " : " + branch(2) + ")"
	case template.Select:
		return s.selection(f, typ)
	case template.And:
		return s.join(f.args, s.and)
	case template.Or:
		return s.join(f.args, s.or)
	}
	if !f.needsFloor() {
		return s.operand(f.args[0]) + arithmeticSigns[f.op] + s.operand(f.args[1])
	}
	s.floors = true
	function := "floor_div"
	if f.op == template.Modulo {
		function = "floor_mod"
	}
	return fmt.Sprintf("%s(%s, %s)", function, s.spell(f.args[0]), s.spell(f.args[1]))
}

func isComparison(f *formula) bool {
	return f.unsigned().op == template.Equal || f.unsigned().op == template.Less
}

// comparisonOf words an Equal or a Less that holds or does not, as in C. It turns a Less round if asked to.
func comparisonOf[Side *formula | *template.Expr](op template.Op, a, b Side, turned, holds bool) (left, right Side, sign string) {
	switch {
	case op == template.Equal:
		return a, b, map[bool]string{true: " == ", false: " != "}[holds]
	case turned:
		return b, a, map[bool]string{true: " > ", false: " <= "}[holds]
	}
	return a, b, map[bool]string{true: " < ", false: " >= "}[holds]
}

func (s speller) comparison(f *formula, holds bool) string {
	left, right, sign := comparisonOf(f.op, f.args[0], f.args[1], f.args[0].op == template.Number, holds)
	if f.op == template.Equal && holds {
		sign = s.equal
	}
	return s.value(left, right.typ) + sign + s.value(right, left.typ)
}

func (s speller) selection(f *formula, typ *template.Type) string {
	index, cells := f.args[0], f.args[1:]
	array, isArray := s.array(cells)
	if !isArray {
		return parenthesised(s.value(f.cases(), typ), true)
	}
	inside := between(index, template.Range{Max: template.Value(len(cells) - 1)})
	return array + "[" + s.spell(ite(inside, index, number(0))) + "]"
}

// array returns the name of the array whose cells these are, if they are.
func (s speller) array(cells []*formula) (name string, found bool) {
	next := unprimed(cells[0].ref)
	for _, cell := range cells {
		if cell.op != template.Read || cell.ref != next || s.whole[next.Var] != s.whole[cells[0].ref.Var] {
			return "", false
		}
		next.Var++
	}
	return strings.CutSuffix(s.name(cells[0]), "[0]")
}

// target spells what an update writes to. Its index is known to be within the array.
func (s speller) target(f *formula) string {
	if f.op == template.Read {
		return s.name(f)
	}
	return s.cellAt(f, s.spell(f.args[0]))
}

// cellAt spells a target that has an index, with the given text for that.
func (s speller) cellAt(target *formula, index string) string {
	array, _ := s.array(target.args[1:])
	return array + "[" + index + "]"
}

func (s speller) join(args []*formula, sign string) string {
	parts := make([]string, len(args))
	for i, arg := range args {
		parts[i] = s.conjunct(arg)
	}
	return strings.Join(parts, sign)
}

// operand returns f in a form that binds as tightly as a name. In Murphi even ! does not: it is looser than =.
func (s speller) operand(f *formula) string { return parenthesised(s.spell(f), !isTight(f)) }

// conjunct returns f in a form that can stand beside "and".
func (s speller) conjunct(f *formula) string {
	return parenthesised(s.spell(f), f.op == template.Or || f.op == template.Xor)
}

func isTight(f *formula) bool {
	return len(f.args) == 0 && f.number >= 0 || f.op == template.Ite || f.op == template.Select || f.op == template.Count || f.needsFloor()
}

func parenthesised(written string, needed bool) string {
	if needed {
		return "(" + written + ")"
	}
	return written
}

// assignments spells parallel updates as one after another, each a target and its value.
// hold returns a fresh temporary for values of a type.
func (s speller) assignments(updates []update, hold func(*template.Type) string) (all [][2]string) {
	var last [][2]string
	keep := func(f *formula, typ *template.Type) string {
		temporary := hold(typ)
		all = append(all, [2]string{temporary, s.value(f, typ)})
		return temporary
	}
	deferred, direct := inSequence(updates)
	for _, u := range deferred {
		target := s.target(u.target)
		if u.target.op == template.Select {
			indexes := &template.Type{Kind: template.Int, Range: template.Range{Max: template.Value(len(u.cells()) - 1)}}
			target = s.cellAt(u.target, keep(u.target.args[0], indexes))
		}
		last = append(last, [2]string{target, keep(u.value, u.target.typ)})
	}
	for _, u := range direct {
		all = append(all, [2]string{s.target(u.target), s.value(u.value, u.target.typ)})
	}
	return append(all, last...)
}
