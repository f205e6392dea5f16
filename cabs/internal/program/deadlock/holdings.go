package deadlock

import (
	"fmt"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// A thread keeps a short stack of records for each lock. When it parks or ends with one, or one falls off the stack,
// the lock is marked as abandoned. So a lock that blocks a thread is abandoned, or in the records of a thread that still counts.

// record says that a thread holds a lock, or the element of it at an index, if a condition is true.
type record struct{ valid, index *term.Term }

// noRecord returns the empty record for a lock's variable.
func noRecord(state *term.Term) record { return record{term.False, term.IndexInto(state, 0)} }

func recordOf(u use) record {
	if u.index == nil {
		return record{term.True, noRecord(u.state).index}
	}
	return record{term.True, u.index}
}

func either(cond *term.Term, a, b record) record {
	return record{term.Or(term.And(cond, a.valid), term.And(term.Not(cond), b.valid)), term.Ite(cond, a.index, b.index)}
}

// stack has the latest record first.
type stack []record

func (all stack) at(i int, state *term.Term) record {
	if i < len(all) {
		return all[i]
	}
	return noRecord(state)
}

// has returns the condition that a valid record has an index that is wanted.
func (all stack) has(wanted func(index *term.Term) *term.Term) *term.Term {
	some := term.False
	for _, r := range all {
		some = term.Or(some, term.And(r.valid, wanted(r.index)))
	}
	return some
}

func (all stack) hasAny() *term.Term {
	return all.has(func(*term.Term) *term.Term { return term.True })
}

func (all stack) with(u use) stack {
	pushed := slices.Insert(slices.Clone(all), 0, recordOf(u))
	for i := range pushed {
		pushed[i] = either(u.when, pushed[i], all.at(i, u.state))
	}
	return pushed
}

func (all stack) without(u use) (rest stack, found *term.Term) {
	found = term.False
	for i, r := range all {
		found = term.Or(found, term.And(u.when, r.valid, term.Eq(r.index, recordOf(u).index)))
		rest = append(rest, either(found, all.at(i+1, u.state), r))
	}
	return rest, found
}

func (k *lock) room(d depths) int {
	if k.single() {
		return int(min(d[k.rank], 1))
	}
	return int(d[k.rank])
}

// recordAssigns returns the assignments that put a record into a place of a lock's stack.
func (s *survey) recordAssigns(k *lock, place int, r record) []ir.Assign {
	assigns := []ir.Assign{set(s.recordFlag(k, place), r.valid)}
	if k.state.Sort().Array {
		assigns = append(assigns, ir.Assign{Var: s.recordIndex(k, place), Value: r.index})
	}
	return assigns
}

// recordPlace is a place in a lock's stack.
type recordPlace struct {
	lock  *lock
	place int
}

func (s *survey) recordFlag(k *lock, place int) *term.Term {
	return s.recordGhost("holds", recordPlace{k, place}, flag)
}

func (s *survey) recordIndex(k *lock, place int) *term.Term {
	return s.recordGhost("index", recordPlace{k, place}, noRecord(k.state).index.Sort())
}

func (s *survey) recordGhost(name string, at recordPlace, sort term.Sort) *term.Term {
	v := s.ghost(fmt.Sprintf("%s%d#%s", name, at.place+1, at.lock.state.Name()), ir.Local, sort)
	s.places[v] = at
	return v
}

// records returns a thread's stack for a lock before a node.
func (s *survey) records(n *ir.Node, k *lock) (all stack) {
	for place := range k.room(s.depths[n.ID]) {
		r := record{term.NonZero(s.recordFlag(k, place)), noRecord(k.state).index}
		if k.state.Sort().Array {
			r.index = s.recordIndex(k, place)
		}
		all = append(all, r)
	}
	return all
}

// keepRecords returns what a node that acquires or releases a lock does to its stack, and the condition that it loses track.
func (s *survey) keepRecords(n *ir.Node, k *lock, u use) (assigns []ir.Assign, lost *term.Term) {
	before := s.records(n, k)
	after, found := before.without(u)
	lost = term.False
	switch {
	case n.Does(ir.Acquires) && k.single():
		after = stack{{term.Or(u.when, before.hasAny()), noRecord(k.state).index}}
	case n.Does(ir.Acquires):
		after = before.with(u)
	case k.primitive == ir.RWLock: // its count of readers may wrap, and look like a writer
		lost = term.And(u.when, term.Not(found))
	}
	room := min(k.room(s.depthsAfter(n)), len(after))
	for place := range max(room, len(before)) {
		assigns = append(assigns, s.recordAssigns(k, place, after[:room].at(place, k.state))...)
	}
	return assigns, term.Or(lost, after[room:].hasAny())
}

// holds returns the condition that a thread has a record of a lock before a node.
func (s *survey) holds(n *ir.Node, k *lock) *term.Term {
	return s.unlessRefuted(n, s.records(n, k).hasAny())
}

// abandon returns the assignments by which a thread gives up all that it holds before a node.
func (s *survey) abandon(n *ir.Node) (assigns []ir.Assign) {
	for _, k := range s.heldAt(n) {
		if holds := s.holds(n, k); holds != term.False {
			assigns = append(assigns, raise(s.abandoned(k), holds))
		}
	}
	return assigns
}

// disinherit returns the assignments that clear a child's copy of the records at a Spawn.
func (s *survey) disinherit(spawn *ir.Node) (assigns []ir.Assign) {
	for _, k := range s.heldAt(spawn) {
		for place := range k.room(s.depths[spawn.ID]) {
			assigns = append(assigns, s.recordAssigns(k, place, noRecord(k.state))...)
		}
	}
	return assigns
}
