package export

import (
	"fmt"
	"slices"

	"bboom/internal/base/text"
	"bboom/internal/core/template"
)

// outcomes says when an expression can be 0 and when it can be 1.
type outcomes struct {
	zero, one *formula
	// fixed is whether the expression has no star, so that zero is the negation of one.
	fixed bool
}

func exactly(f *formula) outcomes { return outcomes{not(f), f, true} }

// outcomesOf removes the stars of e. Primed gives the new values of the targets; other variables keep theirs.
func outcomesOf(e *template.Expr, primed map[template.Ref]*formula) outcomes {
	switch e.Op {
	case template.False:
		return exactly(never)
	case template.True:
		return exactly(always)
	case template.Star:
		return outcomes{zero: always, one: always}
	case template.Read:
		if value, assigned := primed[e.Ref]; assigned {
			return exactly(value)
		}
		return exactly(atom(unprimed(e.Ref)))
	}
	var zeros, ones, open []*formula
	for _, arg := range e.Args {
		o := outcomesOf(arg, primed)
		zeros, ones = append(zeros, o.zero), append(ones, o.one)
		if !o.fixed {
			open = append(open, and(o.zero, o.one))
		}
	}
	switch {
	case e.Op == template.Choose:
		return outcomes{zero: zeros[0], one: or(ones[0], zeros[1])}
	case len(open) == 0:
		return exactly(apply(e.Op, ones))
	case e.Op == template.Not:
		return outcomes{zero: ones[0], one: zeros[0]}
	case e.Op == template.And:
		return outcomes{zero: or(zeros...), one: and(ones...)}
	case e.Op == template.Or:
		return outcomes{zero: and(zeros...), one: or(ones...)}
	case e.Op == template.Xor:
		return outcomes{zero: or(or(open...), not(xor(ones...))), one: or(or(open...), xor(ones...))}
	}
	return outcomes{
		zero: or(and(ones[0], zeros[1]), and(zeros[0], zeros[2])),
		one:  or(and(ones[0], ones[1]), and(zeros[0], ones[2])),
	}
}

func unprimed(ref template.Ref) template.Ref { return template.Ref{Var: ref.Var, Passive: ref.Passive} }

// choice is a new value that a statement is free to pick.
type choice struct {
	// ref is the primed target.
	ref template.Ref
	// allowed reads ref and earlier choices. Whatever it allows leaves each later choice a value.
	allowed *formula
}

type update struct {
	target template.Ref
	value  *formula
}

// effect is what a statement does to one thread, and when it can.
type effect struct {
	// guard reads none of the choices.
	guard   *formula
	choices []choice
	// updates are parallel. A chosen target has its primed self for a value.
	updates []update
}

// constrain makes cond the guard, moving what it says about the choices into them.
func (e *effect) constrain(cond *formula) {
	for i, c := range slices.Backward(e.choices) {
		if reading, rest := cond.split(is(c.ref)); reading != always {
			e.choices[i].allowed = and(c.allowed, reading)
			cond = and(rest, e.choices[i].allowed.exists(c.ref))
		}
	}
	e.guard = cond
}

// formulas lists those of the choices and the updates.
func (e *effect) formulas() (all []*formula) {
	for _, c := range e.choices {
		all = append(all, c.allowed)
	}
	for _, u := range e.updates {
		all = append(all, u.value)
	}
	return all
}

func (e *effect) choiceIndex(ref template.Ref) int {
	return slices.IndexFunc(e.choices, func(c choice) bool { return c.ref == ref })
}

// inSequence orders parallel updates. An update whose target a later one reads is deferred: it needs a temporary.
func inSequence(updates []update) (deferred, direct []update) {
	read := map[template.Ref]bool{}
	for _, u := range slices.Backward(updates) {
		if read[u.target] {
			deferred = append(deferred, u)
			continue
		}
		direct = append(direct, u)
		for _, ref := range variables(u.value) {
			read[ref] = true
		}
	}
	slices.Reverse(deferred)
	slices.Reverse(direct)
	return deferred, direct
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
	// asserted is a failure if it does not hold.
	asserted *formula
}

// asksPassive reports whether the step depends on passive threads, or on there being none.
func (tr *transition) asksPassive() bool { return tr.passive.guard != always || tr.alone != always }

func (tr *transition) formulas() []*formula {
	return slices.Concat(tr.active.formulas(), tr.passive.formulas(), []*formula{tr.active.guard, tr.passive.guard, tr.alone, tr.asserted})
}

// transitions returns those of each statement.
func transitions(t *template.Template) ([][]*transition, error) {
	all := make([][]*transition, len(t.Stmts))
	for pc := range t.Stmts {
		for successor := range t.Stmts[pc].Next {
			tr := newTransition(&t.Stmts[pc], template.PC(pc), successor)
			if slices.Contains(tr.formulas(), oversized) {
				message := fmt.Sprintf("the translation of this statement is larger than the limit of %d operators", maxFormula)
				return nil, text.ErrorList{{Pos: tr.Pos, Message: message}}.In(t.File, t.Source)
			}
			all[pc] = append(all[pc], tr)
		}
	}
	return all, nil
}

func newTransition(s *template.Stmt, pc template.PC, successor int) *transition {
	tr := &transition{Stmt: s, from: pc, to: s.Next[successor], asserted: always}
	primed := map[template.Ref]*formula{}
	for _, a := range s.Assignments {
		side, after := &tr.active, a.Target
		after.Primed = true
		if a.Target.Passive {
			side = &tr.passive
		}
		o := outcomesOf(a.Value, nil)
		primed[after] = o.one
		if !o.fixed && and(o.zero, o.one) != never {
			primed[after] = atom(after)
			side.choices = append(side.choices, choice{after, ite(atom(after), o.one, o.zero)})
		}
		side.updates = append(side.updates, update{a.Target, primed[after]})
	}
	cond := always
	if s.Cond != nil {
		switch o := outcomesOf(s.Cond, primed); {
		case s.Kind == template.Assert:
			tr.asserted = not(o.zero)
		case successor == 0:
			cond = o.one
		default:
			cond = o.zero
		}
	}
	onPassive, onActive := cond.split(isPassive)
	tr.active.constrain(onActive)
	tr.passive.constrain(onPassive)
	tr.alone = tr.passive.guard
	for _, ref := range variables(tr.alone) {
		if ref.Passive {
			tr.alone = tr.alone.exists(ref)
		}
	}
	return tr
}

// starsOf returns the effect that picks the variables declared "= *": the shared ones, or a passive thread's.
func starsOf(t *template.Template, passive bool) effect {
	e := effect{guard: always}
	for v, variable := range t.Vars {
		if ref := (template.Ref{Var: template.Var(v), Passive: passive, Primed: true}); variable.Init.Size() > 1 && t.IsShared(ref.Var) != passive {
			e.choices, e.updates = append(e.choices, choice{ref, always}), append(e.updates, update{unprimed(ref), atom(ref)})
		}
	}
	return e
}
