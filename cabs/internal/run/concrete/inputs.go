package concrete

import (
	"maps"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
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
	c = choices{all: []Inputs{nil}, matters: e.live.Terms(n), private: len(n.Accesses) == 0}
	for _, v := range term.Vars(c.matters...) {
		c.private = c.private && e.Var(v).Class == ir.Local
		if e.Var(v).Class == ir.Input {
			c.vary(v)
		}
	}
	for _, a := range n.Assigns {
		c.private = c.private && (e.Var(a.Var).Class == ir.Local || !e.live.After(n, a.Var))
	}
	for _, v := range e.live.Locals(n) {
		c.liveSlots = append(c.liveSlots, e.slots[v])
	}
	slices.Sort(c.liveSlots)
	e.choices[n] = c
	return c
}

func (c *choices) vary(input *term.Term) {
	width := max(1, input.Width())
	values := []uint64{0, 1, term.Mask(width) >> 1, term.Mask(width)}
	if !input.Sort().Array && width <= maxTriedWidth && len(c.all)<<width <= maxChoices {
		values = nil
		for v := range uint64(1) << width {
			values = append(values, v)
		}
	} else {
		c.wide = append(c.wide, input)
		if len(c.all)*len(values) > maxChoices {
			return
		}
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
