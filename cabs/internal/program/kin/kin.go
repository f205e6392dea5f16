// Package kin proves that two accesses cannot meet, from what threads are given as they start and from their joins.
// It is what settles "each thread has a part of the array, and main looks at it all after a loop of joins", for any number of threads.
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
// given all that is known of both threads.
package kin

import (
	"context"
	"slices"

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
	origins map[*term.Term]origin // of the symbols
	loops   map[*term.Term]*loop  // by their marks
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
		threads: map[*cast.Role]*thread{}, origins: map[*term.Term]origin{}, loops: map[*term.Term]*loop{},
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
	switch {
	case one.parent() == other:
		return a.apartFromParent(p, q)
	case other.parent() == one:
		return a.apartFromParent(q, p)
	case one.parent() != nil && one.parent() == other.parent():
		return a.apartFromYounger(p, q) && a.apartFromYounger(q, p)
	}
	return a.disjoint(p, q, nil, a.second(nil))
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
	terms := parent.access.Terms()
	goal := []*term.Term{b.livesAt(parent.at), child.access.When, parent.access.When, child.access.Overlaps(parent.access.Extent)}
	return a.oracle.Refutes(goal, a.known(child.at.facts, nil, child.access.Terms()...), a.known(parent.at.facts, b, terms...))
}

func (a *Analysis) apartFromYounger(older, younger use) bool {
	b, start := older.birth, younger.birth.at
	if b.absentAt(start) {
		return true
	}
	link := append(a.known(start.facts, b), b.livesAt(start))
	return a.disjoint(older, younger, link, a.second(younger.birth))
}

// disjoint reports whether two accesses cannot overlap, given some facts that link their threads and a renaming for the second.
func (a *Analysis) disjoint(p, q use, link []*term.Term, rename func(*term.Term) *term.Term) bool {
	other := q.access.Rewritten(rename)
	goal := []*term.Term{p.access.When, other.When, p.access.Overlaps(other.Extent)}
	if link != nil {
		goal = append(goal, link[len(link)-1])
	}
	facts := a.known(q.at.facts, nil, q.access.Terms()...)
	for i, f := range facts {
		facts[i] = rename(f)
	}
	return a.oracle.Refutes(goal, slices.Concat(a.known(p.at.facts, nil, p.access.Terms()...), facts, link))
}
