package blast

import "bboom/cabs/internal/logic/sat"

type gateKind uint8

const (
	andGate gateKind = iota
	xorGate
	muxGate
	majorityGate
)

type gate struct {
	kind    gateKind
	a, b, c sat.Lit
}

// output returns the gate's literal, and whether the caller must still define it.
func (c *Circuit) output(g gate) (out sat.Lit, fresh bool) {
	out, known := c.gates[g]
	if !known {
		out = c.solver.NewLit()
		c.gates[g] = out
	}
	return out, !known
}

func (c *Circuit) and(a, b sat.Lit) sat.Lit {
	a, b = min(a, b), max(a, b)
	switch a {
	case high, b:
		return b
	case low, b.Not():
		return low
	}
	out, fresh := c.output(gate{kind: andGate, a: a, b: b})
	if fresh {
		c.solver.Add(out.Not(), a)
		c.solver.Add(out.Not(), b)
		c.solver.Add(out, a.Not(), b.Not())
	}
	return out
}

func (c *Circuit) or(a, b sat.Lit) sat.Lit { return c.and(a.Not(), b.Not()).Not() }

// all is one wide gate, which propagates in one step where a chain would take many.
func (c *Circuit) all(inputs []sat.Lit) sat.Lit {
	var oneFails []sat.Lit
	for _, in := range inputs {
		if in == low {
			return low
		}
		if in != high {
			oneFails = append(oneFails, in.Not())
		}
	}
	switch len(oneFails) {
	case 0:
		return high
	case 1:
		return oneFails[0].Not()
	}
	out := c.solver.NewLit()
	for _, fails := range oneFails {
		c.solver.Add(out.Not(), fails.Not())
	}
	c.solver.Add(append(oneFails, out)...)
	return out
}

func (c *Circuit) xor(a, b sat.Lit) sat.Lit {
	a, b = min(a, b), max(a, b)
	switch {
	case a.Negated():
		return c.xor(a.Not(), b).Not()
	case b.Negated():
		return c.xor(a, b.Not()).Not()
	case a == b:
		return low
	case a == high:
		return b.Not()
	}
	out, fresh := c.output(gate{kind: xorGate, a: a, b: b})
	if fresh {
		c.solver.Add(out.Not(), a, b)
		c.solver.Add(out.Not(), a.Not(), b.Not())
		c.solver.Add(out, a.Not(), b)
		c.solver.Add(out, a, b.Not())
	}
	return out
}

// mux returns pick ? a : b.
func (c *Circuit) mux(pick, a, b sat.Lit) sat.Lit {
	switch {
	case pick.Negated():
		return c.mux(pick.Not(), b, a)
	case pick == high || a == b:
		return a
	case a == high:
		return c.or(pick, b)
	case a == low:
		return c.and(pick.Not(), b)
	case b == high:
		return c.or(pick.Not(), a)
	case b == low:
		return c.and(pick, a)
	}
	out, fresh := c.output(gate{muxGate, pick, a, b})
	if fresh {
		c.solver.Add(pick.Not(), a.Not(), out)
		c.solver.Add(pick.Not(), a, out.Not())
		c.solver.Add(pick, b.Not(), out)
		c.solver.Add(pick, b, out.Not())
	}
	return out
}

func (c *Circuit) majority(x, y, z sat.Lit) sat.Lit {
	least, most := min(x, y, z), max(x, y, z)
	middle := x ^ y ^ z ^ least ^ most
	switch {
	case least == middle || middle == most:
		return middle
	case least == middle.Not():
		return most
	case middle == most.Not():
		return least
	case least == high:
		return c.or(middle, most)
	case least == low:
		return c.and(middle, most)
	}
	out, fresh := c.output(gate{majorityGate, least, middle, most})
	if fresh {
		for _, pair := range [][2]sat.Lit{{x, y}, {y, z}, {x, z}} {
			c.solver.Add(pair[0].Not(), pair[1].Not(), out)
			c.solver.Add(pair[0], pair[1], out.Not())
		}
	}
	return out
}
