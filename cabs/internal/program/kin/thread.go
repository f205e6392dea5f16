package kin

import (
	"maps"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/cast"
	"bboom/cabs/internal/program/ir"
)

// thread is the symbolic execution of a role.
type thread struct {
	*Analysis
	shape
	role     *cast.Role
	birth    *birth   // nil unless just one point starts the role
	children []*birth // of the roles that only this one starts, at one node each
	// moments has the nodes that make accesses or start threads, unless it is plain that no thread comes there.
	moments map[*ir.Node]*moment
	duties  []duty                  // of the assertions that it may come to
	changes map[*term.Term][]change // to the shared variables that only this thread writes
}

// moment is what a thread knows before a node.
type moment struct {
	facts    *facts
	lives    map[*birth]*term.Term
	accesses []ir.Access
}

// change is an assignment, with the condition that it writes the cell at elementOf its variable.
type change struct {
	at     *moment
	writes *term.Term
}

// elementOf returns the variable that stands for any index of an array.
func elementOf(array *term.Term) *term.Term {
	return term.Var(anyElement, term.Bits(array.Sort().IndexWidth()), false)
}

const anyElement = "element#"

// thread returns the execution of a role, or nil if there can be none.
func (a *Analysis) thread(role *cast.Role) *thread {
	if t, tried := a.threads[role]; tried {
		return t
	}
	a.threads[role] = nil
	shape, reducible := shapeOf(role.Entry)
	if !reducible {
		return nil
	}
	t := &thread{Analysis: a, shape: shape, role: role, moments: map[*ir.Node]*moment{}, changes: map[*term.Term][]change{}}
	for _, n := range role.Nodes {
		if child := a.Started(n); child != nil && len(child.Creators) == 1 {
			t.children = append(t.children, t.newBirth(child))
		}
	}
	if !t.execute(t.start()) {
		return nil
	}
	t.proveCounters()
	a.threads[role] = t
	return t
}

// parent returns the thread that starts this one, or nil if that is not known.
func (t *thread) parent() *thread {
	if t.birth == nil {
		return nil
	}
	return t.birth.parent
}

// start returns nil if the role is never started.
func (t *thread) start() *state {
	s := &state{values: map[*term.Term]*term.Term{}}
	switch creators := t.role.Creators; {
	case len(creators) == 0:
		for _, v := range t.Vars {
			if v.Class != ir.Input {
				s.values[v.Term] = v.Init
			}
		}
	case len(creators) == 1 && t.thread(creators[0].Role) != nil:
		t.birth = t.thread(creators[0].Role).birthOf(t.role)
		if t.birth.at == nil {
			return nil
		}
		s = t.birth.inherited()
	}
	for _, b := range t.children {
		s.values[b.ghost] = term.False
	}
	return s
}

// execute returns false if it is stopped.
func (t *thread) execute(start *state) bool {
	waiting := map[*ir.Node]*state{t.role.Entry: start}
	for _, n := range t.order {
		s := waiting[n]
		if s == nil {
			continue
		}
		if t.oracle.Spent() {
			return false
		}
		delete(waiting, n)
		if l := t.heads[n]; l != nil {
			t.enter(l, n, s)
		}
		if !t.run(n, s) {
			continue
		}
		for i, next := range n.Next {
			own := s
			if i+1 < len(n.Next) {
				own = s.clone()
			}
			switch l := t.heads[next]; {
			case l != nil && l.entry != nil:
				t.complete(own, l, n)
				l.backs = append(l.backs, own)
			case waiting[next] != nil:
				t.dropDead(waiting[next], next)
				waiting[next].merge(own, func() *term.Term { return t.symbolAt(next, unnamed(term.Bool)) })
			default:
				waiting[next] = own
			}
		}
	}
	return true
}

func (t *thread) symbolAt(n *ir.Node, like *term.Term) *term.Term {
	return t.newSymbol(like, origin{role: t.role, nest: t.nestOf(n)})
}

func (t *thread) dropDead(s *state, n *ir.Node) {
	maps.DeleteFunc(s.values, func(v, _ *term.Term) bool {
		return t.Var(v) != nil && t.Var(v).Class == ir.Local && !t.live.Before(n, v)
	})
}

