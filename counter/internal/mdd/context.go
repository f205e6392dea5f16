package mdd

import (
	"encoding/binary"
	"slices"
)

// context is the events that can fire at and below a level without changing the values above it:
// those whose tops are there, and what is left of the higher ones that these values let pass.
type context struct {
	id    contextID
	level Level
	// passed has the latter, sorted.
	passed []Rule
	// below and hops are indexed by value, and filled on demand. The hops are the arcs that change the value.
	below []*context
	hops  [][]hop
}

// contextID counts from 1.
type contextID int32

// task is to apply a rule to some tails, and to saturate the image in a context.
type task struct {
	id      int32
	rule    Rule
	context *context
	// hops is indexed by value, and filled on demand.
	hops [][]hop
}

// hop is an arc, with the context that its value makes for the tails.
type hop struct {
	to   Value
	rest *task
}

type taskKey struct {
	rule    Rule
	context contextID
}

// planner interns contexts and tasks.
type planner struct {
	*Forest
	contexts map[string]*context
	tasks    map[taskKey]*task
}

func (p *planner) context(level Level, passed []Rule) *context {
	slices.Sort(passed)
	passed = slices.Compact(passed)
	key := binary.AppendUvarint(nil, uint64(level))
	for _, r := range passed {
		key = binary.AppendUvarint(key, uint64(r))
	}
	c := p.contexts[string(key)]
	if c == nil {
		c = &context{id: contextID(len(p.contexts) + 1), level: level, passed: passed}
		p.contexts[string(key)] = c
	}
	return c
}

func (p *planner) task(r Rule, c *context) *task {
	p.spend(plannedEffort)
	key := taskKey{r, c.id}
	t := p.tasks[key]
	if t == nil {
		t = &task{id: int32(len(p.tasks)), rule: r, context: c}
		p.tasks[key] = t
	}
	return t
}

const plannedEffort = 8

// arcsIn returns those of all a context's events.
func (p *planner) arcsIn(c *context, from Value) (arcs []Arc) {
	for _, r := range slices.Concat(p.events[c.level], c.passed) {
		arcs = append(arcs, p.arcsAt(c.level, r, from)...)
	}
	p.spend(len(arcs))
	return arcs
}

// below returns the context of the tails that follow a value.
func (p *planner) below(c *context, value Value) *context {
	c.below = extended(c.below, value)
	if c.below[value] == nil {
		var passed []Rule
		for _, arc := range p.arcsIn(c, value) {
			if arc.To == value && arc.Rest != Keep && !p.rules[arc.Rest].isEvent {
				passed = append(passed, arc.Rest)
			}
		}
		c.below[value] = p.context(c.level+1, passed)
	}
	return c.below[value]
}

func (p *planner) plan(c *context, arcs []Arc) []hop {
	hops := make([]hop, len(arcs))
	for i, arc := range arcs {
		hops[i] = hop{arc.To, p.task(arc.Rest, p.below(c, arc.To))}
	}
	return hops
}

// eventHops returns the ways in which a context's events change a value.
func (p *planner) eventHops(c *context, from Value) []hop {
	c.hops = extended(c.hops, from)
	if c.hops[from] == nil {
		c.hops[from] = p.plan(c, slices.DeleteFunc(p.arcsIn(c, from), func(a Arc) bool { return a.To == from }))
	}
	return c.hops[from]
}

// taskHops returns what a task's rule does to a value.
func (p *planner) taskHops(t *task, from Value) []hop {
	t.hops = extended(t.hops, from)
	if t.hops[from] == nil {
		t.hops[from] = p.plan(t.context, p.arcsAt(t.context.level, t.rule, from))
	}
	return t.hops[from]
}
