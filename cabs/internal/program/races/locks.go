package races

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/cast"
	"bboom/cabs/internal/program/ir"
)

// lock is a shared variable, or an array of them, that may serve as one.
//
// A thread takes it by changing it from 0. It then stays nonzero, so that nobody else can, provided that only the
// holder ever writes what may be 0. Readers share it by counting themselves, which they do only below all ones;
// if there are readers, that must be the only value with which it is taken alone.
type lock struct {
	variable  *term.Term
	semaphore bool // then the rules of semaphores.go apply instead
	// What some write does: it may free the lock under its holder; it adds a reader; it leaves a value that lets readers in.
	misused, shared, admitsReaders bool
}

func (l *lock) excludes() bool { return !l.misused && (!l.shared || !l.admitsReaders) }

// holding is a lock that a thread has.
type holding struct {
	*lock
	index   *term.Term // nil unless the lock is an array
	reading bool
	// again says that the thread has it already. No run gets that far if the lock excludes.
	again bool
}

func (h holding) state() *term.Term {
	if h.index == nil {
		return h.variable
	}
	return term.Select(h.variable, h.index)
}

// likelyLocks returns the shared variables that some atomic section or guarded step sets to a constant other than 0, or counts down.
func likelyLocks(c *cast.Cast) map[*term.Term]*lock {
	locks := map[*term.Term]*lock{}
	for _, n := range c.Nodes {
		for _, a := range n.Assigns {
			switch {
			case c.Var(a.Var).Class != ir.Shared || !c.Crowded[n.ID] || !c.Atomic[n.ID] && n.Cond == term.True:
			case maySet(a.Value):
				locks[a.Var] = &lock{variable: a.Var}
			case mayTakeUnit(a.Value) && locks[a.Var] == nil:
				locks[a.Var] = &lock{variable: a.Var, semaphore: true}
			}
		}
	}
	return locks
}

func maySet(value *term.Term) bool {
	return anyWritten(value, func(t *term.Term) bool { return t.IsConst() && t.Uint() != 0 })
}

// anyWritten reports whether one of the scalars that an assignment may write is as wanted.
func anyWritten(value *term.Term, wanted func(*term.Term) bool) bool {
	switch value.Op() {
	case term.OpIte:
		return anyWritten(value.Arg(1), wanted) || anyWritten(value.Arg(2), wanted)
	case term.OpStore:
		return anyWritten(value.Arg(2), wanted)
	}
	return wanted(value)
}

// target returns the part of the lock that an assignment changes, and its new value; or nil if it may be several.
func (l *lock) target(value *term.Term) (holding, *term.Term) {
	switch {
	case !value.Sort().Array:
		return holding{lock: l}, value
	case value.Op() == term.OpStore && value.Arg(0) == l.variable:
		return holding{lock: l, index: value.Arg(1)}, value.Arg(2)
	}
	return holding{}, nil
}

// written follows an assignment to the lock, which is crowded unless no other thread can reach that.
func (l *lock) written(k *knowledge, assigned *term.Term, crowded bool) {
	if l.semaphore {
		if crowded {
			l.counted(k, assigned)
		}
		return
	}
	alone, value := l.target(assigned)
	if value == nil {
		l.misused = l.misused || crowded
		k.held = slices.DeleteFunc(k.held, func(h holding) bool { return h.lock == l })
		return
	}
	reader := holding{lock: l, index: alone.index, reading: true}
	state, one, full := alone.state(), term.Const(value.Width(), 1), term.Const(value.Width(), ^uint64(0))
	holds := func(cond *term.Term) bool { return k.simplify(cond) == term.True }
	free := holds(term.Not(term.NonZero(state)))
	switch {
	case value == term.Add(state, one) && holds(term.Ne(state, full)) && holds(term.Ne(value, full)):
		l.shared = true
		k.take(reader)
	case holds(term.NonZero(value)):
		l.admitsReaders = l.admitsReaders || value != full || !free
		if free {
			alone.again = slices.Contains(k.held, alone)
			k.take(alone)
		}
	case k.release(alone), free:
	case term.Substitute(value, map[*term.Term]*term.Term{term.Eq(state, full): term.False}) == term.Sub(state, one) && k.release(reader):
	default:
		l.misused = l.misused || crowded
		k.held = slices.DeleteFunc(k.held, func(h holding) bool { return h.lock == l })
	}
}

func (k *knowledge) take(h holding) {
	if !slices.Contains(k.held, h) {
		k.held = append(k.held, h)
	}
}

func (k *knowledge) release(h holding) (held bool) {
	i := slices.Index(k.held, holding{h.lock, h.index, h.reading, true})
	if i < 0 {
		i = slices.Index(k.held, h)
	}
	if i >= 0 {
		k.held = slices.Delete(k.held, i, i+1)
	}
	return i >= 0
}

// split divides what is known until it is clear which lock a node uses, and whether a test-and-set finds it free.
func (s *survey) split(n *ir.Node, k *knowledge) []*knowledge {
	parts := []*knowledge{k}
	for i := 0; i < len(parts) && len(parts) < maxStates; {
		k := parts[i]
		doubt := s.doubt(n, k)
		if doubt == nil || doubt.Size() > maxTermSize {
			i++
			continue
		}
		if truth := k.settles(doubt); truth != nil {
			k.learn(doubt, truth == term.True)
			continue
		}
		other := k.clone()
		k.learn(doubt, true)
		other.learn(doubt, false)
		k.cases, other.cases = append(k.cases, doubt), append(other.cases, term.Not(doubt))
		parts = append(parts, other)
	}
	return parts
}

// doubt returns an atom on which it depends what a node does to a lock or its name, or nil.
func (s *survey) doubt(n *ir.Node, k *knowledge) *term.Term {
	isLock := s.mentions(func(v *term.Term) bool { return s.locks[v] != nil })
	hasInput := s.mentions(s.isInput)
	for _, a := range n.Assigns {
		l := s.locks[a.Var]
		if l == nil && s.namings[a.Var] != choosing && (!s.Atomic[n.ID] || !isLock(a.Value)) {
			continue
		}
		var atoms []*term.Term
		switch value := k.simplify(a.Value); {
		case s.namings[a.Var] == choosing && !isLock(a.Value):
			if _, open := s.chosen(k, a.Value); open != nil {
				atoms = term.Atoms(open)
			}
		case value.Op() == term.OpIte && !isLock(value.Arg(0)):
			atoms = term.Atoms(value.Arg(0))
		case l != nil && s.Atomic[n.ID]:
			if h, set := l.target(value); set != nil && maySet(set) {
				atoms = term.Atoms(k.simplify(term.NonZero(h.state())))
			}
		}
		for _, atom := range atoms {
			if k.facts[atom] == nil && !hasInput(atom) {
				return atom
			}
		}
	}
	return nil
}
