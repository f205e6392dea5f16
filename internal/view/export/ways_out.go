package export

import (
	"slices"

	"bboom/bdd"
	"bboom/internal/core/template"
)

// waysOut knows, for each statement of an atomic section, the values with which a thread there can leave it or fail.
// It follows one passive thread at a time. So it may find a way out where the passive threads disagree on the path,
// but it never misses one.
type waysOut struct {
	*bdd.Manager
	spend func(work int)
	// refs has the variables in their order in the BDDs. Each has two there: before a step, and after it.
	refs    []template.Ref
	numbers map[template.Ref]bdd.Var
	// alone asks of passive threads only that one could exist that agrees. beside asks it of a given one.
	alone, beside *company
}

// company is one assumption about the passive threads.
type company struct {
	hasPassive bool
	passable   map[template.PC]bdd.Func
}

func newWaysOut(all []*transition, spend func(work int)) *waysOut {
	w := &waysOut{spend: spend, numbers: map[template.Ref]bdd.Var{}}
	for _, tr := range all { // variables that meet in a statement stay close
		formulas := []*formula{tr.active.guard, tr.passive.guard}
		for _, u := range tr.updates() {
			formulas = append(formulas, u.target, u.value)
		}
		for _, variable := range variables(append(formulas, tr.formulas()...)...) {
			ref := unprimed(variable.ref)
			if _, numbered := w.numbers[ref]; !numbered {
				w.numbers[ref], w.refs = bdd.Var(2*len(w.refs)), append(w.refs, ref)
			}
		}
	}
	w.Manager = bdd.New(2*len(w.refs), spend)
	w.alone = w.solve(all, false)
	if slices.ContainsFunc(all, (*transition).asksPassive) {
		w.beside = w.solve(all, true)
	}
	return w
}

// solve finds the least fixed point, so that a loop with no exit is no way out.
func (w *waysOut) solve(all []*transition, hasPassive bool) *company {
	c := &company{hasPassive, map[template.PC]bdd.Func{}}
	for changed := true; changed; {
		changed = false
		for _, tr := range slices.Backward(all) {
			w.spend(1)
			var choices []bdd.Var
			for _, choice := range slices.Concat(tr.active.choices, tr.passive.choices) {
				choices = append(choices, w.number(choice.pick.ref))
			}
			onward := w.AndExists(w.enabled(c, tr), w.after(c, tr), w.NewSet(choices))
			grown := w.Or(c.passable[tr.from], w.Or(onward, w.function(tr.fails())))
			changed, c.passable[tr.from] = changed || grown != c.passable[tr.from], grown
		}
	}
	return c
}

func (c *company) effects(tr *transition) []*effect {
	if c.hasPassive {
		return []*effect{&tr.active, &tr.passive}
	}
	return []*effect{&tr.active}
}

// enabled says when a transition can be taken, and with which choices.
func (w *waysOut) enabled(c *company, tr *transition) bdd.Func {
	f := w.function(tr.alone)
	for _, e := range c.effects(tr) {
		f = w.And(f, w.function(e.guard))
		for _, choice := range e.choices {
			f = w.And(f, w.function(choice.allowed))
		}
	}
	return f
}

// after says, of the values before a transition and of its choices, that there is a way out after it.
func (w *waysOut) after(c *company, tr *transition) bdd.Func {
	if tr.leavesSection() {
		return bdd.True
	}
	f := c.passable[tr.to]
	var computed []update
	for _, e := range c.effects(tr) {
		for _, u := range e.updates {
			old := w.number(u.target.ref)
			f = w.substitute(f, old, w.Literal(old+1, true))
			if u.value.op != template.Read || !u.value.ref.Primed {
				computed = append(computed, u)
			}
		}
	}
	for _, u := range computed {
		f = w.substitute(f, w.number(u.target.ref)+1, w.function(u.value))
	}
	return f
}

func (w *waysOut) substitute(f bdd.Func, v bdd.Var, value bdd.Func) bdd.Func {
	return w.AndExists(f, w.Not(w.Xor(w.Literal(v, true), value)), w.NewSet([]bdd.Var{v}))
}

// conditions returns what a transition must also ask, of the active thread and of each passive one, to leave a way out.
// Unless the thread is only entering, it is known to have had one before.
func (w *waysOut) conditions(tr *transition, entering bool) (onActive, onPassive *formula) {
	condition := func(c *company, known bdd.Func) *formula {
		known = w.And(known, w.enabled(c, tr))
		if !entering {
			known = w.And(known, c.passable[tr.from])
		}
		needed := w.after(c, tr)
		if w.Implies(known, needed) {
			return always
		}
		return w.formula(needed, map[bdd.Func]*formula{bdd.False: never, bdd.True: always})
	}
	onActive, onPassive = condition(w.alone, bdd.True), always
	if w.beside != nil {
		onPassive = condition(w.beside, w.after(w.alone, tr))
	}
	return onActive, onPassive
}

func (w *waysOut) number(ref template.Ref) bdd.Var {
	if ref.Primed {
		return w.numbers[unprimed(ref)] + 1
	}
	return w.numbers[ref]
}

func (w *waysOut) function(f *formula) bdd.Func {
	switch f.op {
	case template.False:
		return bdd.False
	case template.True:
		return bdd.True
	case template.Read:
		return w.Literal(w.number(f.ref), true)
	case template.Not:
		return w.Not(w.function(f.args[0]))
	case template.Xor:
		return w.Xor(w.function(f.args[0]), w.function(f.args[1]))
	case template.Ite:
		return w.Ite(w.function(f.args[0]), w.function(f.args[1]), w.function(f.args[2]))
	}
	result, join := bdd.True, w.And
	if f.op == template.Or {
		result, join = bdd.False, w.Or
	}
	for _, arg := range slices.Backward(f.args) {
		result = join(w.function(arg), result)
	}
	return result
}

func (w *waysOut) formula(f bdd.Func, done map[bdd.Func]*formula) *formula {
	const longestGuard = 5_000
	if done[f] == nil {
		top, low, high := w.Branch(f)
		ref := w.refs[top/2]
		ref.Primed = top%2 == 1
		done[f] = ite(atom(ref, template.Bit), w.formula(high, done), w.formula(low, done))
		if done[f].size > longestGuard {
			panic(errTooLarge)
		}
	}
	return done[f]
}
