package crowd

import (
	"slices"

	"bboom/counter/internal/concrete"
	"bboom/counter/internal/model"
	"bboom/internal/core/template"
)

// appendSpawns adds the stage with the child, the one without if the bound is or may be reached, or both.
func (c *scene) appendSpawns(next []*Stage, to Stage, p *model.Point) []*Stage {
	c.social = true
	// Whether the rest of an atomic section is possible may depend on the bound.
	to.assumes = to.assumes || to.Spare == unbounded && p.Atomic
	if to.Spare != 0 {
		parent := to
		parent.born, parent.stirred = c.kindAt(p.Child.To, to.Locals), true
		parent.Others = to.Others.with(Group{Kind: parent.born, Least: 1})
		if to.Spare != unbounded {
			parent.Spare--
		} else if parent.Others.of(parent.born).Least > c.limit { // or a loop in an atomic section would never end
			parent.Others, c.widened = parent.Others.replacing(Group{parent.born, c.limit, true}), true
		}
		next = append(next, &parent)
	}
	if to.Spare <= 0 {
		c.MetBound = true
		next = append(next, &to)
	}
	return next
}

// appendBroadcasts adds a stage for each way in which the passive threads can take part in a step.
func (c *scene) appendBroadcasts(next []*Stage, to Stage, p *model.Point) []*Stage {
	c.social = true
	parts, doubt := make([]spread, len(to.Others)), noKind
	for i, g := range to.Others {
		parts[i] = spread{g, c.arrivals(p, to.edge, c.Kinds[g.Kind])}
		if len(parts[i].to) == 0 && g.Least > 0 {
			return next
		}
		if len(parts[i].to) == 0 {
			doubt = g.Kind
		}
	}
	if doubt != noKind {
		c.doubt = doubt
		return next
	}
	if p.PassiveCond() && len(parts) == 0 && !c.imaginable(p, to.edge) {
		return next
	}
	for groups, flows := range c.distributions(parts) {
		stage := to
		stage.Others, stage.flows, stage.stirred = groups, slices.Clone(flows), true
		next = append(next, &stage)
	}
	return next
}

// arrivals lists what a step can make of a passive thread. If there is nothing, the thread blocks it.
func (c *scene) arrivals(p *model.Point, edge model.Edge, from Kind) (all []arrival) {
	standing := &c.Model.Points[from.Point]
	c.passivePC = standing.PC
	for locals := range c.passiveOutcomes(p, edge, from.Locals, standing.Process) {
		kind := c.kindAt(from.Point, locals)
		if !slices.ContainsFunc(all, func(a arrival) bool { return a.kind == kind }) {
			all = append(all, arrival{kind, locals})
		}
		c.meter(len(all) / 64)
	}
	return all
}

// passiveOutcomes yields the locals that a passive thread of a process can have after a step.
func (c *scene) passiveOutcomes(p *model.Point, edge model.Edge, locals []template.Value, of template.ProcessID) func(yield func([]template.Value) bool) {
	return func(yield func([]template.Value) bool) {
		c.before.passive = locals
		_, choices := c.choices(p, true)
		choices = slices.DeleteFunc(choices, func(ch choice) bool { return !c.Model.Locals()[ch.at].Process.Includes(of) })
		for c.after.passive = range c.assigned(locals, choices) {
			if (!p.PassiveCond() || concrete.Truth(c, p.Cond).Allow(edge.When)) && !yield(c.after.passive) {
				return
			}
		}
	}
}

// imaginable reports whether some passive thread could meet a step's condition.
// A crowd that meets it shows that one could, so this is asked only when there is nobody.
func (c *scene) imaginable(p *model.Point, edge model.Edge) bool {
	var open []choice
	p.Expressions(func(e *template.Expr) {
		e.Reads(func(ref template.Ref) {
			at := int(ref.Var) - c.Model.NumShared
			if ref.Passive && !slices.ContainsFunc(open, func(ch choice) bool { return ch.at == at }) {
				open = append(open, choice{at, []template.Range{c.Model.Vars[ref.Var].Type.Range}})
			}
		})
	})
	for locals := range c.combinations(make([]template.Value, len(c.Model.Locals())), open) {
		for range c.passiveOutcomes(p, edge, locals, template.Everyone) {
			return true
		}
	}
	return false
}
