package export

import (
	"fmt"
	"slices"

	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

// assertion is a violation of safety if it does not hold.
type assertion struct {
	holds *formula
	// rule is empty unless the violation is of the kind range.
	rule string
}

// transition is a statement going to one of its successors, free of stars and quantifiers.
type transition struct {
	*template.Stmt
	from, to template.PC
	active   effect
	// passive is for each live passive thread, and may read the active thread's choices.
	passive effect
	// alone must hold if there is no live passive thread.
	alone *formula
	// assertions come before all else, which means nothing if one fails. Unless safety is checked, the guard has them instead.
	assertions []assertion
	// stopped says that the statement has no way on, though it need not fail. It is set only if the model is exact.
	stopped *formula
}

// asksPassive reports whether the step depends on passive threads, or on there being none.
func (tr *transition) asksPassive() bool { return tr.passive.guard != always || tr.alone != always }

func (tr *transition) fails() *formula {
	var broken []*formula
	for _, a := range tr.assertions {
		broken = append(broken, not(a.holds))
	}
	return or(broken...)
}

func (tr *transition) updates() []update { return slices.Concat(tr.active.updates, tr.passive.updates) }

func (tr *transition) formulas() []*formula {
	return slices.Concat(tr.active.formulas(), tr.passive.formulas(), []*formula{tr.active.guard, tr.passive.guard, tr.alone, tr.fails(), tr.stopped})
}

// translator makes the transitions of a template.
type translator struct {
	reader
	checks report.Checks
	// processRegions has the region of each process for which one was needed. They are added to a copy of the template.
	processRegions map[template.ProcessID]regionID
}

func newTranslator(t *template.Template, threads report.Threads, checks report.Checks) *translator {
	own := *t
	own.Regions = slices.Clone(t.Regions)
	return &translator{reader{Template: &own, threads: int64(threads)}, checks, map[template.ProcessID]regionID{}}
}

// exact reports whether it matters when a thread has no step. Safety only asks where steps lead.
func (t *translator) exact() bool { return t.checks.Has(report.CheckDeadlock | report.CheckProgress) }

// member says that a live passive thread belongs to a process.
func (t *translator) member(process template.ProcessID) *template.Expr {
	if _, known := t.processRegions[process]; !known {
		region := template.Region{Process: process}
		for _, role := range t.Roles {
			if role.Process == process {
				region.Name, region.Stmts = role.Name, append(region.Stmts, statementsOf(t.Template, role)...)
			}
		}
		slices.Sort(region.Stmts)
		t.processRegions[process], t.Regions = regionID(len(t.Regions)), append(t.Regions, region)
	}
	return &template.Expr{Op: template.At, Ref: template.Ref{Passive: true}, Number: t.processRegions[process]}
}

// transitions returns those of each statement. An either has one to each branch, which only an atomic section takes.
func (t *translator) transitions() ([][]*transition, error) {
	all := make([][]*transition, len(t.Stmts))
	for pc := range template.PC(len(t.Stmts)) {
		for successor := range t.Stmts[pc].Next {
			all[pc] = append(all[pc], t.transition(pc, successor))
		}
		if t.exact() {
			all[pc] = t.withExactGuards(all[pc])
		}
		if all[pc] == nil || slices.ContainsFunc(all[pc], func(tr *transition) bool { return slices.Contains(tr.formulas(), oversized) }) {
			return nil, errorAt(t.Template, t.Stmts[pc].Pos, "the translation of this statement is %s", tooLarge)
		}
	}
	return all, nil
}

var tooLarge = fmt.Sprintf("larger than the limit of %d operators", maxFormula)

func (t *translator) transition(pc template.PC, successor int) *transition {
	s := &t.Stmts[pc]
	tr := &transition{Stmt: s, from: pc, to: s.Next[successor], stopped: never}
	for _, w := range t.writesOf(s) {
		side := &tr.active
		if w.ref.Passive {
			side = &tr.passive
		}
		if owner := t.Vars[w.ref.Var].Process; w.ref.Passive && owner != template.Everyone {
			w.value = template.Apply(template.Ite, t.member(owner), w.value, w.target)
		}
		value, open := t.assigned(w.value, t.variable(primed(w.ref)))
		side.choices, side.updates = append(side.choices, open...), append(side.updates, update{t.formula(w.target), value})
	}
	if t.checks.Has(report.CheckSafety) {
		tr.assertions = t.faults(s.Faults)
	}
	onPassive, onActive := t.condition(tr, successor).split((*formula).readsPassive)
	tr.active.constrain(and(t.passable(s), onActive))
	tr.passive.constrain(onPassive)
	tr.alone = imagined(tr.passive.guard)
	return tr
}

func (t *translator) faults(faults []template.Fault) (assertions []assertion) {
	for _, fault := range faults {
		if holds := not(t.formula(fault.When)); holds != always {
			assertions = append(assertions, assertion{holds, fault.Rule})
		}
	}
	return assertions
}

// passable says that a statement has a way without a fault. If safety is checked, the assertions see to that.
func (t *translator) passable(s *template.Stmt) *formula {
	if s.Passable == nil || t.checks.Has(report.CheckSafety) {
		return always
	}
	return t.formula(s.Passable)
}

// condition returns what a statement's own condition asks of a transition, or adds it to the assertions.
func (t *translator) condition(tr *transition, successor int) *formula {
	if tr.Cond == nil {
		return always
	}
	after := reader{t.Template, t.threads, substitution{}}
	for ref, value := range results(tr.updates()) {
		after.primed[primed(ref)] = value
	}
	switch o := after.outcomes(tr.Cond); {
	case tr.Kind == template.Assert && t.checks.Has(report.CheckSafety):
		if o.zero != never {
			tr.assertions = append(tr.assertions, assertion{holds: not(o.zero)})
		}
		return always
	case successor == 0:
		return o.one
	default:
		return o.zero
	}
}

// imagined says that a passive thread could exist that satisfies a guard. Such a thread has every variable.
func imagined(guard *formula) *formula {
	guard = guard.rewritten(func(leaf *formula) *formula {
		if leaf.op == template.At {
			return always
		}
		return leaf
	})
	for _, variable := range variables(guard) {
		if variable.ref.Passive {
			guard = guard.exists(variable, valuesIn(variable.typ.Range, variable.typ))
		}
	}
	return guard
}

// mostCases bounds the number of transitions, or of ways through an atomic section, that choices may be spelt out as.
const mostCases = 4096

// withExactGuards rewrites a statement's transitions so that each can be taken just if its active guard holds,
// and says when none can. It returns nil if there would be too many.
func (t *translator) withExactGuards(all []*transition) (exact []*transition) {
	for _, tr := range all {
		if !tr.asksPassive() {
			exact = append(exact, tr)
			continue
		}
		cases := tr.cases(mostCases)
		if cases == nil {
			return nil
		}
		for _, c := range cases {
			none := func(holds *formula) *formula { return equal(count(holds, t.threads), number(0)) }
			c.active.guard = and(c.active.guard, none(not(c.passive.guard)), or(c.alone, not(none(always))))
			c.passive.guard, c.alone = always, always
		}
		exact = append(exact, cases...)
	}
	s, goesOn := all[0].Stmt, never
	if s.Kind == template.Assert || s.Cond == nil || s.Kind == template.Branch && !s.PassiveCond {
		return exact
	}
	for _, tr := range exact {
		goesOn = or(goesOn, tr.active.guard)
	}
	for _, tr := range exact {
		tr.stopped = and(t.passable(s), not(goesOn))
	}
	return exact
}

// cases returns a copy of a transition for each way to settle the active thread's choices, or nil if there are more than most.
func (tr *transition) cases(most int) (all []*transition) {
	if len(tr.active.choices) == 0 {
		return []*transition{new(*tr)}
	}
	c := tr.active.choices[0]
	for i, value := range c.candidates {
		replace := func(leaf *formula) *formula { return leaf.with(c.pick, value) }
		settled := *tr
		settled.active, settled.passive, settled.alone = tr.active.rewritten(replace), tr.passive.rewritten(replace), tr.alone.with(c.pick, value)
		settled.active.guard, settled.active.choices = and(tr.active.guard, settled.active.choices[0].allowed), settled.active.choices[1:]
		if settled.active.guard == never && (len(all) > 0 || i+1 < len(c.candidates)) { // one stays, for the assertions
			continue
		}
		more := settled.cases(most - len(all))
		all = append(all, more...)
		if more == nil || len(all) > most {
			return nil
		}
	}
	return all
}
