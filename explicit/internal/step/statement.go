package step

import (
	"slices"

	"bboom/explicit/internal/packed"
	"bboom/internal/core/template"
)

// statement is a compiled statement. Its closures are nil where there is nothing to evaluate.
type statement struct {
	*template.Stmt
	pc               template.PC
	faulty, passable test
	// interpreted leaves the condition and the assignments to the machine.
	interpreted bool
	cond        truths
	own, others []assignment
	choices     []choice
	// reached is whether it is an assertion that has been run.
	reached bool
}

type assignment struct {
	target template.Var
	value  number
}

// choice is an assignment of the active thread that may have several values.
type choice struct {
	target  template.Var
	values  values
	scratch []template.Range
}

// needsMachine picks out what is both rare and intricate.
func needsMachine(stmt *template.Stmt) bool {
	return stmt.Kind == template.Spawn || stmt.PassiveCond || stmt.Kind == template.Assign && stmt.Cond != nil ||
		slices.ContainsFunc(stmt.Assignments, func(a template.Assignment) bool { return a.Target.Passive && chooses(a.Value) })
}

func (c compiler) statement(pc template.PC) statement {
	stmt := &c.Stmts[pc]
	compiled := statement{Stmt: stmt, pc: pc, faulty: c.anyFault(stmt.Faults), interpreted: needsMachine(stmt)}
	if stmt.Passable != nil {
		compiled.passable = c.test(stmt.Passable)
	}
	if compiled.interpreted {
		return compiled
	}
	if stmt.Cond != nil {
		compiled.cond = c.truths(stmt.Cond)
	}
	for _, a := range stmt.Assignments {
		switch target := a.Target.Var; {
		case a.Target.Passive:
			compiled.others = append(compiled.others, assignment{target, c.number(a.Value)})
		case chooses(a.Value):
			compiled.choices = append(compiled.choices, choice{target: target, values: c.values(a.Value, c.Vars[target].Type)})
		default:
			compiled.own = append(compiled.own, assignment{target, c.number(a.Value)})
		}
	}
	return compiled
}

// field returns the copy of a variable that a thread sees.
func (x *Stepper) field(seat *packed.Seat, v template.Var) *packed.Field {
	if int(v) < len(x.SharedFields) {
		return &x.SharedFields[v]
	}
	return &seat.Locals[int(v)-len(x.SharedFields)]
}

// execute runs one statement of the active thread from the state in scope.
func (x *Stepper) execute(stmt *statement) {
	in := &x.scope
	if stmt.faulty != nil && x.HeedFailures && stmt.faulty(in) {
		x.prospect |= Fails
		return
	}
	if stmt.passable != nil && !stmt.passable(in) {
		return
	}
	if stmt.interpreted {
		x.interpret(stmt)
		return
	}
	canHold, canFail := true, true
	if stmt.cond != nil {
		canHold, canFail = stmt.cond(in)
	}
	if stmt.Kind == template.Assert && !x.survives(stmt, canFail) {
		return
	}
	if !canHold && stmt.Kind != template.Branch {
		x.halt(stmt)
		return
	}
	switch stmt.Kind {
	case template.Assign:
		x.assign(stmt)
	case template.Branch:
		x.branch(stmt, canHold, canFail)
	default:
		for _, pc := range stmt.Next {
			x.goTo(in.state, stmt, pc)
		}
	}
}

// survives notes that an assertion is run, and reports whether the step goes on.
func (x *Stepper) survives(assertion *statement, canFail bool) bool {
	assertion.reached = true
	if canFail && x.HeedFailures {
		x.prospect |= Fails
		return false
	}
	return true
}

// halt records why a statement has no successor. A way that can only fail is as if it were not there.
func (x *Stepper) halt(stmt *statement) {
	switch stmt.Kind {
	case template.Assert:
	case template.Await:
		x.prospect |= awaits
	default:
		x.prospect |= held
	}
}

func (x *Stepper) branch(stmt *statement, canHold, canFail bool) {
	if canHold {
		x.goTo(x.scope.state, stmt, stmt.Next[0])
	}
	if canFail {
		x.goTo(x.scope.state, stmt, stmt.Next[1])
	}
}

func (x *Stepper) assign(stmt *statement) {
	in := &x.scope
	copy(x.next, in.state)
	for _, a := range stmt.own {
		x.field(in.active, a.target).Set(x.next, a.value(in))
	}
	if stmt.others != nil {
		x.broadcast(stmt.others)
	}
	x.choose(stmt, stmt.choices)
}

func (x *Stepper) broadcast(assignments []assignment) {
	in := &x.scope
	for i := range x.Seats {
		in.passive = &x.Seats[i]
		if in.passive != in.active && in.passive.PC(in.state) != template.End {
			for _, a := range assignments {
				x.field(in.passive, a.target).Set(x.next, a.value(in))
			}
		}
	}
}

func (x *Stepper) choose(stmt *statement, open []choice) {
	if len(open) == 0 {
		x.goTo(x.next, stmt, stmt.Next[0])
		return
	}
	first := &open[0]
	field := x.field(x.scope.active, first.target)
	first.scratch = first.values(&x.scope, first.scratch[:0])
	for _, values := range first.scratch {
		for value := int64(values.Min); value <= int64(values.Max) && !x.Stopped(); value++ {
			field.Set(x.next, template.Value(value))
			x.choose(stmt, open[1:])
		}
	}
}

// goTo completes a successor, given its variables.
func (x *Stepper) goTo(assigned packed.State, stmt *statement, pc template.PC) {
	copy(x.final, assigned)
	x.scope.active.MoveTo(x.final, pc)
	x.arrive(x.final, pc != template.End && (stmt.Kind == template.AtomicBegin || x.inside && stmt.Kind != template.AtomicEnd))
}
