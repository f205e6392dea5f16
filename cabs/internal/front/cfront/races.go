package cfront

import (
	"slices"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// For --check races, each node says which accesses to shared memory it makes. Package races turns those into assertions.

// mayRace reports whether accesses to an object are recorded.
func (l *lowerer) mayRace(o *alias.Object) bool {
	return l.options.Checks.Races && !l.pure && o.Shared() && !o.ReadOnly
}

func (l *lowerer) mayRaceOnAny(targets alias.Set) bool {
	return slices.ContainsFunc(targets.Targets(), func(t alias.Target) bool { return l.mayRace(t.Object) })
}

// mayRaceWhenNew reports whether accesses to the blocks of an object are recorded, and may be dropped while those are new.
func (l *lowerer) mayRaceWhenNew(o *alias.Object) bool { return l.mayRace(o) && o.Many() }

// accessesOf describes the access to a place. What the thread library does to a lock is none.
func (l *lowerer) accessesOf(p lvalue, access alias.Access, d direction) (accesses []ir.Access) {
	if p.lock {
		return nil
	}
	for _, c := range access.Cases {
		accesses = append(accesses, l.accessTo(c.Cell, c.When, ir.Extent{First: c.Index, Mask: c.Mask(), Block: c.Block}, d)...)
	}
	if p.typ.Is(ctype.Atomic) {
		return allAtomic(accesses)
	}
	return accesses
}

// accessTo describes an access to a part of a cell, made if a condition holds.
func (l *lowerer) accessTo(c *alias.Cell, when *term.Term, part ir.Extent, d direction) []ir.Access {
	if part.Count != nil {
		when = term.And(when, term.NonZero(part.Count))
	}
	if !l.mayRace(c.Object) || when == term.False {
		return nil
	}
	return []ir.Access{{Var: c.Var, When: when, Extent: part, Writes: d == writing, Atomic: l.atomicOperand}}
}

// accessToAll describes an access to all of a variable, or to the thread's latest block of it, made if a condition holds.
func (l *lowerer) accessToAll(o *alias.Object, when *term.Term, d direction) []ir.Access {
	return l.accessToBlock(o, l.variableAt[o].latest, when, d)
}

// announce emits a step that only makes some accesses. It goes just before the steps that have their effect, if any do.
func (l *lowerer) announce(accesses ...[]ir.Access) {
	if all := slices.Concat(accesses...); len(all) > 0 {
		n := l.step(term.True)
		n.Accesses, l.notes[n].ordered = all, true
	}
}

// asAtomic lowers accesses that C makes atomic, as opposed to those that are only indivisible in the model.
func (l *lowerer) asAtomic(lower func()) {
	defer func(outer bool) { l.atomicOperand = outer }(l.atomicOperand)
	l.atomicOperand = true
	lower()
}

// declaredAtomic lowers a section that the program asked for.
func (l *lowerer) declaredAtomic(lower func()) {
	l.atomically(func() {
		l.notes[l.tail].declared = 1
		lower()
	})
	l.notes[l.tail].declared = -1
}

func allAtomic(accesses []ir.Access) []ir.Access {
	accesses = slices.Clone(accesses)
	for i := range accesses {
		accesses[i].Atomic = true
	}
	return accesses
}
