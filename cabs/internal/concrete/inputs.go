package concrete

import (
	"maps"
	"slices"

	"bboom/cabs/internal/ir"
	"bboom/cabs/internal/term"
)

// choices is what the search works out once for each node.
type choices struct {
	all       []Inputs
	wide      []*term.Term // the inputs for which all has only samples
	matters   []*term.Term // the terms whose values are used later
	private   bool         // the node has no input and touches nothing shared
	liveSlots []int
}

// maxChoices bounds the combinations of inputs that are tried at one node.
const maxChoices = 1 << maxTriedWidth

func (e *explorer) choicesAt(n *ir.Node) choices {
	c, ok := e.choices[n]
	if ok {
		return c
	}
	c = choices{all: []Inputs{nil}, matters: used(e.Program, n, e.live), private: true}
	for _, v := range term.Vars(c.matters...) {
		c.private = c.private && e.Var(v).Class == ir.Local
		if e.Var(v).Class == ir.Input {
			c.vary(v)
		}
	}
	for _, a := range n.Assigns {
		c.private = c.private && e.Var(a.Var).Class == ir.Local
	}
	for v := range e.live[n.ID] {
		c.liveSlots = append(c.liveSlots, e.slots[v])
	}
	slices.Sort(c.liveSlots)
	e.choices[n] = c
	return c
}

func (c *choices) vary(input *term.Term) {
	width := max(1, input.Width())
	values := []uint64{0, 1, term.Mask(width)}
	if !input.Sort().Array && width <= maxTriedWidth && len(c.all)<<width <= maxChoices {
		values = nil
		for v := range uint64(1) << width {
			values = append(values, v)
		}
	} else if c.wide = append(c.wide, input); len(c.all)*len(values) > maxChoices {
		return
	}
	var all []Inputs
	for _, others := range c.all {
		for _, v := range values {
			inputs := Inputs{input: {Bits: v}}
			maps.Copy(inputs, others)
			all = append(all, inputs)
		}
	}
	c.all = all
}

// needs reports whether a node may depend on a wide input in a state. Most are
// there only for a division by zero or a read out of range.
func (e *explorer) needs(s state, id int, c choices) bool {
	found := false
	var look func(*term.Term) bool
	look = func(t *term.Term) bool {
		found = found || slices.Contains(c.wide, t)
		isInput := func(v *term.Term) bool { return e.Var(v).Class == ir.Input }
		if t.Op() == term.OpIte && !slices.ContainsFunc(term.Vars(t.Arg(0)), isInput) {
			term.Walk(look, t.Arg(2-int(e.eval(s, id, nil, t.Arg(0)).Bits)))
			return false
		}
		return !found
	}
	term.Walk(look, c.matters...)
	return found
}

// used returns the terms of a node, without the values that go to dead locals.
func used(p *ir.Program, n *ir.Node, live []map[*term.Term]bool) []*term.Term {
	var terms []*term.Term
	if n.Cond != nil {
		terms = append(terms, n.Cond)
	}
	for _, a := range n.Assigns {
		if p.Var(a.Var).Class == ir.Shared || live[n.Next[0].ID][a.Var] {
			terms = append(terms, a.Value)
		}
	}
	return terms
}

// liveLocals returns, for each node, the locals whose values there may yet matter.
func liveLocals(p *ir.Program) []map[*term.Term]bool {
	live := make([]map[*term.Term]bool, len(p.Nodes))
	for i := range live {
		live[i] = map[*term.Term]bool{}
	}
	for changed := true; changed; {
		changed = false
		for _, n := range slices.Backward(p.Nodes) {
			here := live[n.ID]
			before := len(here)
			for _, next := range n.Successors() {
				for v := range live[next.ID] {
					if !slices.ContainsFunc(n.Assigns, func(a ir.Assign) bool { return a.Var == v }) {
						here[v] = true
					}
				}
			}
			for _, v := range term.Vars(used(p, n, live)...) {
				if p.Var(v).Class == ir.Local {
					here[v] = true
				}
			}
			changed = changed || len(here) > before
		}
	}
	return live
}
