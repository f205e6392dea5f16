package simulate

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/run/vm"
)

// memory runs the nodes of a program in place. Values are numbers wherever they can be,
// so that a path of a million nodes builds terms only for what depends on inputs.
type memory struct {
	slots   map[*term.Term]slot
	shared  []vm.Value
	locals  [][]vm.Value // by thread
	threads int          // later ones never move

	// Of the node at hand.
	thread int
	input  func(*term.Term) vm.Value
	done   map[*term.Term]vm.Value
	values []vm.Value
}

type slot struct {
	shared bool
	index  int
}

func newMemory(source *ir.Program, threads int, input func(*term.Term) vm.Value) *memory {
	m := &memory{slots: map[*term.Term]slot{}, locals: [][]vm.Value{nil}, threads: threads, input: input}
	for _, v := range source.Vars {
		values := &m.locals[0]
		if v.Class == ir.Shared {
			values = &m.shared
		}
		if v.Class != ir.Input {
			m.slots[v.Term] = slot{v.Class == ir.Shared, len(*values)}
			*values = append(*values, m.eval(v.Init))
		}
	}
	for source.Replicated && len(m.locals) < threads {
		m.locals = append(m.locals, slices.Clone(m.locals[0]))
	}
	return m
}

// enter begins a node.
func (m *memory) enter(thread int) { m.thread, m.done = thread, nil }

func (m *memory) at(s slot) *vm.Value {
	if s.shared {
		return &m.shared[s.index]
	}
	return &m.locals[m.thread][s.index]
}

// run does what a node does, but for the assignments that are left out. It tells each write to a function.
func (m *memory) run(n *ir.Node, assigns []ir.Assign, write func(variable *term.Term, to *vm.Value, value vm.Value)) {
	m.values = m.values[:0]
	for _, a := range assigns {
		m.values = append(m.values, m.eval(a.Value))
	}
	for i, a := range assigns {
		write(a.Var, m.at(m.slots[a.Var]), m.values[i])
	}
	if n.Kind == ir.Spawn && len(m.locals) < m.threads {
		m.locals = append(m.locals, slices.Clone(m.locals[m.thread]))
	}
}

// minMemoised is the size below which evaluating again is cheaper than a map.
const minMemoised = 32

func (m *memory) eval(t *term.Term) vm.Value {
	if t.Size() < minMemoised {
		return m.apply(t)
	}
	v, known := m.done[t]
	if !known {
		v = m.apply(t)
		if m.done == nil {
			m.done = map[*term.Term]vm.Value{}
		}
		m.done[t] = v
	}
	return v
}

func (m *memory) apply(t *term.Term) vm.Value {
	switch t.Op() {
	case term.OpConst:
		return vm.Value{Bits: t.Uint()}
	case term.OpVar:
		if s, known := m.slots[t]; known {
			return *m.at(s)
		}
		return m.input(t)
	}
	var args [3]vm.Value
	args[0] = m.eval(t.Arg(0))
	if t.Op() == term.OpIte && args[0].Term == nil {
		return m.eval(t.Arg(2 - int(args[0].Bits)))
	}
	for i, a := range t.Args()[1:] {
		args[i+1] = m.eval(a)
	}
	switch op := t.Op(); {
	case op == term.OpConstArray:
		return vm.Value{Array: vm.Filled(args[0])}
	case op == term.OpSelect && args[1].Term == nil:
		return args[0].Array.At(args[1].Bits)
	case op == term.OpStore && args[1].Term == nil:
		return vm.Value{Array: args[0].Array.With(args[1], args[2])}
	case args[0].Term == nil && args[1].Term == nil:
		return vm.Value{Bits: t.Compute(args[0].Bits, args[1].Bits)}
	}
	terms := slices.Clone(t.Args())
	for i, a := range terms {
		terms[i] = args[i].AsTerm(a.Sort())
	}
	return vm.ValueOf(t.With(terms...))
}
