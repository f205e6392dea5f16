package oracle

import (
	"encoding/binary"
	"slices"
)

// world is what all states of a program have in common.
type world struct {
	*Program
	// named has true, false, the constants and the members of enums.
	named        map[string]value
	sharedLayout layout
	// bound is the most threads that start_thread can make.
	bound int
}

func newWorld(p *Program) *world {
	w := &world{Program: p, named: map[string]value{"false": 0, "true": 1}, sharedLayout: layOut(p.shared)}
	for _, c := range p.constants {
		w.named[c.name] = w.constant(c.value, nil)
	}
	for _, enum := range p.enums {
		for i, member := range enum.members {
			w.named[member] = value(i)
		}
	}
	return w
}

func (w *world) constant(e *expr, s *scope) value {
	return view{attempt: &attempt{world: w}, scope: s}.eval(e)
}

// layout says where each variable's first cell is.
type layout map[string]slot

type slot struct {
	*variable
	offset value
}

func layOut(variables []*variable) layout {
	slots, offset := layout{}, value(0)
	for _, v := range variables {
		slots[v.name] = slot{v, offset}
		offset += v.cells()
	}
	return slots
}

// role is what a thread keeps all its life.
type role struct {
	control
	body      *block
	variables []*variable
	layout    layout
}

func (w *world) role(p *process, self *scope) *role {
	variables := slices.Concat(w.locals, p.locals)
	return &role{control{w, map[frame]*place{}, self}, p.body, variables, layOut(variables)}
}

// threadID indexes state.threads.
type threadID int

// nobody owns the shared variables.
const nobody threadID = -1

type thread struct {
	role   *role
	place  *place
	locals []value
}

func (t thread) live() bool { return t.place != nil }

func (t thread) hasAll(locals []string) bool {
	return !slices.ContainsFunc(locals, func(local string) bool { return t.role.layout[local].variable == nil })
}

type state struct {
	shared  []value
	threads []thread
	// begun is whether the running thread is between atomic_begin and atomic_end.
	begun bool
}

// cell is one copy of a variable, or of an array's element.
type cell struct {
	owner  threadID
	offset value
}

func (s *state) cell(c cell) *value {
	if c.owner == nobody {
		return &s.shared[c.offset]
	}
	return &s.threads[c.owner].locals[c.offset]
}

func (s *state) clone() *state {
	copied := &state{slices.Clone(s.shared), slices.Clone(s.threads), s.begun}
	for i := range copied.threads {
		copied.threads[i].locals = slices.Clone(s.threads[i].locals)
	}
	return copied
}

// stateKey tells apart the states of one division.
type stateKey string

func (s *state) key() stateKey {
	key := make([]byte, 0, 64)
	add := func(values ...value) {
		for _, v := range values {
			key = binary.AppendVarint(key, int64(v))
		}
	}
	add(truth(s.begun))
	add(s.shared...)
	for _, t := range s.threads {
		if t.live() {
			add(value(t.place.serial))
		} else {
			add(0)
		}
		add(t.locals...)
	}
	return stateKey(key)
}

// initialStates visits each state in which threads with the given roles can start.
func (w *world) initialStates(cast []*role, visit func(*state) bool) {
	for a := range w.attempts() {
		s := &state{shared: view{attempt: a}.initialValues(w.shared)}
		for _, r := range cast {
			locals := view{attempt: a, scope: r.outermost}.initialValues(r.variables)
			s.threads = append(s.threads, thread{r, r.enter(nil, r.body), locals})
		}
		if !visit(s) {
			return
		}
	}
}

func (v view) initialValues(variables []*variable) (values []value) {
	for _, declared := range variables {
		for i := range int(declared.cells()) {
			values = append(values, v.stored(declared.initial[i%len(declared.initial)], declared.dataType))
		}
	}
	return values
}
