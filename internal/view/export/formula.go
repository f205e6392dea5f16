package export

import (
	"hash/maphash"
	"slices"

	"bboom/internal/core/template"
)

// maxFormula bounds the text of a formula: removing nested stars, or quantifiers, can take exponential space.
const maxFormula = 1 << 18

// formula is an expression with no star. A primed variable stands for a value that the statement chooses.
// The constructors fold what they can.
type formula struct {
	head
	args []*formula
	// typ is that of a variable, or of a choice among values of which one has a type. It is nil for other formulas.
	typ     *template.Type
	numeric bool
	// bounds has every value that the formula can take.
	bounds span
	size   int
	hash   uint64
}

// head is what tells a formula from others with the same operands. Its fields are those of a template.Expr.
type head struct {
	op     template.Op
	ref    template.Ref
	number template.Value
}

var (
	never  = leaf(head{op: template.False}, span{0, 0})
	always = leaf(head{op: template.True}, span{1, 1})
	// oversized replaces a formula past the limit, and so every formula that depends on it.
	oversized = &formula{head: head{op: template.Star}, bounds: anyValue, size: maxFormula + 1}

	hashSeed = maphash.MakeSeed()
)

func leaf(h head, bounds span) *formula {
	return &formula{head: h, bounds: bounds, size: 1, hash: maphash.Comparable(hashSeed, h)}
}

func atom(ref template.Ref, typ *template.Type) *formula {
	f := leaf(head{op: template.Read, ref: ref}, spanOf(typ.Range))
	f.typ, f.numeric = typ, typ.Kind != template.Bool
	return f
}

// regionID indexes Template.Regions.
type regionID = template.Value

func at(region regionID, passive bool) *formula {
	return leaf(head{template.At, template.Ref{Passive: passive}, region}, span{0, 1})
}

func truth(holds bool) *formula {
	if holds {
		return always
	}
	return never
}

// constant returns a value of a type.
func constant(value template.Value, typ *template.Type) *formula {
	if typ.Kind == template.Bool {
		return truth(value != 0)
	}
	return number(int64(value))
}

// node builds a Boolean.
func node(op template.Op, args ...*formula) *formula {
	f := leaf(head{op: op}, span{0, 1})
	f.args = args
	for _, arg := range args {
		f.size, f.hash = f.size+arg.size, maphash.Comparable(hashSeed, [2]uint64{f.hash, arg.hash})
		if f.size > maxFormula {
			return oversized
		}
	}
	return f
}

