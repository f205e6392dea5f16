package concrete

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
	"bboom/internal/base/text"
)

// minRounds is the length from which a loop is not shown in full.
const minRounds = 12

// skip is some rounds of a loop that one thread runs without interruption. They are run like any, and shown as one step.
type skip struct{ end, rounds int }

// findSkips returns the skips of a schedule, by their first moves. None holds a loop's first round, the start
// of a thread that runs, or the last move.
func findSkips(schedule []Move) map[int]skip {
	moves := map[int]bool{}
	for _, move := range schedule {
		moves[move.Thread] = true
	}
	skips, from, started := map[int]skip{}, 0, 0
	for i, move := range schedule {
		starts := false
		if move.Node != nil && move.Node.Kind == ir.Spawn {
			started++
			starts = moves[started]
		}
		switch {
		case starts || move.Pauses || i == len(schedule)-1:
			addSkips(skips, schedule[:i], from)
			from = i + 1
		case from < i && move.Thread != schedule[from].Thread:
			addSkips(skips, schedule[:i], from)
			from = i
		}
	}
	return skips
}

// addSkips covers the moves of one thread, from an index to the end.
func addSkips(skips map[int]skip, moves []Move, from int) {
	if len(moves)-from < minRounds {
		return
	}
	left, last := map[*ir.Node]int{}, map[*ir.Node]int{}
	for i, move := range moves[from:] {
		left[move.Node]++
		last[move.Node] = from + i
	}
	for i := from; i < len(moves); {
		head, next := moves[i].Node, i+1
		if head != nil && head.Kind == ir.Step && left[head] >= minRounds {
			second := next + slices.IndexFunc(moves[next:], func(m Move) bool { return m.Node == head })
			addSkips(skips, moves[:second], next)
			next = last[head]
			skips[second] = skip{next, left[head] - 2}
		}
		for ; i < next; i++ {
			left[moves[i].Node]--
		}
	}
}

// skim runs the moves from an index on, which are a skip.
func (r *replay) skim(ctx context.Context, schedule []Move, from, rounds int) error {
	moves := schedule[from:]
	id, before, spawns := moves[0].Thread, r.state, 0
	if err := r.approach(moves[0]); err != nil {
		return impossible(from, moves[0], err)
	}
	r.state.shared, r.state.threads[id].locals = slices.Clone(r.state.shared), slices.Clone(r.state.threads[id].locals)
	w := inPlace{replay: r, id: id, own: map[*term.Term]bool{}}
	for i, move := range moves {
		if i%1024 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if move.Node == nil {
			continue
		}
		r.index = from + i
		if err := w.play(move); err != nil {
			return impossible(r.index, move, err)
		}
		if move.Node.Kind == ir.Spawn {
			spawns++
		}
	}
	step := Step{
		Thread: id, Place: moves[0].Node.Place, Last: r.index, Rounds: rounds,
		Changes: r.differences(before, id), Remark: text.Count(rounds, "more round") + " of this loop",
	}
	if spawns > 0 {
		step.Remark += fmt.Sprintf(", which start %s that do not run before the failure", text.Count(spawns, "thread"))
	}
	r.trace.Steps = append(r.trace.Steps, step)
	return nil
}

// differences returns the scalars that have changed since a state.
func (r *replay) differences(before state, id int) (changes []Binding) {
	for _, v := range r.Vars {
		if v.Label == "" || v.Class == ir.Input || v.Term.Sort().Array {
			continue
		}
		if now := r.eval(r.state, id, nil, v.Term).Bits; now != r.eval(before, id, nil, v.Term).Bits {
			changes = append(changes, r.bind(v, v.Label, now))
		}
	}
	return changes
}

// inPlace runs one thread without copying the state, or a loop that fills an array would take quadratic time.
type inPlace struct {
	*replay
	id     int
	own    map[*term.Term]bool // the arrays whose cells no other value shares
	writes []write
}

// write gives a variable a value, or one element of it.
type write struct {
	variable *term.Term
	value    term.Value
	element  bool
	index    uint64
}

func (w *inPlace) play(move Move) error {
	n, self := move.Node, &w.state.threads[w.id]
	if self.at == nil || self.at != n && !leadsTo(self.at, n, map[*ir.Node]bool{}) {
		return errElsewhere
	}
	self.at = n
	before := w.state
	switch {
	case !w.holds(before, w.id, move.Inputs):
		return errBlocked
	case n.Kind == ir.Branch:
		return nil
	case n.Kind == ir.End:
		return errElsewhere // no round follows it
	case n.Kind == ir.AtomicBegin:
		w.state.owner = w.id
	case n.Kind == ir.AtomicEnd:
		w.state.owner = nobody
	case n.Kind == ir.Spawn && len(before.threads) <= w.lastThread:
		w.state.threads = append(w.state.threads, thread{n.Child, self.locals}) // it never moves, so these may change
	}
	if n.Kind != ir.AtomicBegin && n.Kind != ir.AtomicEnd {
		w.observe(before, move)
		w.remark(before, move)
	}
	w.assign(move)
	w.state.threads[w.id].at = n.Next[0]
	return nil
}

func (w *inPlace) assign(move Move) {
	eval := func(t *term.Term) term.Value { return w.eval(w.state, w.id, move.Inputs, t) }
	w.writes = w.writes[:0]
	for _, a := range move.Node.Assigns {
		value := a.Value
		for value.Op() == term.OpIte {
			value = value.Arg(2 - int(eval(value.Arg(0)).Bits))
		}
		switch {
		case value == a.Var:
		case value.Op() == term.OpStore && value.Arg(0) == a.Var:
			w.writes = append(w.writes, write{a.Var, eval(value.Arg(2)), true, eval(value.Arg(1)).Bits})
		default:
			w.writes = append(w.writes, write{variable: a.Var, value: eval(value)})
			delete(w.own, a.Var)
			delete(w.own, value)
		}
	}
	for _, write := range w.writes {
		values := w.state.threads[w.id].locals
		if w.Var(write.variable).Class == ir.Shared {
			values = w.state.shared
		}
		target := &values[w.slots[write.variable]]
		if !write.element {
			*target = write.value
			continue
		}
		if !w.own[write.variable] {
			cells := map[uint64]uint64{}
			maps.Copy(cells, target.Cells)
			target.Cells, w.own[write.variable] = cells, true
		}
		target.Cells[write.index] = write.value.Bits
	}
}
