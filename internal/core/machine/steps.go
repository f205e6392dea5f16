package machine

import (
	"encoding/binary"
	"slices"

	"bboom/internal/core/template"
)

// Step is one step as the language counts them: a statement, or a thread's whole way through an atomic section.
type Step struct {
	Moves []Move
	// To is the state after the moves. If Fails, the last move fails and To is the state before it.
	To    *State
	Fails bool
}

// Prospect sums up the ways that a thread has from a state.
type Prospect struct {
	// Steps is whether one of them is a step that does not fail, and Fails whether one fails.
	Steps, Fails bool
	// Awaits has the awaits at which ways stop, and Held is whether one stops at an assumption or a constraint.
	Awaits []template.PC
	Held   bool
}

// Waits reports whether the thread can be part of a deadlock.
func (p Prospect) Waits() bool { return !p.Steps && !p.Held && len(p.Awaits) > 0 }

// Steps visits a thread's steps, with one shortest way to each state, until visit returns false.
// The prospect covers what was looked at until then. Visitors may keep the steps.
func (e *Enumerator) Steps(s *State, thread ThreadID, visit func(Step) bool) (prospect Prospect) {
	queue, seen, going := []*trail{{state: s}}, map[string]bool{}, true
	for ; len(queue) > 0 && going && s.CanRun(thread) && !e.Stop.Load(); queue = queue[1:] {
		from := queue[0]
		for branch, pc := range e.Branches(from.state.Threads[thread].PC) {
			failing := Move{Thread: thread, Way: Way{Branch: branch}}
			if going && e.Failure(from.state, failing).Violation != "" {
				prospect.Fails = true
				going = visit(Step{(&trail{from, failing, nil}).moves(), from.state, true})
			}
			passes := false
			going = going && e.branchSuccessors(from.state, thread, branch, pc, func(next *State, way Way) bool {
				passes = true
				key := next.key()
				if seen[key] {
					return true
				}
				seen[key] = true
				to := &trail{from, e.MoveBetween(from.state, next, thread, way), next.Clone()}
				if next.Atomic != Nobody {
					queue = append(queue, to)
					return true
				}
				prospect.Steps = true
				return visit(Step{to.moves(), to.state, false})
			})
			if going && !passes {
				e.noteStop(&prospect, from.state, thread, pc)
			}
		}
	}
	return prospect
}

// noteStop records why a statement has no successor. A way that can only fail is as if it were not there.
func (m Machine) noteStop(prospect *Prospect, s *State, thread ThreadID, pc template.PC) {
	switch stmt := &m.Stmts[pc]; {
	case stmt.Kind == template.Assert || stmt.Passable != nil && m.Eval(stmt.Passable, s, thread, Nobody) == Zero:
	case stmt.Kind != template.Await:
		prospect.Held = true
	case !slices.Contains(prospect.Awaits, pc):
		prospect.Awaits = append(prospect.Awaits, pc)
	}
}

// trail is a way into an atomic section, from its end.
type trail struct {
	before *trail
	move   Move
	state  *State
}

func (t *trail) moves() (moves []Move) {
	for ; t.before != nil; t = t.before {
		moves = append(moves, t.move)
	}
	slices.Reverse(moves)
	return moves
}

// key tells apart the states of one run.
func (s *State) key() string {
	key := binary.AppendVarint(nil, int64(s.Atomic))
	add := func(values []template.Value) {
		for _, value := range values {
			key = binary.AppendVarint(key, int64(value))
		}
	}
	add(s.Shared)
	for _, thread := range s.Threads {
		key = binary.AppendVarint(key, int64(thread.PC))
		add(thread.Locals)
	}
	return string(key)
}

// Prospect looks at a thread's ways until it finds a step that does not fail.
func (m Machine) Prospect(s *State, thread ThreadID) Prospect {
	e := &Enumerator{Machine: m, UpToSymmetry: true}
	return e.Steps(s, thread, func(step Step) bool { return step.Fails })
}

// Wait is a thread in a deadlock, with the awaits at which its ways stop.
type Wait struct {
	Thread ThreadID
	Awaits []template.PC
}

// Deadlock returns the threads that have not ended if the state is a deadlock, and otherwise nil.
func (m Machine) Deadlock(s *State) (waits []Wait) {
	restless, prospect := false, Prospect{}
	for id, thread := range s.Threads {
		if !thread.Live() {
			continue
		}
		if id == 0 || !thread.Equal(s.Threads[id-1]) { // equal threads have the same ways
			prospect = m.Prospect(s, ThreadID(id))
		}
		if s.Atomic != Nobody || !prospect.Waits() {
			return nil
		}
		waits, restless = append(waits, Wait{ThreadID(id), prospect.Awaits}), restless || !m.Stmts[thread.PC].MayRest
	}
	if !restless {
		return nil
	}
	return waits
}
