package certificate

import (
	"fmt"

	"bboom/counter/internal/circuit"
	"bboom/internal/core/template"
)

// A variable that is not a Boolean is a bit-vector: its distance from the least value of its type.
// A number is a signed bit-vector of the size of a template.Value, which no part of an expression exceeds.
const numberBits = 32

func codeBits(of *template.Type) int { return max(circuit.Width(of.Range), 1) }

func bitVector(value template.Value) string { return fmt.Sprintf("#x%08x", uint32(value)) }

// variable returns a constant that has a value of a type, and declares it the first time.
func (w *lemmaWriter) variable(name string, of *template.Type) string {
	if of.Kind == template.Bool {
		return w.declared(name)
	}
	if w.names[name] == "" {
		w.names[name] = name
		w.line("(declare-const %s (_ BitVec %d)) (assert (bvule %[1]s (_ bv%[3]d %[2]d)))%[4]s", name, codeBits(of), of.Size()-1, legend(of))
	}
	return name
}

func bit(variable string, of *template.Type, index int) string {
	if of.Kind == template.Bool {
		return variable
	}
	return fmt.Sprintf("(= #b1 ((_ extract %d %[1]d) %s))", index, variable)
}

// decoded returns a variable's value, as a Boolean or as a number.
func decoded(variable string, of *template.Type) string {
	if of.Kind == template.Bool {
		return variable
	}
	distance := fmt.Sprintf("((_ zero_extend %d) %s)", numberBits-codeBits(of), variable)
	return chain("bvadd", bitVector(0), "", []string{distance, bitVector(of.Min)})
}

// inRange says that a variable has one of some values.
func inRange(variable string, of *template.Type, r template.Range) string {
	if of.Kind == template.Bool {
		return within(variable, of, r)
	}
	return and(apply("bvsle", bitVector(r.Min), decoded(variable, of)), apply("bvsle", decoded(variable, of), bitVector(r.Max)))
}

// reading translates expressions, given the passive thread and the update to which a prime refers.
type reading struct {
	*lemmaWriter
	passive thread
	update  *update
}

// condition is true if there is none.
func (r reading) condition(e *template.Expr) string {
	if e == nil {
		return yes
	}
	return r.expr(e)
}

// fails says that one of some faults happens, or that a claim does not hold.
func (r reading) fails(faults []template.Fault, claim *template.Expr) string {
	return failure(faults, claim, r.condition)
}

func (r reading) read(ref template.Ref) string {
	t, seen := mover, (*update)(nil)
	if ref.Passive {
		t = r.passive
	}
	if ref.Primed {
		seen = r.update
	}
	return decoded(r.value(ref.Var, t, seen), r.Vars[ref.Var].Type)
}

// assigns says that a target has a value that an expression can give it.
func (r reading) assigns(target template.Ref, e *template.Expr) string {
	target.Primed = true
	switch {
	case e.Op == template.Star:
		return yes
	case e.Op == template.Ite && r.Vars[target.Var].Type.Kind != template.Bool:
		return ite(r.expr(e.Args[0]), r.assigns(target, e.Args[1]), r.assigns(target, e.Args[2]))
	}
	return equal(r.read(target), r.expr(e))
}

var bitVectorOperators = map[template.Op]string{
	template.Equal: "=", template.Less: "bvslt", template.Add: "bvadd", template.Subtract: "bvsub", template.Multiply: "bvmul",
}

func (r reading) expr(e *template.Expr) string {
	args := make([]string, len(e.Args))
	for i, arg := range e.Args {
		args[i] = r.expr(arg)
	}
	switch e.Op {
	case template.Read:
		return r.read(e.Ref)
	case template.Number:
		return bitVector(e.Number)
	case template.Equal, template.Less, template.Add, template.Subtract, template.Multiply:
		return apply(bitVectorOperators[e.Op], args...)
	case template.Select:
		selected := args[1]
		for i, cell := range args[2:] {
			selected = ite(apply("=", "index", bitVector(template.Value(i+1))), cell, selected)
		}
		return fmt.Sprintf("(let ((index %s)) %s)", args[0], selected)
	case template.Divide: // bvsdiv rounds towards zero, which is down unless the two remainders differ
		return divided(args, "(bvsub (bvsdiv a b) (ite (= (bvsrem a b) (bvsmod a b)) #x00000000 #x00000001))")
	case template.Modulo:
		return divided(args, "(bvsmod a b)")
	}
	return connective(e.Op, args, r.star)
}

func divided(operands []string, result string) string {
	return fmt.Sprintf("(let ((a %s) (b %s)) (ite (= b %s) b %s))", operands[0], operands[1], bitVector(0), result)
}
