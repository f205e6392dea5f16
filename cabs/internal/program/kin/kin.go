// Package kin proves that two accesses cannot meet, from what threads are given as they start and from their joins.
// It is what settles "each thread has a part of the array, and main looks at it all after a loop of joins", for any number of threads.
// It also proves the assertions that follow from what one thread knows (duties.go).
//
// Each role is executed once, symbolically and alone (thread.go). What other threads may write is read as any value.
// A loop is cut at its head, where what it assigns gets new symbols, and of these the claims hold that survive a
// proof by induction (claims.go). A child begins in its parent's state.
//
// Of the threads that a loop starts, any one is the witness (birth.go). The symbols of its round are frozen: they get
// copies that never change. The parent has a ghost that says whether the witness lives, which the start in that round
// sets and a join of its number clears. Claims about the witness, such as that its index is below the counter, its
// handle still in the array, and its index not below that of the joining loop, are proved like the others.
//
// An access of the witness can meet one of its parent only if the ghost may be set there. It can meet one of a younger
// sibling only if the ghost may be set at that one's start. Either way the solver is asked whether the two can overlap,
// given all that is known of both threads. Of any other two it is known only that they allocate different blocks.
package kin

import (
	"context"

	"bboom/cabs/internal/logic/glance"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/cast"
	"bboom/cabs/internal/program/ir"
)

// Analysis answers questions about one program. It looks at a role only once it is asked about it.
type Analysis struct {
	*cast.Cast
	oracle  *glance.Oracle
	live    *ir.Liveness
	threads map[*cast.Role]*thread
	origins map[*term.Term]origin     // of the symbols
	twins   map[*term.Term]*term.Term // memoises primed
	loops   map[*term.Term]*loop      // by their marks
}

// Site is one of the accesses at a point.
type Site struct {
	cast.Point
	Index int // in Node.Accesses
}

// New returns an Analysis. It fails only if the context ends.
func New(ctx context.Context, c *cast.Cast, oracle *glance.Oracle) (*Analysis, error) {
	live, err := c.LivenessWithin(ctx)
	return &Analysis{
		Cast: c, oracle: oracle, live: live,
		threads: map[*cast.Role]*thread{}, origins: map[*term.Term]origin{}, twins: map[*term.Term]*term.Term{}, loops: map[*term.Term]*loop{},
	}, err
}

// Apart reports whether it can show that two threads are never about to make these accesses to the same memory.
func (a *Analysis) Apart(x, y Site) bool {
	if a.oracle.Spent() {
		return false
	}
	one, other := a.thread(x.Role), a.thread(y.Role)
	if one == nil || other == nil {
		return false
	}
	first, second := one.moments[x.Node], other.moments[y.Node]
	if first == nil || second == nil {
		return true
	}
	p, q := use{one, first, first.accesses[x.Index]}, use{other, second, second.accesses[y.Index]}
	if other.parent() == one {
		p, q = q, p
	}
	switch parent := p.parent(); {
	case parent == q.thread:
		return a.apartFromParent(p, q) && (parent.role.Single || a.apartFromStranger(p, q, parent.role))
	case parent != nil && parent == q.parent():
		return a.apartFromYounger(p, q) && a.apartFromYounger(q, p) && (parent.role.Single || a.apartFromStranger(p, q, parent.role))
	}
	return a.apartFromStranger(p, q, nil)
}

// use is an access in the symbols of its thread.
type use struct {
	*thread
	at     *moment
	access ir.Access
}

func (a *Analysis) apartFromParent(child, parent use) bool {
	b := child.birth
	if b.absentAt(parent.at) {
		return true
	}
	goal := append(a.meeting(child, parent.access, parent.role, nil), b.livesAt(parent.at))
	return a.oracle.Refutes(goal, child.known(nil), parent.known(b))
}

func (a *Analysis) apartFromYounger(older, younger use) bool {
	b, start := older.birth, younger.birth.at
	if b.absentAt(start) {
		return true
	}
	access, facts := younger.renamed(a.sibling(younger.birth))
	goal := append(a.meeting(older, access, younger.role, nil), b.livesAt(start))
	return a.oracle.Refutes(goal, older.known(nil), facts, a.known(start.facts, b))
}

// apartFromStranger knows nothing of the order of the two threads. If a role is given, they are or descend from different threads of it.
func (a *Analysis) apartFromStranger(p, q use, differing *cast.Role) bool {
	access, facts := q.renamed(a.stranger())
	return a.oracle.Refutes(a.meeting(p, access, q.role, differing), p.known(nil), facts)
}

// meeting returns the conditions under which an access of another thread overlaps one. Two threads never allocate the same block.
func (a *Analysis) meeting(p use, other ir.Access, by, differing *cast.Role) []*term.Term {
	conditions := []*term.Term{p.access.When, other.When, p.access.Overlaps(other.Extent)}
	for _, mine := range term.Vars(p.access.Terms()...) {
		for _, theirs := range term.Vars(other.Terms()...) {
			x, y := a.origins[mine].allocator, a.origins[theirs].allocator
			if x != nil && y != nil && (x != y || x == differing || p.role == by && x == by) {
				conditions = append(conditions, term.Ne(mine, theirs))
			}
		}
	}
	return conditions
}

func (u use) known(about *birth) []*term.Term {
	return u.Analysis.known(u.at.facts, about, u.access.Terms()...)
}

func (u use) renamed(rename func(*term.Term) *term.Term) (ir.Access, []*term.Term) {
	facts := u.known(nil)
	for i, f := range facts {
		facts[i] = rename(f)
	}
	return u.access.Rewritten(rename), facts
}
