package bdd_test

import (
	"testing"

	"bboom/bdd"
)

const wordBits = 12

// equalBits ties some bits of two words that stand one after the other, which takes two nodes for each of their values.
func equalBits(m *bdd.Manager, from, to bdd.Var) bdd.Func {
	f := bdd.True
	for v := from; v < to; v++ {
		f = m.And(f, m.Not(m.Xor(m.Literal(v, true), m.Literal(v+2*wordBits, true))))
	}
	return f
}

func TestTheMeterCanAbandonOneExplosiveCall(t *testing.T) {
	const allowed = 200_000 // of 50 million nodes
	work := 0
	m := bdd.New(4*wordBits, func(units int) {
		work += units
		if work > allowed {
			panic("enough")
		}
	})
	low, high := equalBits(m, 0, wordBits), equalBits(m, wordBits, 2*wordBits)
	defer func() {
		if recover() == nil || m.Size() > 2*allowed {
			t.Errorf("it stopped after %d nodes", m.Size())
		}
	}()
	m.And(low, high)
}

func TestCallsOnLargeOperandsAreExact(t *testing.T) {
	m := bdd.New(4*wordBits, nil)
	f, g := equalBits(m, 0, wordBits-1), equalBits(m, 1, wordBits)
	both, middle := m.And(f, g), equalBits(m, 1, wordBits-1)
	ends := m.NewSet([]bdd.Var{0, wordBits - 1})
	if both != equalBits(m, 0, wordBits) || m.AndExists(f, g, ends) != middle {
		t.Error("a conjunction is wrong")
	}
	if m.Or(f, g) != m.Ite(f, bdd.True, g) || m.Diff(f, g) != m.Ite(g, bdd.False, f) || m.Xor(f, g) != m.Ite(f, m.Not(g), g) {
		t.Error("another operation is wrong")
	}
}
