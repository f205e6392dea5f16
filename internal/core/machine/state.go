// Package machine is the plain reading of the semantics: eval and exec on concrete states of the unreduced program.
// The explicit engine searches with it, and every trace is replayed on it. It knows nothing of BDDs or reductions.
package machine

import (
	"slices"

	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

// ThreadID indexes State.Threads.
type ThreadID int

// Nobody is no thread.
const Nobody ThreadID = -1

// Thread is one thread's part of a state.
type Thread struct {
	PC template.PC
	// Locals follows Template.Locals.
	Locals []bool
}

// Live reports whether the thread has yet to stop.
func (t Thread) Live() bool { return t.PC != template.End }

// State is a state of the whole program.
type State struct {
	Shared []bool
	// Threads has every thread ever started, in order of creation.
	Threads []Thread
	// Atomic is the thread inside an atomic section, or Nobody.
	Atomic ThreadID
}

// Cell is one copy of a variable. A shared variable belongs to Nobody.
type Cell struct {
	Thread ThreadID
	Var    template.Var
}

// at returns the copy of v that a thread sees.
func (s *State) at(thread ThreadID, v template.Var) *bool {
	if int(v) < len(s.Shared) {
		return &s.Shared[v]
	}
	return &s.Threads[thread].Locals[int(v)-len(s.Shared)]
}

func (s *State) cell(thread ThreadID, v template.Var) Cell {
	if int(v) < len(s.Shared) {
		thread = Nobody
	}
	return Cell{thread, v}
}

// Value returns the value of a cell.
func (s *State) Value(c Cell) bool { return *s.at(c.Thread, c.Var) }

// Clone returns an independent copy.
func (s *State) Clone() *State {
	clone := &State{}
	clone.copyFrom(s)
	return clone
}

// copyFrom reuses the memory of s.
func (s *State) copyFrom(other *State) {
	s.Shared, s.Atomic = append(s.Shared[:0], other.Shared...), other.Atomic
	s.Threads = s.Threads[:0]
	for _, thread := range other.Threads {
		s.addThread(thread.PC, thread.Locals)
	}
}

func (s *State) addThread(pc template.PC, locals []bool) {
	s.Threads = slices.Grow(s.Threads, 1)[:len(s.Threads)+1]
	added := &s.Threads[len(s.Threads)-1]
	added.PC, added.Locals = pc, append(added.Locals[:0], locals...)
}

// CanRun reports whether a thread is live and not shut out by another's atomic section.
func (s *State) CanRun(thread ThreadID) bool {
	return s.Threads[thread].Live() && (s.Atomic == Nobody || s.Atomic == thread)
}

// nextPassive returns the first live thread after the given one that is not the active one, or Nobody.
func (s *State) nextPassive(after, active ThreadID) ThreadID {
	for j := after + 1; int(j) < len(s.Threads); j++ {
		if j != active && s.Threads[j].Live() {
			return j
		}
	}
	return Nobody
}

// Machine is a program with a thread count.
type Machine struct {
	*template.Template
	// Threads is how many threads start or, if OneStarts, the bound.
	Threads report.Threads
}

// Choices settles stars. A cell gets the listed value if it can; otherwise, and if not listed, it changes only if it must.
type Choices map[Cell]bool

func (c Choices) pick(cell Cell, possible Values, current bool) bool {
	wanted, listed := c[cell]
	if !listed {
		wanted = current
	}
	return wanted == possible.Has(wanted)
}

// Start returns the initial state that the choices select.
func (m Machine) Start(choices Choices) *State {
	s := &State{Shared: make([]bool, m.NumShared), Atomic: Nobody}
	locals := make([]bool, len(m.Locals()))
	for range m.initialThreads() {
		s.addThread(m.Entry, locals)
	}
	for _, cell := range m.Cells(s) {
		*s.at(cell.Thread, cell.Var) = choices.pick(cell, literal(m.Vars[cell.Var].Init), false)
	}
	return s
}

func (m Machine) initialThreads() report.Threads {
	if m.OneStarts {
		return 1
	}
	return m.Threads
}

// Cells lists the shared variables, then the locals of each thread.
func (m Machine) Cells(s *State) (cells []Cell) {
	for v := range m.NumShared {
		cells = append(cells, Cell{Nobody, template.Var(v)})
	}
	for thread := range s.Threads {
		for v := m.NumShared; v < len(m.Vars); v++ {
			cells = append(cells, Cell{ThreadID(thread), template.Var(v)})
		}
	}
	return cells
}

// Stmt returns the statement at which a live thread stands.
func (m Machine) Stmt(s *State, thread ThreadID) *template.Stmt {
	return &m.Stmts[s.Threads[thread].PC]
}
