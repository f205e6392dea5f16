// Package machine is the plain reading of the semantics: eval and exec on concrete states of the unreduced program.
// The explicit engine searches with it, and every trace is replayed on it. It knows nothing of BDDs or reductions.
package machine

import (
	"cmp"
	"fmt"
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
	PC   template.PC
	Role template.RoleID
	// Locals follows Template.Locals.
	Locals []template.Value
}

// Live reports whether the thread has yet to stop.
func (t Thread) Live() bool { return t.PC != template.End }

// Equal reports whether two threads are in the same local state.
func (t Thread) Equal(other Thread) bool {
	return t.PC == other.PC && t.Role == other.Role && slices.Equal(t.Locals, other.Locals)
}

// State is a state of the whole program.
type State struct {
	Shared []template.Value
	// Threads has every thread ever started, in order of creation. Processes start in the order of their roles.
	Threads []Thread
	// Atomic is the thread inside an atomic section, or Nobody.
	Atomic ThreadID
}

// Cell is one copy of a variable. A shared variable belongs to Nobody.
type Cell struct {
	Thread ThreadID
	Var    template.Var
}

// Compare orders cells as [Machine.Cells] does.
func (c Cell) Compare(other Cell) int {
	return cmp.Or(cmp.Compare(c.Thread, other.Thread), cmp.Compare(c.Var, other.Var))
}

// at returns the copy of v that a thread sees.
func (s *State) at(thread ThreadID, v template.Var) *template.Value {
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
func (s *State) Value(c Cell) template.Value { return *s.at(c.Thread, c.Var) }

// Equal reports whether two states are the same.
func (s *State) Equal(other *State) bool {
	return s.Atomic == other.Atomic && slices.Equal(s.Shared, other.Shared) && slices.EqualFunc(s.Threads, other.Threads, Thread.Equal)
}

// Clone returns an independent copy.
func (s *State) Clone() *State {
	clone := &State{}
	clone.CopyFrom(s)
	return clone
}

// CopyFrom makes s equal to other, and reuses its memory.
func (s *State) CopyFrom(other *State) {
	s.Shared, s.Atomic = append(s.Shared[:0], other.Shared...), other.Atomic
	s.Threads = s.Threads[:0]
	for _, thread := range other.Threads {
		s.addThread(thread)
	}
}

func (s *State) addThread(like Thread) {
	s.Threads = slices.Grow(s.Threads, 1)[:len(s.Threads)+1]
	added := &s.Threads[len(s.Threads)-1]
	added.PC, added.Role, added.Locals = like.PC, like.Role, append(added.Locals[:0], like.Locals...)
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
	// Threads is how many threads start, as -n counts them, or the bound if OneStarts.
	Threads report.Threads
	// Division says how many of them each role has at the start. If nil, they are shared evenly.
	Division template.Division
}

// Choices settles stars. A cell gets the listed value if it can; otherwise, and if not listed, it changes only if it must.
type Choices map[Cell]template.Value

// with may change c, which may be nil.
func (c Choices) with(cell Cell, value template.Value) Choices {
	if c == nil {
		c = Choices{}
	}
	c[cell] = value
	return c
}

func (c Choices) pick(cell Cell, possible Possible, current template.Value) template.Value {
	if possible.Single() {
		return possible[0].Min
	}
	if wanted, listed := c[cell]; listed && possible.Has(wanted) {
		return wanted
	}
	if possible.Has(current) {
		return current
	}
	return possible[0].Min
}

// Start returns the initial state that the choices select.
func (m Machine) Start(choices Choices) *State {
	s := &State{Shared: make([]template.Value, m.NumShared), Atomic: Nobody}
	var locals []template.Value
	for _, variable := range m.Locals() {
		locals = append(locals, variable.Type.Min)
	}
	roles := m.Cast()
	for role, copies := range m.starters() {
		for range copies {
			s.addThread(Thread{roles[role].Entry, template.RoleID(role), locals})
		}
	}
	for _, cell := range m.Cells(s) {
		*s.at(cell.Thread, cell.Var) = choices.pick(cell, Possible{m.InitialValues(s, cell)}, 0)
	}
	return s
}

func (m Machine) starters() template.Division {
	switch {
	case m.OneStarts:
		return template.Division{1}
	case m.Division == nil:
		return m.EvenDivision(m.Threads)
	}
	return m.Division
}

// InitialValues returns those with which a cell of a state could have started.
func (m Machine) InitialValues(s *State, cell Cell) template.Range {
	if cell.Thread == Nobody {
		return m.Vars[cell.Var].Init
	}
	return m.InitOf(s.Threads[cell.Thread].Role, cell.Var)
}

// Cells lists the shared variables, then the locals that each thread has.
func (m Machine) Cells(s *State) (cells []Cell) {
	for v := range m.NumShared {
		cells = append(cells, Cell{Nobody, template.Var(v)})
	}
	for thread := range ThreadID(len(s.Threads)) {
		cells = m.AppendLocals(cells, s, thread)
	}
	return cells
}

// AppendLocals appends the cells that one thread has.
func (m Machine) AppendLocals(cells []Cell, s *State, thread ThreadID) []Cell {
	for v := template.Var(m.NumShared); int(v) < len(m.Vars); v++ {
		if m.Owns(s.Threads[thread].Role, v) {
			cells = append(cells, Cell{thread, v})
		}
	}
	return cells
}

// Stmt returns the statement at which a live thread stands.
func (m Machine) Stmt(s *State, thread ThreadID) *template.Stmt {
	return &m.Stmts[s.Threads[thread].PC]
}

// Name returns a thread's name, such as "philosopher[2]", or "" in a file without processes.
func (m Machine) Name(s *State, thread ThreadID) string {
	if m.Roles == nil {
		return ""
	}
	role := &m.Roles[s.Threads[thread].Role]
	if !role.Indexed {
		return role.Name
	}
	first, _ := slices.BinarySearchFunc(s.Threads, role.Process, func(t Thread, p template.ProcessID) int {
		return int(m.ProcessOf(t.Role) - p)
	})
	return fmt.Sprintf("%s[%d]", role.Name, int(thread)-first)
}
