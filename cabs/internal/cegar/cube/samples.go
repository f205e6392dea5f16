package cube

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"bboom/cabs/internal/logic/term"
)

const (
	maxSamples    = 1024
	randomSamples = 192
	// spareSamples is the room that a search is sure to find in the pool.
	spareSamples = 256
)

// sampleSet is a set of the pool's samples.
type sampleSet [maxSamples / 64]uint64

func (s *sampleSet) meets(other *sampleSet) bool {
	for i, word := range s {
		if word&other[i] != 0 {
			return true
		}
	}
	return false
}

func (s *sampleSet) count() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// keep leaves the samples for which being in other equals inside.
func (s *sampleSet) keep(other *sampleSet, inside bool) {
	flip := ^uint64(0)
	if inside {
		flip = 0
	}
	for i := range s {
		s[i] &= other[i] ^ flip
	}
}

// pool holds concrete states. One state refutes many cubes at once, and does so
// for later questions too, so that the solver is left with those that are likely to hold.
type pool struct {
	models  []term.Valuation // a variable that a model lacks gets a random value
	values  map[*term.Term][]term.Value
	columns map[*term.Term]*column
	random  *rand.Rand
}

// column says in which samples a condition holds.
type column struct {
	id    int
	vars  []*term.Term
	holds sampleSet
	known int // the samples looked at so far
}

func newPool() *pool {
	return &pool{
		models:  make([]term.Valuation, randomSamples),
		values:  map[*term.Term][]term.Value{},
		columns: map[*term.Term]*column{},
		random:  rand.New(rand.NewPCG(0, 0)),
	}
}

// makeRoom forgets the solver's models if the pool is nearly full.
func (p *pool) makeRoom() {
	if len(p.models) <= maxSamples-spareSamples {
		return
	}
	p.models = p.models[:randomSamples]
	for v, values := range p.values {
		p.values[v] = values[:min(len(values), randomSamples)]
	}
	for _, c := range p.columns {
		c.known = min(c.known, randomSamples)
		clear(c.holds[randomSamples/64:])
	}
}

func (p *pool) add(model term.Valuation) bool {
	if len(p.models) == maxSamples {
		return false
	}
	p.models = append(p.models, model)
	return true
}

func (p *pool) column(condition *term.Term) *column {
	c := p.columns[condition]
	if c == nil {
		c = &column{id: len(p.columns), vars: term.Vars(condition)}
		p.columns[condition] = c
	}
	return c
}

// where returns the samples in which a condition holds.
func (p *pool) where(condition *term.Term) *sampleSet {
	c := p.column(condition)
	if c.known == len(p.models) {
		return &c.holds
	}
	values := make([][]term.Value, len(c.vars))
	for i, v := range c.vars {
		values[i] = p.valuesOf(v)
	}
	valueOf := func(v *term.Term) term.Value { return values[slices.Index(c.vars, v)][c.known] }
	for ; c.known < len(p.models); c.known++ {
		c.holds[c.known/64] |= term.Eval(condition, valueOf).Bits << (c.known % 64)
	}
	return &c.holds
}

func (p *pool) valuesOf(v *term.Term) []term.Value {
	values := p.values[v]
	for _, model := range p.models[len(values):] {
		value, given := model[v]
		if !given {
			value = p.randomValue(v.Sort())
		}
		values = append(values, value)
	}
	p.values[v] = values
	return values
}

// likely are few enough for variables to be equal often.
var likely = []int64{0, 0, 0, 1, 1, 1, 2, 2, 3, -1}

func (p *pool) randomValue(sort term.Sort) term.Value {
	number := func() uint64 { return uint64(likely[p.random.IntN(len(likely))]) & term.Mask(max(1, sort.Width)) }
	value := term.Value{Bits: number()}
	if sort.Array {
		value.Cells = map[uint64]uint64{0: number(), 1: number(), 2: number()}
	}
	return value
}
