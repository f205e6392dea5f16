package export

import (
	"slices"
	"strings"

	"bboom/internal/core/template"
)

// maxFormula bounds the text of a formula: removing nested stars, or quantifiers, can take exponential space.
const maxFormula = 1 << 18

// formula is an expression with no star. A primed variable stands for a value that the statement chooses.
type formula struct {
	op   template.Op
	ref  template.Ref
	args []*formula
	size int
}

var (
	never  = &formula{op: template.False, size: 1}
	always = &formula{op: template.True, size: 1}
	// oversized replaces a formula past the limit, and so every formula that depends on it.
	oversized = &formula{op: template.Star, size: maxFormula + 1}
)

func atom(ref template.Ref) *formula { return &formula{op: template.Read, ref: ref, size: 1} }

func node(op template.Op, args ...*formula) *formula {
	f := &formula{op: op, args: args, size: 1}
	for _, arg := range args {
		f.size += arg.size
		if f.size > maxFormula {
			return oversized
		}
	}
	return f
}

func not(f *formula) *formula {
	switch f.op {
	case template.False:
		return always
	case template.True:
		return never
	case template.Not:
		return f.args[0]
	}
	return node(template.Not, f)
}

func and(args ...*formula) *formula { return junction(template.And, always, args) }
func or(args ...*formula) *formula  { return junction(template.Or, never, args) }

// junction flattens its operands, and folds constants and repeated literals.
func junction(op template.Op, unit *formula, args []*formula) *formula {
	var kept []*formula
	signs := map[template.Ref]bool{}
	for _, arg := range args {
		for _, f := range arg.operands(op) {
			ref, sign, isLiteral := f.literal()
			earlier, repeated := signs[ref]
			repeated = repeated && isLiteral
			switch {
			case f == not(unit) || repeated && earlier != sign:
				return not(unit)
			case f == unit || repeated:
				continue
			case isLiteral:
				signs[ref] = sign
			}
			kept = append(kept, f)
		}
	}
	switch len(kept) {
	case 0:
		return unit
	case 1:
		return kept[0]
	}
	return node(op, kept...)
}

func (f *formula) operands(op template.Op) []*formula {
	if f.op == op {
		return f.args
	}
	return []*formula{f}
}

func (f *formula) literal() (ref template.Ref, positive, ok bool) {
	if f.op == template.Not {
		return f.args[0].ref, false, f.args[0].op == template.Read
	}
	return f.ref, true, f.op == template.Read
}

func xor(args ...*formula) *formula {
	if len(args) == 1 {
		return args[0]
	}
	left, right := xor(args[:len(args)/2]...), xor(args[len(args)/2:]...)
	if left == never || left == always {
		left, right = right, left
	}
	switch right {
	case never:
		return left
	case always:
		return not(left)
	}
	return node(template.Xor, left, right)
}

func ite(cond, then, otherwise *formula) *formula {
	switch {
	case cond == always || then == otherwise:
		return then
	case cond == never:
		return otherwise
	case then == always:
		return or(cond, otherwise)
	case then == never:
		return and(not(cond), otherwise)
	case otherwise == always || otherwise == never:
		return ite(not(cond), otherwise, then)
	}
	return node(template.Ite, cond, then, otherwise)
}

func apply(op template.Op, args []*formula) *formula {
	switch op {
	case template.Not:
		return not(args[0])
	case template.And:
		return and(args...)
	case template.Or:
		return or(args...)
	case template.Xor:
		return xor(args...)
	}
	return ite(args[0], args[1], args[2])
}

// with returns f with a variable replaced.
func (f *formula) with(ref template.Ref, value *formula) *formula {
	if f.op == template.Read && f.ref == ref {
		return value
	}
	if len(f.args) == 0 {
		return f
	}
	args := make([]*formula, len(f.args))
	for i, arg := range f.args {
		args[i] = arg.with(ref, value)
	}
	return apply(f.op, args)
}

func (f *formula) reads(wanted func(template.Ref) bool) bool {
	return f.op == template.Read && wanted(f.ref) || slices.ContainsFunc(f.args, func(arg *formula) bool { return arg.reads(wanted) })
}

func is(ref template.Ref) func(template.Ref) bool {
	return func(other template.Ref) bool { return other == ref }
}

func isPassive(ref template.Ref) bool { return ref.Passive }

// variables lists those that the formulas read, in order of first occurrence.
func variables(formulas ...*formula) (refs []template.Ref) {
	seen := map[template.Ref]bool{}
	for _, f := range formulas {
		f.reads(func(ref template.Ref) bool {
			if !seen[ref] {
				seen[ref], refs = true, append(refs, ref)
			}
			return false
		})
	}
	return refs
}

// split divides a conjunction into the part that reads a wanted variable and the rest.
func (f *formula) split(wanted func(template.Ref) bool) (reading, rest *formula) {
	var yes, no []*formula
	for _, conjunct := range f.operands(template.And) {
		if conjunct.reads(wanted) {
			yes = append(yes, conjunct)
		} else {
			no = append(no, conjunct)
		}
	}
	return and(yes...), and(no...)
}

// exists quantifies a variable away, copying as little of f as it can.
func (f *formula) exists(ref template.Ref) *formula {
	if f.op == template.Or {
		args := make([]*formula, len(f.args))
		for i, arg := range f.args {
			args[i] = arg.exists(ref)
		}
		return or(args...)
	}
	reading, rest := f.split(is(ref))
	switch {
	case reading.op == template.Or:
		return and(rest, reading.exists(ref))
	case reading.monotone(ref, true):
		return and(rest, reading.with(ref, always))
	case reading.monotone(ref, false):
		return and(rest, reading.with(ref, never))
	}
	return and(rest, or(reading.with(ref, never), reading.with(ref, always)))
}

// monotone reports whether the form of f shows that giving ref this value never makes f false.
func (f *formula) monotone(ref template.Ref, value bool) bool {
	switch f.op {
	case template.Read:
		return f.ref != ref || value
	case template.Not:
		return f.args[0].monotone(ref, !value)
	case template.And, template.Or:
		return !slices.ContainsFunc(f.args, func(arg *formula) bool { return !arg.monotone(ref, value) })
	}
	return !f.reads(is(ref))
}

// notation spells formulas in one language.
type notation struct{ no, yes, and, or, then string }

// operand returns f in a form that binds as tightly as a name. In Murphi even ! does not: it is looser than =.
func (n notation) operand(f *formula, name func(template.Ref) string) string {
	if len(f.args) == 0 {
		return n.spell(f, name)
	}
	return "(" + n.spell(f, name) + ")"
}

// conjunct returns f in a form that can stand beside "and".
func (n notation) conjunct(f *formula, name func(template.Ref) string) string {
	if f.op == template.Not || f.op == template.And {
		return n.spell(f, name)
	}
	return n.operand(f, name)
}

func (n notation) spell(f *formula, name func(template.Ref) string) string {
	operand := func(i int) string { return n.operand(f.args[i], name) }
	switch f.op {
	case template.False:
		return n.no
	case template.True:
		return n.yes
	case template.Read:
		return name(f.ref)
	case template.Not:
		return "!" + operand(0)
	case template.Xor:
		return operand(0) + " != " + operand(1)
	case template.Ite:
		return "(" + operand(0) + n.then + operand(1) + " : " + operand(2) + ")"
	}
	parts := make([]string, len(f.args))
	for i, arg := range f.args {
		parts[i] = n.conjunct(arg, name)
	}
	if f.op == template.And {
		return strings.Join(parts, n.and)
	}
	return strings.Join(parts, n.or)
}
