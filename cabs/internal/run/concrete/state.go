// Package concrete runs a thread template on real values. It shares nothing
// with the abstraction, so it can confirm a failure and judge a verdict.
package concrete

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// Inputs are the values of the inputs that a node reads. A missing one is zero.
type Inputs = map[*term.Term]term.Value

const nobody = -1

// state is the whole machine. Its slices are copied before they are changed.
type state struct {
	shared  []term.Value
	threads []thread
	owner   int // the thread within an atomic section, or nobody
}

type thread struct {
	at     *ir.Node // nil once the thread has ended
	locals []term.Value
}

// machine gives meaning to the nodes of a program.
type machine struct {
	*ir.Program
	slots map[*term.Term]int // among the variables of one class
}

func newMachine(p *ir.Program) machine {
	m := machine{p, map[*term.Term]int{}}
	count := map[ir.Class]int{}
	for _, v := range p.Vars {
		m.slots[v.Term] = count[v.Class]
		count[v.Class]++
	}
	return m
}

func (m machine) initial(threads int) state {
	values := map[ir.Class][]term.Value{}
	for _, v := range m.Vars {
		if v.Class != ir.Input {
			values[v.Class] = append(values[v.Class], term.Eval(v.Init, nil))
		}
	}
	first := []thread{{m.Entry, values[ir.Local]}}
	return state{shared: values[ir.Shared], threads: slices.Repeat(first, threads), owner: nobody}
}

func (m machine) eval(s state, id int, inputs Inputs, t *term.Term) term.Value {
	return term.Eval(t, func(v *term.Term) term.Value {
		switch m.Var(v).Class {
		case ir.Shared:
			return s.shared[m.slots[v]]
		case ir.Local:
			return s.threads[id].locals[m.slots[v]]
		}
		value := inputs[v]
		value.Bits &= term.Mask(max(1, v.Width()))
		return value
	})
}

// holds evaluates the condition of a thread's next node; one without any holds.
func (m machine) holds(s state, id int, inputs Inputs) bool {
	cond := s.threads[id].at.Cond
	return cond == nil || m.eval(s, id, inputs, cond).Bits == 1
}

func (s state) mayRun(id int) bool {
	return s.threads[id].at != nil && (s.owner == nobody || s.owner == id)
}

// run returns the state after a thread's next node, whose condition holds and
// which is no Branch. A Spawn starts its child only if there is room.
func (m machine) run(s state, id int, inputs Inputs, room bool) state {
	next, n := s, s.threads[id].at
	next.threads = slices.Clone(s.threads)
	self := &next.threads[id]
	self.at = nil
	if n.Kind != ir.End {
		self.at = n.Next[0]
	}
	switch n.Kind {
	case ir.AtomicBegin:
		next.owner = id
	case ir.AtomicEnd:
		next.owner = nobody
	case ir.Spawn:
		if room {
			next.threads = append(next.threads, thread{n.Child, self.locals})
		}
	}
	for _, a := range n.Assigns {
		values := &self.locals
		if m.Var(a.Var).Class == ir.Shared {
			values = &next.shared
		}
		*values = slices.Clone(*values)
		(*values)[m.slots[a.Var]] = m.eval(s, id, inputs, a.Value)
	}
	return next
}

func (s state) moved(id int, to *ir.Node) state {
	s.threads = slices.Clone(s.threads)
	s.threads[id].at = to
	return s
}
