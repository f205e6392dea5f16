package model

import (
	"slices"

	"bboom/counter/internal/model/fold"
	"bboom/internal/core/template"
)

// propagation finds the values that variables are sure to have at each point.
//
// Besides a few facts for each point, it supposes that every variable is steady: that it has its home value wherever
// no fact says otherwise. A shared one may leave that value inside an atomic section, or under a lock that guards all
// its writes, but must be back at the end. Then it has that value for the next thread to come in.
// A variable that is caught elsewhere with another value is steady no longer, and if that was relied on, all begins again.
type propagation struct {
	*sharing
	stepper stepper
	// settingUp says, by point, whether it is among the steps with which the first thread always begins.
	settingUp []bool
	// home has the value of each variable after those. It, steady and reliedOn are indexed by variable.
	home             []template.Value
	steady, reliedOn []bool
	misled           bool
	known            []knowledge
	pending          *worklist
}

// steadyRounds bounds how often the analysis begins again. After that only what nobody assigns is steady.
const steadyRounds = 4

func (s *sharing) findConstants() *propagation {
	c := &propagation{
		sharing: s, steady: make([]bool, len(s.Vars)), reliedOn: make([]bool, len(s.Vars)),
		home: make([]template.Value, len(s.Vars)), settingUp: make([]bool, len(s.Points)), known: make([]knowledge, len(s.Points)), pending: s.newWorklist(),
	}
	c.stepper = stepper{Model: s.Model, habits: c}
	for v := range s.Vars {
		c.home[v], c.steady[v] = s.Vars[v].Init.Min, s.Vars[v].Init.Size() == 1
	}
	c.setUp()
	for v := range s.Vars {
		c.steady[v] = c.steady[v] && !s.uses[v].broadcast && !s.uses[v].isLock
	}
	for _, role := range s.Roles {
		for v := range role.Inits {
			c.steady[v] = false
		}
	}
	for round := 1; !c.converge(); round++ {
		if round == steadyRounds {
			for p := range s.reachable() {
				for _, a := range p.Assignments {
					c.steady[a.Target.Var] = false
				}
			}
		}
	}
	return c
}

// setUp follows the first thread for as long as it is alone and has one way to go, and notes the constants that it stores.
func (c *propagation) setUp() {
	if !c.OneStarts {
		return
	}
	before := c.predecessors()
	for id, ways := c.Start.To, 0; id != Ended && len(before.of(id)) == ways; ways = 1 {
		p := &c.Points[id]
		if len(p.Edges) != 1 || p.Spawns() {
			return
		}
		for _, a := range p.Assignments {
			if v := a.Target.Var; c.IsShared(v) {
				c.home[v], c.steady[v] = fold.Constant(a.Value)
				c.steady[v] = c.steady[v] && c.Vars[v].Type.Has(c.home[v])
			}
		}
		c.settingUp[id], id = true, p.Edges[0].To
	}
}

// converge reports whether every variable on which it relied stayed steady.
func (c *propagation) converge() bool {
	clear(c.known)
	clear(c.reliedOn)
	c.misled = false
	for role, start := range c.Starts {
		if start.To != Ended {
			c.arrive(start.To, c.initialFacts(template.RoleID(role)))
		}
	}
	for id := range c.pending.forwards() {
		p, known := &c.Points[id], c.known[id].facts
		for _, e := range p.Edges {
			if after, open := c.stepper.take(p, e, known); open {
				c.arrive(e.To, after)
			}
		}
		if p.Child.To != Ended {
			c.arrive(p.Child.To, c.localsAmong(known))
		}
	}
	return !c.misled
}

func (m *Model) localsAmong(known facts) facts {
	return slices.DeleteFunc(slices.Clone(known), func(f fact) bool { return m.IsShared(f.variable) })
}

func (m *Model) initialFacts(role template.RoleID) (initial facts) {
	for v := range m.LiveAt(m.Starts[role].To).EachSet() {
		if init := m.InitOf(role, template.Var(v)); init.Size() == 1 && len(initial) < mostFacts {
			initial = append(initial, fact{template.Var(v), init.Min, true})
		}
	}
	return initial
}

// arrive may change the facts that it is given.
func (c *propagation) arrive(id PointID, arriving facts) {
	arriving = slices.DeleteFunc(arriving, func(f fact) bool {
		if id == Ended || !c.keeps(&c.Points[id], f.variable) {
			c.lose(f)
			return true
		}
		if !c.mayStray(&c.Points[id], f.variable) {
			c.lose(f)
		}
		return !f.known && !c.steady[f.variable]
	})
	if id == Ended {
		return
	}
	p, k := &c.Points[id], &c.known[id]
	arriving = slices.DeleteFunc(arriving, func(f fact) bool { return !c.strays(f) && c.isUsual(f.variable, p) })
	if !k.reached {
		k.meet(arriving)
		c.pending.add(id)
		return
	}
	if joined := c.join(k.facts, arriving); !slices.Equal(joined, k.facts) {
		k.facts = joined
		c.pending.add(id)
	}
}

// mayStray reports whether no other thread can rely on a variable while one that keeps its value stands at a point.
// For that any of its guards is enough, so it takes all to shut them out. A local that is assigned is not worth following.
func (c *propagation) mayStray(p *Point, v template.Var) bool {
	return c.IsShared(v) && (p.Atomic || c.alone[p.ID] || c.lockingAt(p).held.includes(c.uses[v].writes.guards))
}

// join says of a steady variable on which two ways differ that it may have any value, since silence would say more.
func (c *propagation) join(old, arriving facts) (joined facts) {
	dispute := func(f fact) {
		switch vague := (fact{variable: f.variable}); {
		case !c.steady[f.variable]:
		case len(joined) < 2*mostFacts:
			joined = append(joined, vague)
		default:
			c.lose(vague)
		}
	}
	for _, f := range old {
		if slices.Contains(arriving, f) {
			joined = append(joined, f)
		} else {
			dispute(f)
		}
	}
	for _, f := range arriving {
		if old.index(f.variable) < 0 {
			dispute(f)
		}
	}
	return joined
}

func (c *propagation) strays(f fact) bool { return !f.known || f.value != c.home[f.variable] }

func (c *propagation) isUsual(v template.Var, at *Point) bool {
	_, usual := c.usual(v, at)
	return usual
}

func (c *propagation) usual(v template.Var, at *Point) (template.Value, bool) {
	if !c.steady[v] || c.settingUp[at.ID] && c.IsShared(v) || len(c.uses[v].writes.guards) > 0 && !c.alone[at.ID] && !c.shields(at, v) {
		return 0, false
	}
	c.reliedOn[v] = true
	return c.home[v], true
}

func (c *propagation) tracks(v template.Var) bool { return c.steady[v] }

func (c *propagation) lose(f fact) {
	if c.IsShared(f.variable) && c.settingUp[c.stepper.point.ID] { // it will be at home by the end
		return
	}
	if c.steady[f.variable] && c.strays(f) {
		c.steady[f.variable], c.misled = false, c.misled || c.reliedOn[f.variable]
	}
}
