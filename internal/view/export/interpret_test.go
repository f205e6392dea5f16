package export

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// run is a thread on its way through a step. It reads formulas as both translations do.
type run struct {
	*template.Template
	t               *testing.T
	state           *machine.State
	active, passive int
	picks           map[template.Ref]int64
}

func (r run) cell(ref template.Ref) *template.Value {
	if r.IsShared(ref.Var) {
		return &r.state.Shared[ref.Var]
	}
	return &r.thread(ref).Locals[int(ref.Var)-r.NumShared]
}

func (r run) thread(ref template.Ref) *machine.Thread {
	if ref.Passive {
		return &r.state.Threads[r.passive]
	}
	return &r.state.Threads[r.active]
}

func (r run) passives() (all []int) {
	for j, thread := range r.state.Threads {
		if j != r.active && thread.Live() {
			all = append(all, j)
		}
	}
	return all
}

func (r run) holds(f *formula) bool { return r.value(f) != 0 }

func (r run) value(f *formula) int64 {
	if f.op == template.Count {
		var threads int64
		for _, r.passive = range r.passives() {
			threads += r.value(f.args[0])
		}
		return threads
	}
	args := make([]*formula, len(f.args))
	for i, arg := range f.args {
		args[i] = truth(r.value(arg) != 0)
		if arg.numeric {
			args[i] = number(r.value(arg))
		}
	}
	value := f.bounds.min
	switch {
	case len(args) > 0:
		value = apply(f.op, args).bounds.min
	case f.op == template.At:
		value = int64(template.Truth(r.Regions[f.number].Has(r.thread(f.ref).PC)))
	case f.op == template.Read && f.ref.Primed:
		value = r.picks[f.ref]
	case f.op == template.Read:
		value = int64(*r.cell(f.ref))
	}
	return value
}

// choose returns each way to make the choices of an effect.
func (r run) choose(e effect) []run {
	runs := []run{r}
	for _, c := range e.choices {
		var longer []run
		for _, earlier := range runs {
			before := len(longer)
			for _, value := range c.candidates {
				next := earlier
				next.picks = map[template.Ref]int64{}
				maps.Copy(next.picks, earlier.picks)
				next.picks[c.pick.ref] = r.value(value)
				if next.holds(c.allowed) {
					longer = append(longer, next)
				}
			}
			if len(longer) == before {
				r.t.Error("a choice has no value left, so Spin would block in the middle of a step")
			}
		}
		runs = longer
	}
	return runs
}

func (r run) assign(updates []update) run {
	next := r
	next.state = r.state.Clone()
	for _, u := range updates {
		cell := u.target
		if cell.op == template.Select {
			cell = u.cells()[r.value(cell.args[0])]
		}
		*next.cell(cell.ref) = template.Value(r.value(u.value))
	}
	return next
}

// take returns where a transition that does not fail leads, if anywhere.
func (r run) take(tr *transition) (all []run) {
	if !r.holds(tr.active.guard) {
		return nil
	}
	for _, chosen := range r.choose(tr.active) {
		runs := []run{chosen}
		if r.passives() == nil && !chosen.holds(tr.alone) {
			continue
		}
		for _, j := range r.passives() {
			var further []run
			for _, so := range runs {
				so.passive = j
				if so.holds(tr.passive.guard) {
					for _, own := range so.choose(tr.passive) {
						further = append(further, own.assign(tr.passive.updates))
					}
				}
			}
			runs = further
		}
		for _, so := range runs {
			all = append(all, so.assign(tr.active.updates))
		}
	}
	return all
}

// follow returns where a way leads, and whether it can fail.
func (r run) follow(w way) (runs []run, fails bool) {
	if len(w) == 0 {
		return []run{r}, false
	}
	switch a := w[0]; {
	case a.transition == nil && r.holds(a.cond):
		return r.follow(slices.Concat(a.then, w[1:]))
	case a.transition == nil:
		return r.follow(slices.Concat(a.otherwise, w[1:]))
	case r.holds(a.fails()):
		return nil, true
	}
	for _, next := range r.take(w[0].transition) {
		ends, failing := next.follow(w[1:])
		runs, fails = append(runs, ends...), fails || failing
	}
	return runs, fails
}

// values shows the variables of the first threads of a state.
func values(s *machine.State, threads int) string {
	text := fmt.Sprint(s.Shared)
	for _, thread := range s.Threads[:threads] {
		text += fmt.Sprint(thread.Locals)
	}
	return text
}
