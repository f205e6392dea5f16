// Package concrete evaluates expressions on concrete values.
// It shares no code with the machine, so that the two engines check each other.
package concrete

import "bboom/internal/core/template"

// Scene is what an expression can ask about.
type Scene interface {
	Read(template.Ref) template.Value
	// PassiveIn reports whether the passive thread stands in one of the template's regions.
	PassiveIn(region template.Value) bool
	// CompareCount evaluates an Equal or a Less of which one operand is a Count.
	CompareCount(*template.Expr) bool
}

// Outcomes says which values a Boolean can have.
type Outcomes struct{ No, Yes bool }

func surely(value bool) Outcomes { return Outcomes{!value, value} }

// Allow reports whether the Boolean can have a value.
func (o Outcomes) Allow(value bool) bool { return value && o.Yes || !value && o.No }

// Truth evaluates a Boolean from left to right, and reads no further than it must.
func Truth(s Scene, e *template.Expr) Outcomes {
	switch e.Op {
	case template.False, template.True:
		return surely(e.Op == template.True)
	case template.Star:
		return Outcomes{true, true}
	case template.Read:
		return surely(s.Read(e.Ref) != 0)
	case template.Not:
		operand := Truth(s, e.Args[0])
		return Outcomes{operand.Yes, operand.No}
	case template.And, template.Or:
		return junction(s, e.Args, e.Op == template.Or)
	case template.Xor:
		sum := surely(false)
		for _, arg := range e.Args {
			next := Truth(s, arg)
			sum = Outcomes{sum.No && next.No || sum.Yes && next.Yes, sum.No && next.Yes || sum.Yes && next.No}
		}
		return sum
	case template.Ite:
		var result Outcomes
		for _, arm := range arms(s, e) {
			next := Truth(s, arm)
			result = Outcomes{result.No || next.No, result.Yes || next.Yes}
		}
		return result
	case template.Choose:
		positive := Truth(s, e.Args[0])
		return Outcomes{positive.No, positive.Yes || Truth(s, e.Args[1]).No}
	case template.At:
		return surely(s.PassiveIn(e.Number))
	case template.Select:
		return Truth(s, cell(s, e))
	}
	return surely(compare(s, e))
}

// junction evaluates a chain that one operand with the decisive value settles.
func junction(s Scene, args []*template.Expr, decisive bool) Outcomes {
	settles := false
	for _, arg := range args {
		operand := Truth(s, arg)
		if !operand.Allow(!decisive) {
			return surely(decisive)
		}
		settles = settles || operand.Allow(decisive)
	}
	return Outcomes{settles || decisive, settles || !decisive}
}

// arms returns those of an Ite that can be taken.
func arms(s Scene, e *template.Expr) []*template.Expr {
	cond, both := Truth(s, e.Args[0]), e.Args[1:]
	if !cond.Yes {
		return both[1:]
	}
	if !cond.No {
		return both[:1]
	}
	return both
}

func cell(s Scene, e *template.Expr) *template.Expr {
	index := Number(s, e.Args[0])
	if index < 0 || index >= int64(len(e.Args)-1) {
		index = 0
	}
	return e.Args[1+index]
}

func compare(s Scene, e *template.Expr) bool {
	switch left, right := e.Args[0], e.Args[1]; {
	case left.Op == template.Count || right.Op == template.Count:
		return s.CompareCount(e)
	case e.Op == template.Equal:
		return Number(s, left) == Number(s, right)
	default:
		return Number(s, left) < Number(s, right)
	}
}

// Number evaluates a number that is no Count and does not choose.
func Number(s Scene, e *template.Expr) int64 {
	switch e.Op {
	case template.Number:
		return int64(e.Number)
	case template.Read:
		return int64(s.Read(e.Ref))
	case template.Select:
		return Number(s, cell(s, e))
	case template.Ite:
		return Number(s, arms(s, e)[0])
	}
	return template.Arithmetic(e.Op, Number(s, e.Args[0]), Number(s, e.Args[1]))
}

// AppendValues appends what an assignment can give its target, perhaps with repeats.
func AppendValues(values []template.Range, s Scene, e *template.Expr, of *template.Type) []template.Range {
	switch {
	case of.Kind == template.Bool:
		truth := Truth(s, e)
		return append(values, template.Range{Min: template.Truth(!truth.No), Max: template.Truth(truth.Yes)})
	case e.Op == template.Star:
		return append(values, of.Range)
	case e.Op != template.Ite:
		return append(values, template.Only(template.Value(Number(s, e))))
	}
	for _, arm := range arms(s, e) {
		values = AppendValues(values, s, arm, of)
	}
	return values
}

// Faulty reports whether one of some faults happens.
func Faulty(s Scene, faults []template.Fault) bool {
	for _, fault := range faults {
		if Truth(s, fault.When).Yes {
			return true
		}
	}
	return false
}
