package tour

import (
	"context"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/run/concrete"
	"bboom/internal/base/report"
)

// cellsPerStep is how many elements of an array a store copies in the time of a step.
const cellsPerStep = 4

// run is one execution. It changes its state in place, since long loops must be cheap.
type run struct {
	*Tourist
	ctx  context.Context
	plan Plan

	shared          []term.Value
	threads, active []*thread // all that have started, and those that have not ended
	owner           *thread   // the one within an atomic section, if any
	overwritten     []write   // since the section began

	mover  *thread
	inputs concrete.Inputs // of the node at hand, guessed as they are read
	read   func(*term.Term) term.Value
	writes []write

	steps     int
	failed    *ir.Node
	satisfied bool // Arrive wants no more
}

type thread struct {
	at     *ir.Node
	locals []term.Value
}

func (t *thread) ended() bool { return len(t.at.Next) == 0 }

type write struct {
	to    *term.Value
	value term.Value
}

func (t *Tourist) newRun(ctx context.Context, plan Plan, crowd report.Threads) *run {
	r := &run{Tourist: t, ctx: ctx, plan: plan, shared: slices.Clone(t.initial[ir.Shared]), inputs: concrete.Inputs{}}
	r.read = r.valueOf
	r.spawn(t.program.Entry, t.initial[ir.Local])
	if !t.program.Replicated {
		return r
	}
	for _, move := range plan.Start {
		crowd = max(crowd, report.Threads(move.Thread+1))
	}
	for r.hasRoom() && r.counted() < crowd {
		r.spawn(t.program.Entry, t.initial[ir.Local])
	}
	return r
}

// counted returns the threads so far, as -n counts them.
func (r *run) counted() report.Threads {
	if r.program.Replicated {
		return report.Threads(len(r.threads))
	}
	return report.Threads(len(r.threads) - 1)
}

func (r *run) hasRoom() bool { return r.plan.Threads == report.Any || r.counted() < r.plan.Threads }

func (r *run) over() bool {
	return r.satisfied || r.failed != nil || r.steps >= r.plan.StepsPerRun || r.ctx.Err() != nil
}

func (r *run) spawn(at *ir.Node, locals []term.Value) {
	t := &thread{locals: slices.Clone(locals)}
	r.threads, r.active = append(r.threads, t), append(r.active, t)
	r.arrive(t, at)
}

func (r *run) arrive(t *thread, n *ir.Node) {
	t.at = n
	r.satisfied = r.satisfied || !r.plan.Arrive(n, r.counted())
}

// follow plays a schedule, which may leave out Branch nodes and code that cannot matter.
func (r *run) follow(schedule []concrete.Move) {
	for i, move := range schedule {
		if r.ctx.Err() != nil {
			return
		}
		if move.Node == nil {
			continue
		}
		r.mover = r.threads[move.Thread]
		r.arrive(r.mover, move.Node)
		if i == len(schedule)-1 || move.Node.Kind == ir.Branch || r.mover.ended() {
			continue
		}
		clear(r.inputs)
		for _, input := range r.program.Inputs(move.Node) {
			r.inputs[input] = term.Value{Bits: move.Inputs[input].Bits & term.Mask(max(1, input.Width())), Cells: move.Inputs[input].Cells}
		}
		r.execute(move.Node)
	}
	r.steps, r.plan.StepsPerRun = len(schedule), r.plan.StepsPerRun+len(schedule)
	for r.owner != nil && r.step(r.owner) {
	}
	if r.owner != nil { // stuck within a section, so no other thread can run
		r.active = nil
	}
}

// advance runs a thread's next node or atomic section. A section that blocks is undone, as if it had not begun.
func (r *run) advance(t *thread) (moved bool) {
	from, threads, active := t.at, len(r.threads), len(r.active)
	r.overwritten = r.overwritten[:0]
	for r.step(t) {
		if r.owner == nil {
			return true
		}
	}
	for _, w := range slices.Backward(r.overwritten) {
		*w.to = w.value
	}
	t.at, r.owner, r.threads, r.active = from, nil, r.threads[:threads], r.active[:active]
	return false
}

// step runs one node, unless the thread must wait. It takes a Branch together with the test of its arm, or most runs would get stuck.
func (r *run) step(t *thread) bool {
	if r.over() || t.ended() {
		return false
	}
	r.steps++
	r.mover = t
	if t.at.Kind != ir.Branch {
		return r.attempt(t.at)
	}
	arms := t.at.Next
	first := r.random.IntN(len(arms))
	for i := range arms {
		arm := arms[(first+i)%len(arms)]
		if arm.Kind != ir.Step {
			r.arrive(t, arm)
			return true
		}
		if r.attempt(arm) {
			return true
		}
	}
	return false
}

// attempt runs a node other than a Branch, if its condition holds for some guess of its inputs.
func (r *run) attempt(n *ir.Node) bool {
	const guesses = 4
	for range guesses {
		clear(r.inputs)
		switch {
		case n.Cond == nil || term.Eval(n.Cond, r.read).Bits == 1:
			if r.mover.at != n {
				r.arrive(r.mover, n)
			}
			r.execute(n)
			return true
		case n.Kind == ir.Assert:
			r.failed = n
			return false
		case len(r.inputs) == 0:
			return false
		}
	}
	return false
}

func (r *run) execute(n *ir.Node) {
	switch {
	case n.Kind == ir.AtomicBegin:
		r.owner = r.mover
	case n.Kind == ir.AtomicEnd:
		r.owner = nil
	case n.Kind == ir.Spawn && r.hasRoom():
		r.spawn(n.Child, r.mover.locals)
	}
	r.writes = r.writes[:0]
	for _, a := range r.assigns[n.ID] {
		r.writes = append(r.writes, write{r.cell(r.slots[a.Var]), term.Eval(a.Value, r.read)})
	}
	for _, w := range r.writes {
		if r.owner != nil {
			r.overwritten = append(r.overwritten, write{w.to, *w.to})
		}
		*w.to = w.value
		r.steps += len(w.value.Cells) / cellsPerStep
	}
	r.arrive(r.mover, n.Next[0])
}

func (r *run) cell(s slot) *term.Value {
	if s.class == ir.Shared {
		return &r.shared[s.index]
	}
	return &r.mover.locals[s.index]
}

func (r *run) valueOf(variable *term.Term) term.Value {
	if s := r.slots[variable]; s.class != ir.Input {
		return *r.cell(s)
	}
	value, guessed := r.inputs[variable]
	if !guessed {
		value = r.guesser.Value(variable)
		r.inputs[variable] = value
	}
	return value
}
