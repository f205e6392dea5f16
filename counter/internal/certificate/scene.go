package certificate

import (
	"slices"
	"strconv"

	"bboom/internal/core/template"
)

// valuation has a term for each variable, as one thread sees it. That of a local about which nothing is known is empty.
type valuation []string

// change is a thread's variables before a step, and after it.
type change struct{ before, after valuation }

// scene says what the names in an expression stand for.
type scene struct {
	*crowdWriter
	active, passive change
	passivePC       template.PC
	// counted has, for each kind, the number of threads over which a count ranges.
	counted []string
	// choose returns the value of a star.
	choose func(of *template.Type) string
}

func (c scene) read(ref template.Ref) string {
	thread := c.active
	if ref.Passive {
		thread = c.passive
	}
	if ref.Primed {
		return c.lookUp(thread.after, ref.Var)
	}
	return c.lookUp(thread.before, ref.Var)
}

func (c scene) expr(e *template.Expr) string {
	if e.Op == template.Count {
		return c.count(e.Args[0])
	}
	args := make([]string, len(e.Args))
	for i, arg := range e.Args {
		args[i] = c.expr(arg)
	}
	switch e.Op {
	case template.False, template.True, template.Star, template.Not, template.And, template.Or, template.Xor, template.Ite, template.Choose:
		return connective(e.Op, args, func() string { return c.choose(template.Boolean) })
	case template.Number:
		return numeral(e.Number)
	case template.Read:
		return c.read(e.Ref)
	case template.At: // outside a count it occurs only in claims of progress
		return strconv.FormatBool(c.Regions[e.Number].Has(c.passivePC))
	case template.Equal:
		return equal(args[0], args[1])
	case template.Less:
		return less(args[0], args[1])
	case template.Select:
		return cell(c.named("Int", args[0]), args[1:])
	case template.Divide, template.Modulo: // which repeat their operands
		args = []string{c.named("Int", args[0]), c.named("Int", args[1])}
	}
	return arithmetic(e.Op, args[0], args[1])
}

func cell(index string, cells []string) string {
	selected := cells[0]
	for i := 1; i < len(cells); i++ {
		selected = ite(equal(index, numeral(i)), cells[i], selected)
	}
	return selected
}

// count takes all the threads of a kind or none, unless they may differ in what is asked. Then it takes any number.
func (c scene) count(holds *template.Expr) string {
	var terms []string
	for k, kind := range c.kinds {
		c.passive.before, c.passivePC = c.sample(kind), kind.pc
		alike := true
		holds.Reads(func(ref template.Ref) { alike = alike && (!ref.Passive || c.passive.before[ref.Var] != "") })
		if alike {
			terms = append(terms, ite(c.expr(holds), c.counted[k], "0"))
		} else {
			terms = append(terms, c.fresh("unknown", "Int"))
		}
	}
	return plus(terms...)
}

// value translates what is assigned to a variable of a type.
func (c scene) value(e *template.Expr, of *template.Type) string {
	switch e.Op {
	case template.Star:
		return c.choose(of)
	case template.Ite:
		return ite(c.expr(e.Args[0]), c.value(e.Args[1], of), c.value(e.Args[2], of))
	}
	return c.expr(e)
}

// assigned returns the active thread's variables after a statement.
func (c scene) assigned(stmt *template.Stmt) valuation {
	return c.overwritten(c.active.before, stmt, func(target template.Ref) bool { return !target.Passive })
}

// received returns the passive thread's variables after a statement, if it belongs to a process.
func (c scene) received(stmt *template.Stmt, process template.ProcessID) valuation {
	return c.overwritten(c.passive.before, stmt, func(target template.Ref) bool {
		return target.Passive && (process == template.Everyone || c.Vars[target.Var].Process.Includes(process))
	})
}

func (c scene) overwritten(values valuation, stmt *template.Stmt, concerns func(target template.Ref) bool) valuation {
	values = slices.Clone(values)
	for _, a := range stmt.Assignments {
		if concerns(a.Target) {
			of := c.Vars[a.Target.Var].Type
			values[a.Target.Var] = c.named(sortOf(of), c.value(a.Value, of))
		}
	}
	return values
}

// condition is true if there is none.
func (c scene) condition(e *template.Expr) string {
	if e == nil {
		return yes
	}
	return c.expr(e)
}

// fails says that one of some faults happens, or that a claim does not hold.
func (c scene) fails(faults []template.Fault, claim *template.Expr) string {
	return failure(faults, claim, c.condition)
}

func failure(faults []template.Fault, claim *template.Expr, condition func(*template.Expr) string) string {
	var ways []string
	for _, fault := range faults {
		ways = append(ways, condition(fault.When))
	}
	return or(append(ways, not(condition(claim)))...)
}

// opens says that the value of a statement's condition leads to one of its successors.
func opens(stmt *template.Stmt, successor int, condition string) string {
	if stmt.Kind == template.Branch && successor > 0 {
		return not(condition)
	}
	return condition
}

// lockedAfter says that a thread is in an atomic section when it has gone from a statement to the next.
func lockedAfter(stmt *template.Stmt, next template.PC, lockedBefore string) string {
	switch {
	case next == template.End || stmt.Kind == template.AtomicEnd:
		return no
	case stmt.Kind == template.AtomicBegin:
		return yes
	}
	return lockedBefore
}