// same reports whether two formulas are written alike. Nothing is known of one that is too large.
func same(f, g *formula) bool {
	return f != oversized && (f == g || f.hash == g.hash && f.head == g.head && slices.EqualFunc(f.args, g.args, same))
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

// junction flattens its operands, and folds constants and repetitions.
func junction(op template.Op, unit *formula, args []*formula) *formula {
	var kept []*formula
	byHash := map[uint64]*formula{}
	for _, arg := range args {
		for _, f := range arg.operands(op) {
			earlier := byHash[f.unsigned().hash]
			repeated := earlier != nil && same(earlier.unsigned(), f.unsigned())
			switch {
			case f == not(unit) || repeated && earlier.op != f.op:
				return not(unit)
			case f != unit && !repeated:
				byHash[f.unsigned().hash], kept = f, append(kept, f)
			}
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

func (f *formula) unsigned() *formula {
	if f.op == template.Not {
		return f.args[0]
	}
	return f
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
	case cond == always || same(then, otherwise):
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
	return oneOf(template.Ite, cond, []*formula{then, otherwise})
}

// apply builds a formula for any operator with operands but Count.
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
	case template.Ite:
		return ite(args[0], args[1], args[2])
	case template.Equal:
		return equal(args[0], args[1])
	case template.Less:
		return less(args[0], args[1])
	case template.Select:
		return indexed(args[0], args[1:])
	}
	return arithmetic(op, args[0], args[1])
}

// rewritten returns f with each leaf replaced by what replace makes of it.
func (f *formula) rewritten(replace func(leaf *formula) *formula) *formula {
	if len(f.args) == 0 {
		return replace(f)
	}
	args := make([]*formula, len(f.args))
	for i, arg := range f.args {
		args[i] = arg.rewritten(replace)
	}
	switch {
	case slices.Equal(args, f.args):
		return f
	case f.op == template.Count:
		return count(args[0], f.bounds.max)
	}
	return apply(f.op, args)
}

// substitution gives some variables values, all at once.
type substitution map[template.Ref]*formula

func (f *formula) under(values substitution) *formula {
	return f.rewritten(func(leaf *formula) *formula {
		if value := values[leaf.ref]; value != nil && leaf.op == template.Read {
			return value
		}
		return leaf
	})
}

// with returns f with a variable replaced.
func (f *formula) with(variable, value *formula) *formula {
	return f.under(substitution{variable.ref: value})
}

// has reports whether f or a part of it is as wanted.
func (f *formula) has(wanted func(*formula) bool) bool {
	return wanted(f) || slices.ContainsFunc(f.args, func(arg *formula) bool { return arg.has(wanted) })
}

func (f *formula) reads(variable *formula) bool {
	return f.has(func(part *formula) bool { return part.head == variable.head })
}

// readsPassive reports whether f speaks of a passive thread outside a count.
func (f *formula) readsPassive() bool {
	return f.op != template.Count && (f.ref.Passive || slices.ContainsFunc(f.args, (*formula).readsPassive))
}

// leaves lists the different variables, or the regions, that the formulas mention, in order of first occurrence.
func leaves(op template.Op, formulas ...*formula) (found []*formula) {
	seen := map[head]bool{}
	for _, f := range formulas {
		f.has(func(part *formula) bool {
			if part.op == op && !seen[part.head] {
				seen[part.head], found = true, append(found, part)
			}
			return false
		})
	}
	return found
}

func variables(formulas ...*formula) []*formula { return leaves(template.Read, formulas...) }

// split divides a conjunction into the wanted part and the rest.
func (f *formula) split(wanted func(*formula) bool) (part, rest *formula) {
	var yes, no []*formula
	for _, conjunct := range f.operands(template.And) {
		if wanted(conjunct) {
			yes = append(yes, conjunct)
		} else {
			no = append(no, conjunct)
		}
	}
	return and(yes...), and(no...)
}

// splitOn divides a conjunction into the part that reads a variable and the rest.
func (f *formula) splitOn(variable *formula) (reading, rest *formula) {
	return f.split(func(conjunct *formula) bool { return conjunct.reads(variable) })
}

// exists says that f holds with one of some values for a variable, copying as little of f as it can. A Boolean has both.
func (f *formula) exists(variable *formula, values []*formula) *formula {
	var cases []*formula
	if f.op == template.Or {
		for _, arg := range f.args {
			cases = append(cases, arg.exists(variable, values))
		}
		return or(cases...)
	}
	reading, rest := f.splitOn(variable)
	switch {
	case reading == always:
		return rest
	case reading.op == template.Or:
		return and(rest, reading.exists(variable, values))
	case reading.monotone(variable, true):
		values = []*formula{always}
	case reading.monotone(variable, false):
		values = []*formula{never}
	case reading.size*len(values) > 16*maxFormula:
		return oversized
	}
	for _, value := range values {
		cases = append(cases, reading.with(variable, value))
	}
	return and(rest, or(cases...))
}

// monotone reports whether the form of f shows that giving a Boolean variable this value never makes f false.
func (f *formula) monotone(variable *formula, value bool) bool {
	switch f.op {
	case template.Read:
		return f.ref != variable.ref || value
	case template.Not:
		return f.args[0].monotone(variable, !value)
	case template.And, template.Or:
		return !slices.ContainsFunc(f.args, func(arg *formula) bool { return !arg.monotone(variable, value) })
	}
	return !f.reads(variable)
}

// valuesIn lists the constants of a type that are in a range.
func valuesIn(r template.Range, typ *template.Type) []*formula {
	values := make([]*formula, r.Size())
	for k := range values {
		values[k] = constant(r.Min+template.Value(k), typ)
	}
	return values
}
