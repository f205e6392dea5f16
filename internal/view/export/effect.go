package export

import (
	"slices"

	"bboom/internal/core/template"
)

// choice is a new value that a statement is free to pick.
type choice struct {
	// pick is a primed variable, and one of the candidates.
	pick       *formula
	candidates []*formula
	// allowed reads pick and earlier choices. Whatever it allows leaves each later choice a value.
	allowed *formula
}

// offersAll reports whether the candidates are the constants of the type.
func (c *choice) offersAll() bool {
	return len(c.candidates) == c.pick.typ.Size() && !slices.ContainsFunc(c.candidates, func(f *formula) bool {
		return f.op == template.Read || len(f.args) > 0 || !f.bounds.within(c.pick.bounds)
	})
}

// isFree reports whether any value of the type will do.
func (c *choice) isFree() bool { return c.allowed == always && c.offersAll() }

// update assigns to a variable or, if the target is a Select, to one cell of an array.
type update struct{ target, value *formula }

// cells lists the variables that an update may write.
func (u update) cells() []*formula {
	if u.target.op == template.Select {
		return u.target.args[1:]
	}
	return []*formula{u.target}
}

// inputs lists what an update evaluates.
func (u update) inputs() []*formula {
	if u.target.op == template.Select {
		return []*formula{u.target.args[0], u.value}
	}
	return []*formula{u.value}
}

// effect is what a statement does to one thread, and when it can.
type effect struct {
	// guard reads none of the choices.
	guard   *formula
	choices []choice
	// updates are parallel. A chosen target has the pick for a value.
	updates []update
}

// constrain makes cond the guard, moving what it says about the choices into them.
func (e *effect) constrain(cond *formula) {
	for i, c := range slices.Backward(e.choices) {
		if reading, rest := cond.splitOn(c.pick); reading != always {
			e.choices[i].allowed = and(c.allowed, reading)
			cond = and(rest, e.choices[i].allowed.exists(c.pick, c.candidates))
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
		all = append(all, u.inputs()...)
	}
	return all
}

// rewritten returns a copy with the leaves replaced in all that it evaluates.
func (e effect) rewritten(replace func(*formula) *formula) effect {
	e.guard, e.choices, e.updates = e.guard.rewritten(replace), slices.Clone(e.choices), slices.Clone(e.updates)
	for i, c := range e.choices {
		e.choices[i].allowed = c.allowed.rewritten(replace)
	}
	for i, u := range e.updates {
		e.updates[i].value = u.value.rewritten(replace)
		if u.target.op == template.Select {
			e.updates[i].target = indexed(u.target.args[0].rewritten(replace), u.cells())
		}
	}
	return e
}

// results gives each variable that some updates may write its value after them.
func results(updates []update) substitution {
	after := substitution{}
	for _, u := range updates {
		for k, cell := range u.cells() {
			hit := always
			if u.target.op == template.Select {
				hit = equal(u.target.args[0], number(int64(k)))
			}
			after[cell.ref] = ite(hit, u.value, cell.under(after))
		}
	}
	return after
}

// indexesItself reports whether the index of the target reads the same array, which Spin refuses.
func (u update) indexesItself() bool {
	first, last := u.cells()[0].ref.Var, u.cells()[len(u.cells())-1].ref.Var
	return u.target.op == template.Select &&
		u.target.args[0].has(func(f *formula) bool { return f.op == template.Read && first <= f.ref.Var && f.ref.Var <= last })
}

// inSequence orders parallel updates. An update whose target a later one reads is deferred: it needs a temporary.
func inSequence(updates []update) (deferred, direct []update) {
	read := map[template.Ref]bool{}
	for _, u := range slices.Backward(updates) {
		if u.indexesItself() || slices.ContainsFunc(u.cells(), func(cell *formula) bool { return read[cell.ref] }) {
			deferred = append(deferred, u)
			continue
		}
		direct = append(direct, u)
		for _, variable := range variables(u.inputs()...) {
			read[variable.ref] = true
		}
	}
	slices.Reverse(deferred)
	slices.Reverse(direct)
	return deferred, direct
}
