package netting

import (
	"encoding/binary"
	"slices"

	"bboom/counter/internal/concrete"
	"bboom/counter/internal/model"
	"bboom/counter/internal/petri"
	"bboom/internal/core/template"
)

const (
	// shortMove is the number of steps within which most moves end, before looking for repeats would pay.
	shortMove = 6
	// mostRepeats bounds the broadcasts, and the threads started, in one move. A loop could have any number.
	mostRepeats = 32
)

// stage is a moment within a move.
type stage struct {
	// mover is the kind with which the move began.
	mover  petri.Place
	point  model.PointID
	locals []template.Value
	held   holdings
	// effect is what the move has done to passive threads, or nil.
	effect *effect
	// started counts the threads that it has started, of which children has those that matter.
	children petri.Bag
	started  petri.Count
	// refused is whether a start_thread met the bound, and committed whether the visible step is behind.
	refused, committed bool
	steps              uint8

	// before is the stage from which edge led here, and written follows the assignments of its point.
	before  *stage
	edge    *model.Edge
	written []template.Value
}

// step runs the statement of a stage, unless that must wait for a component.
func (b *builder) step(at *stage) {
	p := &b.Points[at.point]
	if p.Chooses() {
		for _, edge := range b.branches(p, at.locals) {
			b.arrive(b.after(at, edge))
		}
		return
	}
	c := b.scene(at.held, at.locals)
	fails := concrete.Faulty(&c, p.Stmt.Faults)
	passes := p.Stmt.Passable == nil || concrete.Truth(&c, p.Stmt.Passable).Yes
	if p.Asserts() {
		holds := concrete.Truth(&c, p.Stmt.Cond)
		fails, passes = fails || holds.No, passes && holds.Yes
	}
	b.next = b.next[:0]
	if passes && c.missing == noComponent {
		b.findSuccessors(&c, at)
	}
	if c.missing != noComponent {
		b.wait(at, c.missing)
		return
	}
	if p.Asserts() {
		b.sightings[p.Stmt.Pos] = append(b.sightings[p.Stmt.Pos], b.taken(at))
	}
	if fails {
		b.addMove(at, petri.One(goal), failMove)
	}
	for _, to := range b.next {
		switch {
		case p.TouchesPassive():
			b.broadcast(to)
		case p.Spawns():
			b.spawn(to, p)
		default:
			b.arrive(to)
		}
	}
}

func (b *builder) copyOf(at *stage) *stage {
	twin := &b.stages.cut(1)[0]
	*twin = *at
	return twin
}

func (b *builder) after(at *stage, edge *model.Edge) *stage {
	to := b.copyOf(at)
	to.point, to.committed, to.steps = edge.To, at.committed || b.Points[at.point].Visible, min(at.steps+1, shortMove)
	to.before, to.edge, to.written = at, edge, nil
	return to
}

// findSuccessors lists the stages after a statement, with nothing done yet to other threads.
func (b *builder) findSuccessors(c *scene, at *stage) {
	p, constrains := &b.Points[at.point], false
	p.Cond.Reads(func(ref template.Ref) { constrains = constrains || ref.Primed })
	var open concrete.Outcomes
	if p.Cond == nil {
		open = concrete.Outcomes{No: true, Yes: true}
	} else if !constrains {
		open = concrete.Truth(c, p.Cond)
	}
	if c.missing != noComponent || !constrains && !slices.ContainsFunc(p.Edges, func(e model.Edge) bool { return open.Allow(e.When) }) {
		return
	}
	options := c.options(p, false)
	c.demandTargets(p)
	c.assignments = p.Assignments
	for c.written = range c.combinations(options) {
		if constrains {
			open = concrete.Truth(c, p.Cond)
		}
		if c.missing != noComponent {
			return
		}
		for i := range p.Edges {
			if open.Allow(p.Edges[i].When) {
				b.next = append(b.next, c.assign(b.after(at, &p.Edges[i])))
			}
		}
	}
}

// demandTargets reads the components that a statement assigns, whose old tokens it must take, and those that it broadcasts.
func (c *scene) demandTargets(p *model.Point) {
	demand := func(ref template.Ref) {
		if c.IsShared(ref.Var) {
			c.Read(ref)
		}
	}
	for _, a := range p.Assignments {
		demand(a.Target)
		if a.Target.Passive {
			a.Value.Reads(demand)
		}
	}
}

// assign gives a stage the values that were written.
func (c *scene) assign(to *stage) *stage {
	if len(c.written) == 0 {
		return to
	}
	to.written, to.locals, to.held = slices.Clone(c.written), slices.Clone(to.locals), slices.Clone(to.held)
	for i, a := range c.assignments {
		if local := int(a.Target.Var) - c.NumShared; local >= 0 && !a.Target.Passive {
			to.locals[local] = c.written[i]
		}
	}
	for j := range to.held {
		h := &to.held[j]
		values := c.values[:0]
		for i, a := range c.assignments {
			if v := a.Target.Var; c.IsShared(v) && c.slots[v].component == h.component {
				if len(values) == 0 {
					values = append(values, c.places[h.is].values...)
				}
				values[c.slots[v].index] = c.written[i]
			}
		}
		if len(values) > 0 {
			c.values, h.is = values, c.valuation(h.component, values)
		}
	}
	return to
}

// spawn goes on with a new thread, and with the bound reached instead.
func (b *builder) spawn(to *stage, p *model.Point) {
	if !to.refused {
		parent := b.copyOf(to)
		parent.started++
		if child := b.kind(p.Child.To, to.locals); child != nowhere {
			parent.children = to.children.Plus(petri.One(child))
		}
		if parent.started > mostRepeats {
			b.err = errTooTangled
		}
		b.arrive(parent)
	}
	to.refused = true
	b.arrive(to)
}

// arrive goes on from a stage, or ends the move there.
func (b *builder) arrive(at *stage) {
	switch {
	case at.point == model.Ended || at.committed && b.Points[at.point].Rest && !b.Points[at.point].Atomic:
		b.endMove(at)
	case at.steps < shortMove || b.isNew(at):
		b.pending = append(b.pending, at)
	}
}

func (b *builder) isNew(at *stage) bool {
	var effect int
	if at.effect != nil {
		effect = at.effect.serial
	}
	key := make([]byte, 0, 64)
	for _, number := range []int{
		int(at.mover), int(b.kind(at.point, at.locals)), effect, int(at.started),
		int(template.Truth(at.refused)), int(template.Truth(at.committed)), len(at.held),
	} {
		key = binary.AppendUvarint(key, uint64(number))
	}
	for _, h := range at.held {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(h.was)), uint64(h.is))
	}
	for _, t := range at.children {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(t.Place)), uint64(t.Count))
	}
	known := b.seen[string(key)]
	b.seen[string(key)] = true
	return !known
}
