package model

import (
	"slices"

	"bboom/internal/core/template"
)

// tenure is what a thread is to a lock. Facts are kept apart for each, which ties a local such as the result of
// a test-and-set to whether the lock was won.
type tenure uint8

const (
	stranger tenure = iota
	// seeingFree has found the lock free, earlier in the atomic section that it is in.
	seeingFree
	owner
	tenures
)

// trial tests whether a variable is a lock, by following one thread with the lock in every state that it may be in.
//
// It follows only a region: the points that use the variable, and those at which a thread may own it.
// Elsewhere a thread is a stranger with the general facts.
type trial struct {
	*sharing
	stepper stepper
	general []knowledge
	before  predecessors
	steps   *atomicSections
	visits  int

	lock template.Var
	free template.Value
	// values has those that the lock has been seen to take, which in a wide type may be few.
	values []template.Value
	// at is indexed by point, and is blank but for those that are touched.
	at      []standing
	touched []PointID
	pending []PointID
	// border has points from which an edge leads into the region. They wait, since the region may grow to them.
	border            []PointID
	acquired, refuted bool
}

// standing is what a trial has found at one point.
type standing struct {
	known                       [tenures]knowledge
	touched, inRegion, usesLock bool
	pending, steppedFromOutside bool
	// tries is whether a thread that is no owner uses the variable here, and releases whether an owner assigns it.
	tries, releases bool
	// peeks is whether a step can end here that has found the lock free and not taken it.
	peeks bool
	// passesWithout is whether a thread can be no owner both before and after the step.
	passesWithout bool
}

func (s *standing) onlyOwners() bool {
	return !s.known[stranger].reached && !s.known[seeingFree].reached
}

func newTrial(s *sharing, general []knowledge) *trial {
	return &trial{
		sharing: s, stepper: stepper{Model: s.Model, habits: noHabits{}}, general: general, before: s.predecessors(),
		steps: s.findAtomicSections(), visits: visitsPerPoint*len(s.Points) + spareVisits, at: make([]standing, len(s.Points)),
	}
}

func (t *trial) isLock(v template.Var, free template.Value, accesses []PointID) bool {
	t.lock, t.free, t.values = v, free, nil
	first := t.Vars[v].Init
	if t.Vars[v].Type.Size() == 2 {
		first = t.Vars[v].Type.Range
	}
	for offset := range template.Value(first.Size()) {
		t.values = append(t.values, first.Min+offset)
	}
	for tried := 0; tried < len(t.values); {
		tried = len(t.values)
		if tried > mostLockValues || !t.keepsTheRules(accesses) {
			return false
		}
	}
	return true
}

// keepsTheRules may find further values.
func (t *trial) keepsTheRules(accesses []PointID) bool {
	for _, id := range t.touched {
		t.at[id] = standing{}
	}
	t.acquired, t.refuted = false, false
	t.touched, t.pending, t.border = t.touched[:0], nil, nil
	for _, id := range accesses {
		t.touch(id).usesLock = true
	}
	for role, start := range t.Starts {
		t.arrive(start.To, stranger, t.initialFacts(template.RoleID(role)))
	}
	// Owners come from the steps that read the lock, and must have spread before other points are taken for strangers'.
	for _, id := range accesses {
		if !t.at[id].inRegion && t.Points[id].readsVar(t.lock) {
			t.include(id)
			t.enterFrom(t.before.of(id))
		}
	}
	for _, id := range accesses {
		t.include(id)
	}
	for t.spread(); len(t.border) > 0 && !t.refuted; {
		border := slices.Sorted(slices.Values(t.border))
		t.border = nil
		t.enterFrom(border)
	}
	return t.acquired && !t.refuted
}

// enterFrom lets strangers in from those of some points that are outside the region, and need not come to be in it.
func (t *trial) enterFrom(points []PointID) {
	for _, id := range points {
		if at := t.touch(id); !at.inRegion && !at.usesLock && !at.steppedFromOutside && t.general[id].reached && !t.refuted {
			at.steppedFromOutside = true
			t.step(&t.Points[id], stranger, t.general[id].facts)
			t.spread()
		}
	}
	t.spread()
}

func (t *trial) spread() {
	for ; len(t.pending) > 0 && !t.refuted; t.pending = t.pending[1:] {
		t.visit(&t.Points[t.pending[0]])
		t.refuted = t.refuted || t.visits < 0
	}
}

