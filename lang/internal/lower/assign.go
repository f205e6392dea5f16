package lower

import (
	"bboom/internal/base/text"
	"bboom/internal/core/template"
	"bboom/lang/internal/syntax"
	"bboom/lang/internal/term"
)

// write is one target of an assignment with its value, for the threads of one process or of all.
type write struct {
	place
	variable *binding
	// index chooses nothing, and is 0 for what is no array.
	index, value *template.Expr
	risk         term.Risk
	// process is set if only its passive threads are written.
	process *process
}

// assignment is the state of lowering one. If an index chooses, it is lowered once for each case.
type assignment struct {
	*body
	stmt *syntax.Stmt
	// picks has the case to take for each index that chooses, and widths the numbers of their cases so far.
	picks, widths []int
	risks         []term.Risk
	stores
}

func (b *body) assignment(s *syntax.Stmt) {
	if len(s.Targets) != len(s.Values) {
		b.errorf(s.Pos, "this assignment has %s but %s", text.Count(len(s.Targets), "target"), text.Count(len(s.Values), "value"))
	}
	first := assignment{body: b, stmt: s}
	n := b.emit(s, template.Assign)
	first.lower(n)
	if first.widths == nil {
		return
	}
	cases := 1
	for _, width := range first.widths {
		cases = min(cases*width, term.MaxCases+1)
	}
	if cases > term.MaxCases {
		b.valueErrorf(s.Pos, "%v", term.ErrTooManyCases)
		return
	}
	n.Assignments, n.Cond, n.Faults, n.Passable = nil, nil, nil, nil
	b.branches(n, cases, func(branch int) {
		variant := assignment{body: b, stmt: s}
		for _, width := range first.widths {
			variant.picks, branch = append(variant.picks, branch%width), branch/width
		}
		b.statements++
		variant.lower(b.emit(s, template.Assign))
	})
}

func (a *assignment) lower(n *node) {
	for i, value := range a.stmt.Values {
		if i < len(a.stmt.Targets) && !a.discards(a.stmt.Targets[i]) {
			a.target(a.stmt.Targets[i], value)
		} else if len(a.stmt.Targets) == len(a.stmt.Values) {
			a.condition(value, a.use.withPassive(true))
		}
	}
	n.Assignments = a.assignments
	for _, assigned := range n.Assignments {
		a.keep(assigned.Value)
	}
	if a.stmt.Cond != nil {
		n.Cond = a.keep(a.constraint())
	}
	n.Cond = a.keepingEnforced(n.Cond)
	a.endanger(n, a.build.All(a.risks...))
}

func (b *body) discards(target *syntax.Expr) bool {
	return target.Name == "_" && b.file.Dialect == syntax.CProver && b.lookUp("_", b.use.own) == nil
}

func (a *assignment) constraint() *template.Expr {
	use := a.use.withPassive(true)
	use.setting = inConstraint
	v := a.boolean(a.stmt.Cond, use, "a constraint")
	if v.faulty() {
		return nil
	}
	cond, risk, err := a.build.Constraint(v.Outcome, a.assignments)
	if err != nil {
		a.valueErrorf(a.stmt.Cond.Pos, "this constraint can fail, and %v", err)
	}
	a.risks = append(a.risks, risk)
	return cond
}

func (a *assignment) target(target, value *syntax.Expr) {
	p, ok := a.locate(target, a.use)
	switch {
	case !ok:
	case !p.passive || a.owners == nil:
		a.record(target, a.write(p, value, a.use.withPassive(p.passive)))
	default:
		wanted := forProcesses(a.lowerer, func(receiver *thread) write {
			use := a.use.withPassive(true)
			use.other = receiver
			return a.write(p, value, use)
		}, func(receivers *process, w write) {
			w.process = receivers
			a.record(target, w)
		})
		if wanted != nil {
			a.checkReceivers(p, wanted)
		}
	}
}

