package bdd

import (
	"math"
	"slices"
)

// rudd cannot be interrupted, and one call can make as many nodes as the product of its operands' sizes.
// So a call on large operands is cut at their top variables into pieces, between which the meter is read.
const (
	// leastBulk is the fewest nodes that a call must make for its result to count as large.
	leastBulk = 1 << 7
	// A piece is meant to make at most pieceNodes. Fewer than leastPieces are not worth the cutting.
	pieceNodes              = 1 << 17
	leastPieces, mostPieces = 16, 1024
)

type pair [2]Func

// piecewise returns whole(f, g), an operation that works value by value and then removes some variables.
func (m *Manager) piecewise(f, g Func, removed Set, whole func(f, g Func) Func) Func {
	pieces := int(min(int64(m.bulk[f])*int64(m.bulk[g])/pieceNodes, mostPieces))
	if pieces < leastPieces {
		return whole(f, g)
	}
	before, cut, done := m.Size(), m.cutFor(pair{f, g}, pieces), map[pair]Func{}
	var visit func(p pair, removed Func) Func
	visit = func(p pair, removed Func) Func {
		if result, known := done[p]; known {
			return result
		}
		top := m.topOf(p)
		if top >= cut {
			done[p] = whole(p[0], p[1])
			return done[p]
		}
		for m.top(removed) < top {
			_, _, removed = m.Branch(removed)
		}
		low, high := m.cofactors(p, top)
		if m.top(removed) == top {
			done[p] = m.Or(visit(low, removed), visit(high, removed))
		} else {
			done[p] = m.Ite(m.Literal(top, true), visit(high, removed), visit(low, removed))
		}
		return done[p]
	}
	result := visit(pair{f, g}, removed.cube)
	m.noteBulk(result, m.Size()-before)
	return result
}

func (m *Manager) noteBulk(f Func, made int) {
	if made >= leastBulk && f > True {
		m.bulk[f] = made
	}
}

// cutFor returns the variable above which two functions fall into about so many pairs.
func (m *Manager) cutFor(whole pair, pieces int) Var {
	frontier, cut := []pair{whole}, m.topOf(whole)
	for visited := 0; len(frontier) < pieces && visited < 16*pieces && cut != noVar; {
		var next []pair
		seen, below := map[pair]bool{}, noVar
		for _, p := range frontier {
			low, high := m.cofactors(p, cut)
			for _, part := range []pair{low, high} {
				if top := m.topOf(part); top != noVar && !seen[part] {
					seen[part], next, below = true, append(next, part), min(below, top)
				}
			}
		}
		frontier, cut, visited = next, below, visited+len(frontier)
	}
	return cut
}

// noVar is below every variable.
const noVar Var = math.MaxInt32

func (m *Manager) top(f Func) Var {
	if f <= True {
		return noVar
	}
	top, _, _ := m.Branch(f)
	return top
}

// topOf is noVar for a pair with a constant, which cannot grow.
func (m *Manager) topOf(p pair) Var {
	if slices.Min(p[:]) <= True {
		return noVar
	}
	return min(m.top(p[0]), m.top(p[1]))
}

func (m *Manager) cofactors(p pair, v Var) (low, high pair) {
	low, high = p, p
	for i, f := range p {
		if m.top(f) == v {
			_, low[i], high[i] = m.Branch(f)
		}
	}
	return low, high
}