func (t *trial) touch(id PointID) *standing {
	if !t.at[id].touched {
		t.at[id].touched, t.touched = true, append(t.touched, id)
	}
	return &t.at[id]
}

func (t *trial) include(id PointID) {
	if at := t.touch(id); !at.inRegion {
		at.inRegion = true
		t.border = append(t.border, t.before.of(id)...)
		t.revisit(id)
	}
}

func (t *trial) revisit(id PointID) {
	if !t.at[id].pending {
		t.at[id].pending, t.pending = true, append(t.pending, id)
	}
}

func (t *trial) visit(p *Point) {
	at := &t.at[p.ID]
	at.pending = false
	// A branch that an owner's facts close for now must not be taken for one that strangers come by.
	if at.onlyOwners() && !p.writesVar(t.lock) {
		p.successors(t.include)
	}
	for who, k := range at.known {
		if k.reached {
			t.stepInEachCase(p, tenure(who), k.facts)
		}
	}
}

// stepInEachCase tries every value that the lock can have, if the step uses it.
func (t *trial) stepInEachCase(p *Point, who tenure, known facts) {
	if !t.at[p.ID].usesLock {
		t.step(p, who, known)
		return
	}
	t.at[p.ID].tries = t.at[p.ID].tries || who != owner && !t.alone[p.ID]
	values := t.values
	if value, sure := known.valueOf(t.lock); sure {
		values = []template.Value{value}
	}
	for _, value := range values {
		switch {
		case value == t.free && who != owner:
			t.step(p, seeingFree, t.supposing(known, value))
		case value != t.free && who != seeingFree:
			t.step(p, who, t.supposing(known, value))
		}
	}
}

func (t *trial) supposing(known facts, value template.Value) facts {
	return t.stepper.with(slices.Clone(known), t.lock, value, true)
}

func (t *trial) step(p *Point, who tenure, known facts) {
	at := &t.at[p.ID]
	for _, e := range p.Edges {
		t.visits--
		after, open := t.stepper.take(p, e, known)
		if !open {
			continue
		}
		next := who
		if at.usesLock && p.writesVar(t.lock) {
			next = t.tenureAfterWrite(p, who, known, after)
		}
		if next == seeingFree && (e.To == Ended || !t.Points[e.To].Atomic) {
			next, at.peeks = stranger, at.peeks || !t.alone[p.ID]
		}
		at.passesWithout = at.passesWithout || who != owner && next != owner
		t.arrive(e.To, next, after)
	}
	t.arrive(p.Child.To, stranger, t.inherited(p, known))
}

func (t *trial) inherited(p *Point, known facts) facts {
	if p.Child.To == Ended {
		return nil
	}
	return t.localsAmong(known)
}

// tenureAfterWrite refutes the lock if the write breaks the rules. While a thread is alone there are none.
func (t *trial) tenureAfterWrite(p *Point, who tenure, before, after facts) tenure {
	old, _ := before.valueOf(t.lock)
	value, sure := after.valueOf(t.lock)
	if sure && !slices.Contains(t.values, value) {
		t.values = append(t.values, value)
	}
	switch alone := t.alone[p.ID]; {
	case !sure && (!alone || len(t.values) < t.Vars[t.lock].Type.Size()):
		t.refuted = true
	case alone && sure && value != t.free:
		return owner
	case alone:
		return stranger
	case who == stranger && value != old:
		t.refuted = true
	case who == seeingFree && value != t.free:
		t.acquired = true
		return owner
	case who == owner:
		t.at[p.ID].releases = true
		if value == t.free {
			return stranger
		}
	}
	return who
}

// arrive may change the facts that it is given.
func (t *trial) arrive(id PointID, who tenure, known facts) {
	if id == Ended {
		return
	}
	at := t.touch(id)
	if at.known[who].meet(t.lasting(&t.Points[id], who, known)) && at.inRegion {
		t.revisit(id)
	}
	if who != stranger {
		t.include(id)
	}
}

// lasting drops, in place, the facts that other threads can make untrue.
func (t *trial) lasting(p *Point, who tenure, known facts) facts {
	return slices.DeleteFunc(known, func(f fact) bool {
		return !f.known || !t.keeps(p, f.variable) && (f.variable != t.lock || who != owner)
	})
}
