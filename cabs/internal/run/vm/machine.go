package vm

import (
	"iter"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
)

// World settles what a program leaves open.
type World interface {
	// Input returns a value for an input. It is asked once in each attempt at a step.
	Input(input *term.Term) Value
	// Holds decides a condition on symbols.
	Holds(condition *term.Term) bool
	// Prefers says which operand to take of a choice between scalars, unless the choice is better kept as a term.
	Prefers(condition *term.Term) (first, decided bool)
	// Index may replace a symbolic index by a number that it decides the index to be.
	Index(index *term.Term) Value
}

// Machine is a program with a current state. Locals that are not live hold rubbish.
type Machine struct {
	program
	World World
	Bound int // on the threads, main included

	// Accesses has what the last attempt touched of shared memory, while Watching is set.
	Accesses []Access
	Watching bool
	// Symbolic has the conditions of the last attempt's guard that the world had to decide.
	Symbolic []*term.Term

	values  []Value // the shared variables, and then the locals of each thread
	threads int
	trail   []Write // the old values
	initial []Value

	attempt uint64
	frame   Address // of the locals of the thread that makes the attempt
	seen    []uint64
}

// Address is the place of a value in the state.
type Address int32

// Write is a value for a variable.
type Write struct {
	At    Address
	Value Value
}

// New compiles a graph.
func New(g *flow.Graph, world World) *Machine {
	m := &Machine{program: compile(g), World: world}
	m.initial = make([]Value, m.frameOf(1))
	m.initial[m.Local(0, position)] = Value{Bits: uint64(g.Entry.ID)}
	for _, v := range slices.Concat(m.Shared, m.Locals) {
		m.initial[m.Address(0, v)] = initialValue(v.Init)
	}
	return m
}

func initialValue(t *term.Term) Value {
	switch t.Op() {
	case term.OpConstArray:
		return Value{Array: Filled(initialValue(t.Arg(0)))}
	case term.OpStore:
		return Value{Array: initialValue(t.Arg(0)).Array.With(initialValue(t.Arg(1)), initialValue(t.Arg(2)))}
	}
	return Value{Bits: term.Valuation{}.Eval(t).Bits}
}

// Start goes to the first state.
func (m *Machine) Start(bound int) {
	m.Bound, m.threads, m.trail = bound, 1, m.trail[:0]
	m.values = append(m.values[:0], m.initial...)
	for ; m.Graph.Replicated && m.threads < bound; m.threads++ {
		m.values = append(m.values, m.initial[len(m.Shared):]...)
	}
}

func (m *Machine) frameOf(thread int) Address {
	return Address(len(m.Shared) + thread*(int(firstLocal)+len(m.Locals)))
}

// Local returns the address of a thread's local.
func (m *Machine) Local(thread int, slot Slot) Address { return m.frameOf(thread) + Address(slot) }

// Address returns where a thread finds a variable. That of a shared one is its slot.
func (m *Machine) Address(thread int, v *Var) Address {
	if v.Shared {
		return Address(v.Slot)
	}
	return m.Local(thread, v.Slot)
}

// VarAt returns the variable at an address, which is not that of a thread's notes.
func (m *Machine) VarAt(at Address) *Var {
	if int(at) < len(m.Shared) {
		return m.Shared[at]
	}
	return m.Locals[(at-m.frameOf(0))%(m.frameOf(1)-m.frameOf(0))-Address(firstLocal)]
}

// Threads counts the threads that have started.
func (m *Machine) Threads() int { return m.threads }

// At returns where a thread stands.
func (m *Machine) At(thread int) *Place { return m.Places[m.values[m.Local(thread, position)].Bits] }

// Get returns the value at an address.
func (m *Machine) Get(at Address) Value { return m.values[at] }

// Set changes the value at an address.
func (m *Machine) Set(at Address, v Value) {
	m.trail = append(m.trail, Write{at, m.values[at]})
	m.values[at] = v
}

// Live yields the shared variables and the live locals.
func (m *Machine) Live() iter.Seq2[Address, Value] {
	return func(yield func(Address, Value) bool) {
		for at, v := range m.values[:len(m.Shared)] {
			if !yield(Address(at), v) {
				return
			}
		}
		for t := range m.threads {
			for _, slot := range m.At(t).Live {
				if at := m.Local(t, slot); !yield(at, m.values[at]) {
					return
				}
			}
		}
	}
}

// Take finishes a step whose effects are known. A step that starts a thread does so only within the bound.
func (m *Machine) Take(thread int, s *Step, effects []Write) {
	for _, w := range effects {
		m.Set(w.At, w.Value)
	}
	m.Set(m.Local(thread, position), Value{Bits: uint64(s.Next.ID)})
	if s.Starts != nil && m.threads == m.Bound && m.threadCount != nil {
		// It can never be 0 again, and would otherwise tell apart states by the threads that did not start.
		const plenty = 1 << 24
		m.Set(m.Address(thread, m.threadCount), Value{Bits: plenty})
	}
	if s.Starts == nil || m.threads == m.Bound {
		return
	}
	child := m.addThread(s.Starts)
	for _, slot := range s.Starts.Live {
		m.values[m.Local(child, slot)] = m.values[m.Local(thread, slot)]
	}
	m.values[m.Local(child, Notes)] = Value{}
}

func (m *Machine) addThread(at *Place) (thread int) {
	thread = m.threads
	m.threads++
	if missing := int(m.frameOf(m.threads)) - len(m.values); missing > 0 {
		m.values = append(m.values, make([]Value, missing)...)
	}
	m.values[m.Local(thread, position)] = Value{Bits: uint64(at.ID)}
	return thread
}

// Mark is a state to come back to.
type Mark struct{ trail, threads int }

// Mark notes the current state.
func (m *Machine) Mark() Mark { return Mark{len(m.trail), m.threads} }

// Undo goes back to a state.
func (m *Machine) Undo(to Mark) {
	for i := len(m.trail) - 1; i >= to.trail; i-- {
		m.values[m.trail[i].At] = m.trail[i].Value
	}
	m.trail, m.threads = m.trail[:to.trail], to.threads
}

// Commit gives up all marks.
func (m *Machine) Commit() { m.trail = m.trail[:0] }

// Unchanged reports whether the state is the one that was marked.
func (m *Machine) Unchanged(since Mark) bool {
	if len(m.seen) < len(m.values) {
		m.seen = make([]uint64, len(m.values))
	}
	m.attempt++
	for _, old := range m.trail[since.trail:] {
		if m.seen[old.At] != m.attempt && !old.Value.Equal(m.values[old.At]) {
			return false
		}
		m.seen[old.At] = m.attempt
	}
	return m.threads == since.threads
}
