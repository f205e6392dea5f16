package kin

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/cast"
)

// wide holds any count without wrapping.
const wide = 64

// AtMost reports whether it can show that some roles never start more threads than a variable says, unless there is just one thread.
// The variable must not change once there may be two. All roles but one must be single.
func (a *Analysis) AtMost(roles []*cast.Role, limit *term.Term) bool {
	crowds := slices.DeleteFunc(slices.Clone(roles), func(r *cast.Role) bool { return r.Single })
	singles := uint64(len(roles) - len(crowds))
	return len(crowds) <= 1 && !slices.ContainsFunc(roles, func(r *cast.Role) bool {
		if r.Single && r.Creators == nil {
			return false
		}
		t := a.thread(r)
		return t == nil || t.birth == nil || !t.parent().role.Single || !t.birth.leavesRoom(singles, limit)
	})
}

// leavesRoom reports whether the threads of a role and some others are within a limit, as each one starts.
func (b *birth) leavesRoom(others uint64, limit *term.Term) bool {
	t := b.parent
	if b.at == nil || b.values[limit] == nil {
		return b.at == nil
	}
	room := term.ZeroExt(b.values[limit], wide)
	holds := func(cond *term.Term, f *facts) bool {
		return t.oracle.Refutes([]*term.Term{term.Not(cond)}, t.known(f, nil, cond))
	}
	enough := term.Ule(term.Const(wide, others), room)
	if len(b.around) != 1 {
		return len(b.around) == 0 && holds(enough, b.at.facts)
	}
	l := b.around[0]
	return slices.ContainsFunc(t.counters(l), func(c carried) bool {
		step := l.step(c)
		if step == nil || step.Int() != 1 && step.Int() != -1 || step.Width() < limit.Width() {
			return false
		}
		round := term.ZeroExt(term.Mul(term.Sub(c.symbol, l.entry.values[c.variable]), step), wide)
		within := term.And(enough, term.Ult(round, term.Sub(room, term.Const(wide, others))))
		// If that holds of every round, their count has not wrapped.
		return holds(within, b.at.facts) && !slices.ContainsFunc(l.backs, func(back *state) bool { return !holds(within, back.facts) })
	})
}
