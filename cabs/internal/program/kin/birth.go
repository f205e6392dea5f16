package kin

import (
	"maps"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/cast"
	"bboom/cabs/internal/program/ir"
)

// birth is the start of the witness of a role, which may be any one of its threads.
type birth struct {
	parent *thread
	role   *cast.Role
	ghost  *term.Term // the key in the parent's states of the condition that the witness lives
	number *term.Term // the symbol for what a join calls the witness

	// The rest is known once the parent has come to the Spawn.
	at     *moment
	around []*loop
	values map[*term.Term]*term.Term // the parent's, not frozen
	named  *term.Term                // the condition that the thread which is started has the witness's number
	freeze func(*term.Term) *term.Term

	facts *facts // frozen, and known once the witness is executed
}

func (t *thread) newBirth(role *cast.Role) *birth {
	own := origin{role: role}
	return &birth{parent: t, role: role, ghost: t.newSymbol(unnamed(term.Bool), own), number: t.newSymbol(unnamed(term.Bits(term.IndexWidth)), own)}
}

func (t *thread) birthOf(role *cast.Role) *birth {
	if i := slices.IndexFunc(t.children, func(b *birth) bool { return b.role == role }); i >= 0 {
		return t.children[i]
	}
	return nil
}

// happen follows the Spawn. The witness is born in a round whose symbols equal their frozen copies.
func (b *birth) happen(spawn *ir.Node, s *state) {
	t := b.parent
	b.at, b.around, b.values, b.named = t.moments[spawn], t.around[spawn], maps.Clone(s.values), term.True
	b.freeze = term.Rewriter(func(symbol *term.Term) *term.Term {
		if nest := t.origins[symbol].nest; nest == nil || nest != t.nestOf(spawn) {
			return nil
		}
		return t.newSymbol(symbol, origin{role: b.role, thawed: symbol, allocator: t.origins[symbol].allocator})
	})
	if number := b.values[t.childNumber()]; number != nil && t.live.Before(spawn.Child, t.childNumber()) && t.endsWithMark(b.role) {
		b.named = term.Eq(b.number, number)
	}
	if t.birth != nil { // or a join might seem to be of the parent itself, and not wait
		b.named = term.And(b.named, term.Ne(b.number, t.birth.number))
	}
	born := b.named
	for _, l := range b.around {
		for _, c := range l.carried {
			if c.symbol.Sort() != term.Bool && !c.symbol.Sort().Array {
				born = term.And(born, term.Eq(c.symbol, b.freeze(c.symbol)))
			}
		}
	}
	s.values[b.ghost] = term.Or(s.values[b.ghost], born)
}

// survives returns the condition that the witness lives once its parent has joined a thread.
func (b *birth) survives(s *state, joined *term.Term) *term.Term {
	return term.And(s.values[b.ghost], term.Ne(joined, b.number))
}

// inherited returns the state in which the witness starts.
func (b *birth) inherited() *state {
	b.prove()
	s := &state{values: map[*term.Term]*term.Term{}, facts: b.facts}
	for _, v := range b.parent.Vars {
		if value := b.values[v.Term]; value != nil {
			s.values[v.Term] = b.freeze(value)
		}
	}
	return s
}

// prove settles the claims about the witness. They may rest on what was known in its round, but not on themselves.
func (b *birth) prove() {
	t := b.parent
	for _, f := range b.at.facts.since(nil) {
		b.facts = b.facts.with(b.freeze(t.unfolded(f, func(l *loop) bool { return t.origins[l.mark].nest == t.nestOf(b.role.Creators[0].Node) })))
	}
	b.facts = b.facts.with(b.freeze(b.named))
	t.proveWitness(b)
}

func (b *birth) livesAt(m *moment) *term.Term { return m.lives[b] }

// absentAt reports whether the witness is unborn or joined whenever its parent is at a node.
func (b *birth) absentAt(m *moment) bool {
	t := b.parent
	return b.livesAt(m) == term.False || t.oracle.Refutes([]*term.Term{b.livesAt(m)}, t.known(b.facts, nil), t.known(m.facts, b, b.livesAt(m)))
}

// joined returns the number of the thread whose end a node waits for, or nil.
func (a *Analysis) joined(n *ir.Node) *term.Term {
	if n.Kind != ir.Step {
		return nil
	}
	for _, c := range term.Conjuncts(n.Cond) {
		if atom, holds := term.Literal(c); !holds && atom.Op() == term.OpEq {
			if cell := atom.Arg(0); cell.Op() == term.OpSelect && a.Var(cell.Arg(0)).MarksEnded && c == term.NonZero(cell) {
				return cell.Arg(1)
			}
		}
	}
	return nil
}

func (a *Analysis) childNumber() *term.Term {
	if i := slices.IndexFunc(a.Vars, func(v *ir.Var) bool { return v.NamesChild }); i >= 0 {
		return a.Vars[i].Term
	}
	return nil
}

// endsWithMark reports whether the threads of a role make no access and assert nothing once a join can see that they have ended.
func (a *Analysis) endsWithMark(role *cast.Role) bool {
	marking := slices.DeleteFunc(slices.Clone(role.Nodes), func(n *ir.Node) bool {
		return !slices.ContainsFunc(n.Assigns, func(assign ir.Assign) bool { return a.Var(assign.Var).MarksEnded })
	})
	later := a.Ahead(marking...)
	return !slices.ContainsFunc(role.Nodes, func(n *ir.Node) bool { return later[n.ID] && (len(n.Accesses) > 0 || n.Kind == ir.Assert) })
}
