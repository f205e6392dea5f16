package lineup

import (
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/mdd"
)

// rulebook presents BDDs to a forest as rules. A level's values are numbered as their codes turn up.
type rulebook struct {
	*space
	forest *mdd.Forest
	// codes is indexed by level and value, and values is its inverse.
	codes  [][]bitmask
	values []map[bitmask]mdd.Value
	// meanings is indexed by rule, and rules is its inverse.
	meanings []meaning
	rules    map[meaning]mdd.Rule
	changes  map[change]*change
}

// bitmask has a bit for each of a level's.
type bitmask uint64

// meaning is a rule as a BDD. A bit that changes has its old value in the origin copy and its new one in the current copy.
// Any other has its value in both.
type meaning struct {
	relation bdd.Func
	changes  *change
}

// change lists, from the top level down, the bits that a rule can change. Equal lists are the same pointer.
type change struct {
	level mdd.Level
	bits  bitmask
	below *change
}

func newRulebook(s *space) *rulebook {
	keep := meaning{relation: bdd.True}
	b := &rulebook{
		space: s, codes: make([][]bitmask, len(s.levels)),
		meanings: []meaning{mdd.Keep: keep}, rules: map[meaning]mdd.Rule{keep: mdd.Keep}, changes: map[change]*change{},
	}
	for range s.levels {
		b.values = append(b.values, map[bitmask]mdd.Value{})
	}
	b.forest = mdd.NewForest(mdd.Level(len(s.levels)), b.teach, s.meter)
	return b
}

// rule returns the rule for a relation that is not False. With no changed fields it filters a set.
func (b *rulebook) rule(relation bdd.Func, changed ...*field) mdd.Rule {
	var list *change
	for _, v := range slices.Backward(slices.Sorted(slices.Values(bitsOf(changed, 0)))) {
		first := change{level: b.level(v), below: list}
		if list != nil && list.level == first.level {
			first = *list
		}
		first.bits |= 1 << slices.Index(b.levels[first.level], v)
		if b.changes[first] == nil {
			b.changes[first] = &first
		}
		list = b.changes[first]
	}
	return b.intern(meaning{relation, list})
}

func (b *rulebook) intern(m meaning) mdd.Rule {
	r, known := b.rules[m]
	if !known {
		r = b.forest.NewRule(b.top(m))
		b.rules[m], b.meanings = r, append(b.meanings, m)
	}
	return r
}

func (b *rulebook) top(m meaning) mdd.Level {
	top := mdd.Level(len(b.levels))
	if m.changes != nil {
		top = m.changes.level
	}
	if m.relation != bdd.True {
		v, _, _ := b.Branch(m.relation)
		top = min(top, b.level(v))
	}
	return top
}

// split returns what a rule can change at a level that is not below its top, and what further down.
func (c *change) split(level mdd.Level) (here bitmask, below *change) {
	if c != nil && c.level == level {
		return c.bits, c.below
	}
	return 0, c
}

func (b *rulebook) teach(r mdd.Rule, from mdd.Value) (arcs []mdd.Arc) {
	m := b.meanings[r]
	level := b.top(m)
	bits, old := b.levels[level], b.codes[level][from]
	changing, below := m.changes.split(level)
	var descend func(i int, relation bdd.Func, code bitmask)
	descend = func(i int, relation bdd.Func, code bitmask) {
		switch {
		case relation == bdd.False:
			return
		case i == len(bits):
			arcs = append(arcs, mdd.Arc{To: b.value(level, code), Rest: b.intern(meaning{relation, below})})
			return
		}
		bit := bitmask(1) << i
		relation = b.given(relation, bits[i]+toOrigin, old&bit != 0)
		for _, value := range [...]bitmask{0, bit} {
			if changing&bit != 0 || value == old&bit {
				descend(i+1, b.given(relation, bits[i], value != 0), code|value)
			}
		}
	}
	descend(0, m.relation, 0)
	b.meter(1 + len(arcs))
	return arcs
}

// given fixes a variable that is not below the top of a function.
func (b *rulebook) given(f bdd.Func, v bdd.Var, value bool) bdd.Func {
	if f == bdd.False || f == bdd.True {
		return f
	}
	top, low, high := b.Branch(f)
	switch {
	case top != v:
		return f
	case value:
		return high
	}
	return low
}

func (b *rulebook) value(level mdd.Level, code bitmask) mdd.Value {
	value, known := b.values[level][code]
	if !known {
		value = mdd.Value(len(b.codes[level]))
		b.values[level][code], b.codes[level] = value, append(b.codes[level], code)
	}
	return value
}

// set returns the states that satisfy a function of the current copies, which is not False.
func (b *rulebook) set(states bdd.Func) mdd.Set {
	blank := make([]mdd.Value, len(b.levels))
	for level := range blank {
		blank[level] = b.value(mdd.Level(level), 0)
	}
	return b.forest.Image(b.forest.Only(blank), b.rule(states, b.fields...))
}

// decode returns the values that a tuple gives to the current copies.
func (b *rulebook) decode(tuple []mdd.Value) map[bdd.Var]bool {
	values := map[bdd.Var]bool{}
	for level, value := range tuple {
		for i, v := range b.levels[level] {
			if b.codes[level][value]>>i&1 == 1 {
				values[v] = true
			}
		}
	}
	return values
}