// enter turns the state before a loop into the one before any of its rounds.
func (t *thread) enter(l *loop, head *ir.Node, s *state) {
	t.dropDead(s, head)
	l.entry, l.mark = s.clone(), t.symbolAt(head, unnamed(term.Bool))
	t.loops[l.mark], s.facts = l, s.facts.with(l.mark)
	carry := func(v *term.Term) {
		if s.values[v] != nil && l.symbolOf(v) == nil {
			s.values[v] = t.symbolAt(head, v)
			l.carried = append(l.carried, carried{v, s.values[v]})
		}
	}
	for _, n := range l.body {
		for _, a := range n.Assigns {
			if t.follows(n, a.Var) {
				carry(a.Var)
			}
		}
		for _, b := range t.children {
			if b.role == t.Started(n) || t.joined(n) != nil && s.values[b.ghost] != term.False {
				carry(b.ghost)
			}
		}
	}
}

// complete gives each of the loop's variables a value in a state that goes back to the head.
func (t *thread) complete(s *state, l *loop, latch *ir.Node) {
	for _, c := range l.carried {
		if s.values[c.variable] == nil {
			s.values[c.variable] = t.symbolAt(latch, c.variable)
		}
	}
}

// follows reports whether no other thread can change a variable, at a node.
func (t *thread) follows(n *ir.Node, v *term.Term) bool {
	writers := t.Writers[v]
	return len(writers) == 0 || !t.Crowded[n.ID] || t.role.Single && slices.Equal(writers, []*cast.Role{t.role})
}

// run takes a state past a node, and reports whether a thread may get past.
func (t *thread) run(n *ir.Node, s *state) bool {
	value := t.evaluator(n, s)
	if len(n.Accesses) > 0 || n.Kind == ir.Spawn {
		t.moments[n] = t.momentOf(s)
		for _, a := range n.Accesses {
			t.moments[n].accesses = append(t.moments[n].accesses, a.Rewritten(value))
		}
	}
	if b := t.birthOf(t.Started(n)); b != nil {
		b.happen(n, s)
	}
	if n.Cond != nil { // of an Assert too: if that fails, the program is unsafe anyway
		cond := value(n.Cond)
		if n.Kind == ir.Assert {
			t.duties = append(t.duties, duty{cond, s.facts})
		}
		if cond == term.False {
			return false
		}
		if n.Violation != ir.Bounds && n.Violation != ir.Pointers { // these are many, and only repeat when an access is made
			s.facts = s.facts.with(cond)
		}
	}
	after := map[*term.Term]*term.Term{}
	for _, a := range n.Assigns {
		if t.follows(n, a.Var) {
			after[a.Var] = t.assigned(n, s, a, value)
		}
	}
	if number := t.joined(n); number != nil {
		for _, b := range t.children {
			after[b.ghost] = b.survives(s, value(number))
		}
	}
	for v, value := range after {
		s.values[v] = value
		if value == nil {
			delete(s.values, v)
		}
	}
	return true
}

// assigned returns the new value of a variable, or nil if it cannot matter.
func (t *thread) assigned(n *ir.Node, s *state, a ir.Assign, value func(*term.Term) *term.Term) *term.Term {
	if !t.live.After(n, a.Var) {
		return nil
	}
	if len(t.Writers[a.Var]) > 0 && t.Crowded[n.ID] {
		t.changes[a.Var] = append(t.changes[a.Var], change{t.momentOf(s), value(writesElement(a.Var, a.Value))})
	}
	if a.Var == n.Allocates && a.Value.Op() == term.OpVar && !t.follows(n, a.Value) {
		from := t.origins[value(a.Value)]
		from.allocator = t.role
		t.origins[value(a.Value)] = from
	}
	if result := value(a.Value); result.Size() <= maxTermSize {
		return result
	}
	return t.symbolAt(n, a.Var)
}

func writesElement(variable, value *term.Term) *term.Term {
	var writes func(*term.Term) *term.Term
	writes = term.Rewriter(func(value *term.Term) *term.Term {
		switch {
		case value == variable:
			return term.False
		case value.Op() == term.OpStore:
			return term.Or(term.Eq(value.Arg(1), elementOf(variable)), writes(value.Arg(0)))
		case value.Op() == term.OpIte:
			return term.Ite(value.Arg(0), writes(value.Arg(1)), writes(value.Arg(2)))
		}
		return term.True
	})
	return writes(value)
}

func (t *thread) momentOf(s *state) *moment {
	m := &moment{facts: s.facts, lives: map[*birth]*term.Term{}}
	for _, b := range t.children {
		m.lives[b] = s.values[b.ghost]
	}
	return m
}