// checkReceivers refuses a broadcast that reaches a thread without the locals that it reads.
func (a *assignment) checkReceivers(target place, wanted []string) {
	for _, p := range a.processes {
		hasTarget := a.globals[target.name] != nil || p.locals[target.name] != nil
		canBePassive := p.copies != 0 && (p != a.process || p.copies != 1)
		if lacking := p.lacks(wanted); hasTarget && canBePassive && lacking != "" {
			a.errorf(target.pos, "this broadcast reaches process %s, which has no %q for it to read", p.Text, lacking)
		}
	}
}

// write lowers a target and its value. The result has no variable if one of them is faulty.
func (a *assignment) write(p place, e *syntax.Expr, use usage) write {
	found, index := a.find(&p, use), a.indexOf(p, use)
	fits := a.fits(p, found)
	if fits && found.decl == nil {
		a.errorf(p.pos, "%q is no variable, so it cannot be assigned", p.name)
	}
	if !fits || found.decl == nil || index.faulty() {
		a.stored(e, &binding{}, use.withPassive(true))
		return write{}
	}
	if index.Cases != nil {
		index.Outcome = a.pick(p, index.Outcome)
	}
	cell := a.withinArray(index.Outcome, found)
	var v value
	if a.stmt.Update == syntax.NoOperator {
		v = a.stored(e, found, use)
	} else {
		v = a.updated(p, found, cell.Value, e, use)
	}
	if v.faulty() {
		return write{}
	}
	return write{place: p, variable: found, index: cell.Value, value: v.Value, risk: a.build.All(cell.Risk, v.Risk)}
}

// pick settles an index that chooses.
func (a *assignment) pick(p place, index term.Outcome) term.Outcome {
	if p.passive {
		a.errorf(p.index.Pos, "the index of a broadcast's target cannot choose; choose into a variable first")
		return a.build.Settled(index, 0)
	}
	pick := 0
	if a.picks != nil {
		pick = a.picks[len(a.widths)]
	}
	a.widths = append(a.widths, len(index.Cases))
	return a.build.Settled(index, pick)
}

// stored lowers the value for a variable. At its top, also in the branches of "?:", a star is any value of the type.
// For a variable with no type, the value is only checked.
func (l *lowerer) stored(written *syntax.Expr, to *binding, use usage) value {
	e, use := l.unwrap(written, use)
	switch {
	case to.typ != nil && to.typ.Kind == template.Bool || e.Primed:
	case e.Kind == syntax.Star:
		return value{term.Sure(term.Star()), to.typ}
	case e.Kind == syntax.Ite && l.descend(e.Pos):
		defer l.ascend()
		cond, then, otherwise := l.boolean(e.Args[0], use, "the condition of ?:"), l.stored(e.Args[1], to, use), l.stored(e.Args[2], to, use)
		if cond.faulty() || then.faulty() || otherwise.faulty() {
			return value{}
		}
		return value{l.build.Pick(cond.Outcome, then.Outcome, otherwise.Outcome), to.typ}
	}
	v := l.expr(e, use)
	if to.typ == nil {
		return value{}
	}
	return l.fitted(l.assignable(e, v, to), to)
}

// updated lowers the value of "+=" or "-=", whose index is evaluated only once.
func (a *assignment) updated(p place, to *binding, index *template.Expr, e *syntax.Expr, use usage) value {
	amount := a.operand(e, a.expr(e, use), integer, a.stmt.Update)
	if to.typ.Kind != template.Int {
		a.errorf(p.pos, "%q is %s, so it cannot be counted up or down; an integer is declared with its range, as in int(0..3) %s",
			p.name, describe(to.typ), p.name)
		return value{}
	}
	to.read = true
	old := a.build.Cell(template.Ref{Var: to.first, Passive: p.passive}, to.length, index)
	return a.fitted(a.calculate(p.pos, a.stmt.Update, value{term.Sure(old), integer}, amount), to)
}

// fitted makes it a fault for a value to lie outside a variable's type.
func (l *lowerer) fitted(v value, to *binding) value {
	if v.faulty() || to.typ.Kind == template.Bool {
		return v
	}
	subject := "the value of " + to.Text
	if to.length > 0 {
		subject = "a value in " + to.Text
	}
	return value{l.build.Stored(l.build.Within(v.Outcome, to.typ.Range, subject)), to.typ}
}
