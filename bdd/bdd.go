// Package bdd is a small, safe type for binary decision diagrams. It is the only importer of rudd.
//
// rudd's finalizers race with its operations and can free live nodes, so this package removes them.
// Every result therefore lives as long as its Manager; to reclaim memory, Import the roots into a new one.
package bdd

import (
	"fmt"
	"reflect"
	"runtime"
	"slices"

	"github.com/dalzilio/rudd"
)

// Func is a Boolean function of one Manager. Equal functions are equal values.
type Func int32

// The constants are the same in every Manager.
const (
	False Func = 0
	True  Func = 1
)

// Var is a variable. Lower ones are nearer the root.
type Var int32

// Manager owns a set of diagrams. It is for one goroutine at a time.
type Manager struct {
	inner *rudd.BDD
	// operands are lent to rudd, which takes nodes by pointer.
	operands [3]int
	// nodes copies, on demand, the structure that is slow to read from rudd.
	nodes     []node
	renamings int

	meter func(work int)
	// counter is rudd's count of the nodes made. Its statistics have it too, but are too slow to read after each call.
	counter              reflect.Value
	produced, unreported int
	// bulk has about the size of some large functions: the nodes that the call for each made.
	bulk map[Func]int
}

// New returns a manager for the variables below count.
// If meter is not nil, it is told now and then of the work done, in units that are the same in every run.
// It may panic to abandon a computation; the manager stays usable.
func New(count int, meter func(work int)) *Manager {
	// Small tables keep small programs quick. They double whenever they fill, since a collection frees little.
	inner, err := rudd.New(max(count, 1), rudd.Nodesize(1<<9+4*count), rudd.Cachesize(257), rudd.Cacheratio(25), rudd.Minfreenodes(100))
	if err != nil {
		panic(fmt.Sprintf("bdd: %v", err))
	}
	counter := reflect.ValueOf(inner).Elem().FieldByName("produced")
	return &Manager{inner: inner, meter: meter, counter: counter, produced: int(counter.Int()), bulk: map[Func]int{}}
}

// Size returns about how many nodes the manager has made.
func (m *Manager) Size() int { return m.produced }

func (m *Manager) operand(i int, f Func) rudd.Node {
	m.operands[i] = int(f)
	return &m.operands[i]
}

// adopt takes a result from rudd and pins it.
func (m *Manager) adopt(n rudd.Node) Func {
	if n == nil {
		panic("bdd: " + m.inner.Error())
	}
	if *n > 1 {
		runtime.SetFinalizer((*int)(n), nil)
	}
	const workPerNode, leastReport = 2, 32
	made := int(m.counter.Int()) - m.produced
	m.noteBulk(Func(*n), made)
	m.produced, m.unreported = m.produced+made, m.unreported+1+workPerNode*made
	if work := m.unreported; work >= leastReport && m.meter != nil {
		m.unreported = 0
		m.meter(work)
	}
	return Func(*n)
}

// Literal returns the function that is true where v has the given value.
func (m *Manager) Literal(v Var, value bool) Func {
	if value {
		return Func(*m.inner.Ithvar(int(v)))
	}
	return Func(*m.inner.NIthvar(int(v)))
}

func (m *Manager) apply(f, g Func, op rudd.Operator) Func {
	return m.piecewise(f, g, Set{}, func(f, g Func) Func { return m.adopt(m.inner.Apply(m.operand(0, f), m.operand(1, g), op)) })
}

// Not returns ¬f.
func (m *Manager) Not(f Func) Func {
	if f <= True {
		return True - f
	}
	return m.adopt(m.inner.Not(m.operand(0, f)))
}

// And returns f ∧ g.
func (m *Manager) And(f, g Func) Func {
	f, g = min(f, g), max(f, g)
	switch f {
	case False, g:
		return f
	case True:
		return g
	}
	return m.apply(f, g, rudd.OPand)
}

// Or returns f ∨ g.
func (m *Manager) Or(f, g Func) Func {
	f, g = min(f, g), max(f, g)
	switch f {
	case False, g:
		return g
	case True:
		return True
	}
	return m.apply(f, g, rudd.OPor)
}

// Xor returns f ⊕ g.
func (m *Manager) Xor(f, g Func) Func { return m.apply(min(f, g), max(f, g), rudd.OPxor) }

// Diff returns f ∧ ¬g.
func (m *Manager) Diff(f, g Func) Func {
	switch {
	case g == False:
		return f
	case f == False || g == True || f == g:
		return False
	}
	return m.apply(g, f, rudd.OPless) // rudd's OPdiff is wrong
}

// Ite returns f ? g : h.
func (m *Manager) Ite(f, g, h Func) Func {
	return m.adopt(m.inner.Ite(m.operand(0, f), m.operand(1, g), m.operand(2, h)))
}

// Cube returns the function that is true where each of the variables has the value that value gives it.
func (m *Manager) Cube(vars []Var, value func(Var) bool) Func {
	cube := True
	for _, v := range slices.Backward(slices.Sorted(slices.Values(vars))) { // from the last up, each step is one node
		cube = m.And(m.Literal(v, value(v)), cube)
	}
	return cube
}

// Set is a set of variables to quantify.
type Set struct{ cube Func }

// NewSet returns the set of the given variables.
func (m *Manager) NewSet(vars []Var) Set {
	return Set{m.Cube(vars, func(Var) bool { return true })}
}

// Exists returns ∃ vars. f.
func (m *Manager) Exists(f Func, vars Set) Func {
	if f <= True || vars.cube <= True { // rudd returns nil for no variables
		return f
	}
	return m.adopt(m.inner.Exist(m.operand(0, f), m.operand(1, vars.cube)))
}

// AndExists returns ∃ vars. f ∧ g, without building the conjunction.
func (m *Manager) AndExists(f, g Func, vars Set) Func {
	switch {
	case vars.cube <= True || f == False || g == False:
		return m.And(f, g)
	case f == True || g == True:
		return m.Exists(max(f, g), vars)
	}
	return m.piecewise(f, g, vars, func(f, g Func) Func {
		return m.adopt(m.inner.AppEx(m.operand(0, f), m.operand(1, g), rudd.OPand, m.operand(2, vars.cube)))
	})
}
