package bdd

import "slices"

type node struct {
	top       Var
	low, high Func
}

// Branch takes apart a function that is not constant: it is top ? high : low.
func (m *Manager) Branch(f Func) (top Var, low, high Func) {
	if missing := int(f) + 1 - len(m.nodes); missing > 0 {
		m.nodes = slices.Grow(m.nodes, missing)[:f+1]
	}
	n := &m.nodes[f]
	if n.low == n.high { // no node has equal children, so this one is not copied yet
		*n = node{Var(m.inner.Label(m.operand(0, f))), m.adopt(m.inner.Low(m.operand(0, f))), m.adopt(m.inner.High(m.operand(0, f)))}
	}
	return n.top, n.low, n.high
}

// Pick returns the variables that are true in the least assignment that satisfies f, which must not be False.
func (m *Manager) Pick(f Func) map[Var]bool {
	chosen := map[Var]bool{}
	for f != True {
		top, low, high := m.Branch(f)
		f = low
		if low == False {
			f, chosen[top] = high, true
		}
	}
	return chosen
}

// Import copies a function from another manager.
func (m *Manager) Import(from *Manager, f Func) Func {
	copies := map[Func]Func{False: False, True: True}
	var visit func(Func) Func
	visit = func(f Func) Func {
		if _, done := copies[f]; !done {
			top, low, high := from.Branch(f)
			copies[f] = m.Ite(m.Literal(top, true), visit(high), visit(low))
		}
		return copies[f]
	}
	return visit(f)
}

// Implies reports whether g holds wherever f does.
func (m *Manager) Implies(f, g Func) bool {
	// Most pairs are told apart within a few nodes, at far less than the cost of one call to rudd.
	patience := 64
	var refuted func(f, g Func) bool
	refuted = func(f, g Func) bool {
		patience--
		if f == g || f == False || g == True || patience < 0 {
			return false
		}
		if f == True || g == False {
			return true
		}
		fTop, fLow, fHigh := m.Branch(f)
		gTop, gLow, gHigh := m.Branch(g)
		if fTop < gTop {
			gLow, gHigh = g, g
		} else if gTop < fTop {
			fLow, fHigh = f, f
		}
		return refuted(fLow, gLow) || refuted(fHigh, gHigh)
	}
	return !refuted(f, g) && (patience >= 0 || m.Diff(f, g) == False)
}
