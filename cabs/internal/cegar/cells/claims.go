package cells

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
)

// claim is a guess about the reads of an array.
type claim struct {
	array *term.Term
	kind  claimKind
	line  int // of the read that takes
}

type claimKind uint8

const (
	neverBlank   claimKind = iota // no cell is read that holds the garbage of fresh memory
	neverInitial                  // nor one that holds its first value
	neverTaken                    // nor, before it is written again, one that a certain line has read
	sameLock                      // a cell is read under the lock under which it was written
	noStrayLink                   // no read misses its object and so gives any pointer; of no array in particular
	noStrayData                   // nor any other value
)

// tracedArray is an array whose elements may become witnesses.
type tracedArray struct {
	*flow.Var
	family *family
	// record has 0 for a cell that may be read, and otherwise 1 plus the place in forbidding of the claim that says no.
	record     *term.Term
	forbidding []claim
	locked     bool       // sameLock is claimed
	locks      *term.Term // then has the lock of each cell, unless that is the one at its own index
	peeked     bool       // some step keeps an element and leaves it in its cell too
	takes      map[*flow.Edge]risk
	writes     map[*flow.Edge][]write
}

const recordWidth = 4

// risk is a term of a step that a claim is about: an element, or a choice between what an object holds and any value.
type risk struct {
	term, when *term.Term
	of         *tracedArray // nil for a choice
}

func (d *draft) addClaims() {
	d.findTraced()
	if len(d.traced) == 0 {
		return
	}
	d.addLastLock()
	edges := d.Edges()
	for _, e := range edges {
		d.premises[e] = d.risks(e)
	}
	for _, t := range d.traced {
		d.record(t, edges)
	}
	for _, e := range edges {
		for i := range d.premises[e] {
			d.assertClaims(e, i)
		}
	}
}

// findTraced follows the witnesses back to the arrays that they may come from. A claim has a witness too, so that goes on.
func (d *draft) findTraced() {
	var targets []*term.Term
	indexing := func(f *family) {
		for _, array := range f.indexed {
			targets = append(targets, indicesOf(array))
		}
	}
	for _, e := range d.Edges() {
		for _, a := range d.witnessOf[e].anchors {
			carrier, _ := carrierOf(a.value)
			targets = append(targets, carrier)
		}
		if f := d.witnessOf[e].family; f != nil {
			indexing(f)
		}
	}
	for before := -1; before != len(d.traced); {
		before = len(d.traced)
		for _, array := range d.families.sources(targets...) {
			if d.tracing(array) == nil && array.Width() > 1 {
				d.traced = append(d.traced, &tracedArray{
					Var: d.Var(array), family: d.families.of[array],
					takes: map[*flow.Edge]risk{}, writes: map[*flow.Edge][]write{},
				})
				indexing(d.families.of[indicesOf(array)])
			}
		}
	}
}

func (d *draft) tracing(array *term.Term) *tracedArray {
	if i := slices.IndexFunc(d.traced, func(t *tracedArray) bool { return t.Term == array }); i >= 0 {
		return d.traced[i]
	}
	return nil
}

// risks returns those of a step, the inner ones first.
func (d *draft) risks(e *flow.Edge) (found []risk) {
	terms := e.Terms()
	term.Walk(func(t *term.Term) bool {
		if t.Op() == term.OpSelect && d.tracing(t.Arg(0)) != nil {
			found = append(found, risk{t, needs(t, terms), d.tracing(t.Arg(0))})
		} else if c, stray := d.strayClaim(t); stray && !d.dropped[c] {
			found = append(found, risk{t, needs(t, terms), nil})
		}
		return true
	}, terms...)
	slices.SortFunc(found, func(a, b risk) int { return term.Compare(a.term, b.term) })
	return found
}

// strayClaim returns the claim that a term never strays, if it is a read through a traced pointer or of one.
func (d *draft) strayClaim(t *term.Term) (c claim, stray bool) {
	strays, otherwise := d.strayChoice(t)
	switch {
	case strays == nil:
		return claim{}, false
	case d.isLink(otherwise):
		return claim{kind: noStrayLink}, true
	}
	test := term.Atoms(strays)[0]
	return claim{kind: noStrayData}, d.testsSite(test) && d.isLink(test.Arg(0))
}

func (d *draft) isLink(value *term.Term) bool {
	return slices.ContainsFunc(d.traced, func(t *tracedArray) bool { return t.family.blocks != nil && t.family == d.families.familyOf(value) })
}

// strayChoice takes apart a choice between an input and something else. It returns nil for any other term.
func (d *draft) strayChoice(t *term.Term) (strays, otherwise *term.Term) {
	for side := 1; side <= 2 && t.Op() == term.OpIte && !t.Sort().Array; side++ {
		if value := t.Arg(side); value.Op() == term.OpVar && d.Var(value) == nil {
			return term.Is(t.Arg(0), side == 1), t.Arg(3 - side)
		}
	}
	return nil, nil
}

// forbid returns the record's value for cells that a claim is about, which is 0 if the claim does not stand.
func (d *draft) forbid(t *tracedArray, kind claimKind, line int) *term.Term {
	c := claim{t.Term, kind, line}
	if !d.dropped[c] && !slices.Contains(t.forbidding, c) && len(t.forbidding) < 1<<recordWidth-1 {
		t.forbidding = append(t.forbidding, c)
	}
	return term.Const(recordWidth, uint64(slices.Index(t.forbidding, c)+1))
}

var readable = term.Const(recordWidth, 0)

// markOf returns what a write puts into the record.
func (d *draft) markOf(t *tracedArray, w write) *term.Term {
	switch {
	case w.blank:
		return d.forbid(t, neverBlank, 0)
	case w.index == nil && w.element != nil && blocksOf(d.Graph, t.Term) == nil:
		return d.forbid(t, neverInitial, 0)
	}
	return readable
}

func written(array *term.Term, w write, element *term.Term) *term.Term {
	if w.index == nil {
		return term.Ite(w.when, term.Filled(array.Sort(), element), array)
	}
	return term.Ite(w.when, term.Store(array, w.index, element), array)
}

// record keeps an array's record and locks up to date.
func (d *draft) record(t *tracedArray, edges []*flow.Edge) {
	t.record = d.ghost("record#"+t.Term.Name(), t.Term.Sort().Holding(recordWidth), t.Shared)
	for _, w := range initialWrites(t.Var) {
		d.Var(t.record).Init = written(d.Var(t.record).Init, w, d.markOf(t, w))
	}
	t.locked = d.lastLock != nil && d.locks.blocks == nil && t.Shared && t.family.blocks != nil && !d.dropped[claim{t.Term, sameLock, 0}]
	if t.locked && d.families.of[indicesOf(t.Term)] != d.locks {
		t.locks = d.ghost("locks#"+t.Term.Name(), t.Term.Sort().Holding(term.IndexWidth), true)
	}
	for _, e := range edges {
		record, locks := t.record, t.locks
		for _, r := range d.premises[e] {
			if mark := d.take(t, e, r); mark != readable {
				record = written(record, write{when: term.And(r.when, term.Not(t.family.isNull(r.term))), index: r.term.Arg(1)}, mark)
			}
		}
		t.writes[e] = writesTo(d.Graph, e, t.Term)
		for _, w := range t.writes[e] {
			record = written(record, w, d.markOf(t, w))
			if locks != nil && !w.blank {
				locks = written(locks, w, valueAfter(e, d.lastLock))
			}
		}
		assign(e, t.record, record)
		if locks != nil {
			assign(e, t.locks, locks)
		}
	}
}

// take guesses whether a read is the last of its cell, and returns what it then puts into the record: it is if it keeps a
// pointer or an index, until that is refuted. A step takes at most one cell, so that none is taken twice.
func (d *draft) take(t *tracedArray, e *flow.Edge, r risk) *term.Term {
	keeps := func(a ir.Assign) bool { return !d.ghosts[a.Var] && needs(r.term, []*term.Term{a.Value}) != term.False }
	if r.of != t || t.family.blocks == nil && len(t.family.indexed) == 0 || !slices.ContainsFunc(e.Assigns, keeps) {
		return readable
	}
	if t.takes[e].of == nil && d.forbid(t, neverTaken, e.Place.Line) != readable {
		t.takes[e] = r
		return d.forbid(t, neverTaken, e.Place.Line)
	}
	t.peeked = true
	return readable
}

// addFailure adds that of a claim, beside a step.
func (d *draft) addFailure(beside *flow.Edge, c claim, condition *term.Term) *flow.Edge {
	if d.claims[c] == nil {
		d.claims[c] = &ir.Node{Kind: ir.Assert}
	}
	failure := &flow.Edge{From: beside.From, Guard: term.Conjuncts(condition), Place: beside.Place, Origin: flow.Origin{{Node: d.claims[c], Fails: true}}}
	beside.From.Out = append(beside.From.Out, failure)
	return failure
}

// assertClaims adds the failures of one of a step's risks. They may assume those before it, but not itself.
func (d *draft) assertClaims(e *flow.Edge, number int) {
	r := d.premises[e][number]
	fails := func(c claim, condition *term.Term) *flow.Edge {
		guard := slices.DeleteFunc(slices.Clone(e.Guard), func(c *term.Term) bool { return needs(r.term, []*term.Term{c}) != term.False })
		failure := d.addFailure(e, c, term.And(append(guard, r.when, condition)...))
		d.premises[failure] = d.premises[e][:number]
		return failure
	}
	if r.of == nil {
		strays, _ := d.strayChoice(r.term)
		c, _ := d.strayClaim(r.term)
		failure := fails(c, strays)
		if test := term.Atoms(strays)[0]; test.Op() != term.OpVar {
			d.witnessOf[failure] = d.families.ofValue(failure, test.Arg(0))
		}
		return
	}
	atIndex := func(c claim, condition *term.Term) {
		failure := fails(c, condition)
		d.witnessOf[failure] = d.families.ofRead(failure, r.term)
	}
	t, index := r.of, r.term.Arg(1)
	for _, c := range t.forbidding {
		atIndex(c, term.Eq(term.Select(t.record, index), d.forbid(t, c.kind, c.line)))
	}
	if t.locked {
		own := index
		if t.locks != nil {
			own = term.Select(t.locks, index)
		}
		atIndex(claim{t.Term, sameLock, 0}, term.And(term.Not(t.family.isNull(r.term)), term.Ne(own, valueAfter(e, d.lastLock))))
	}
}

// assumeNoStrays removes the choices of any pointer that the claims rule out.
func (d *draft) assumeNoStrays() {
	for _, e := range d.Edges() {
		for _, r := range d.premises[e] {
			if strays, _ := d.strayChoice(r.term); strays != nil {
				demand(e, term.Not(term.And(r.when, strays)))
			}
		}
		var direct func(*term.Term) *term.Term
		direct = term.Rewriter(func(t *term.Term) *term.Term {
			if t.Op() == term.OpIte && slices.ContainsFunc(d.premises[e], func(r risk) bool { return r.term == t }) {
				_, otherwise := d.strayChoice(t)
				return direct(otherwise)
			}
			return nil
		})
		*e = *e.Rewritten(direct)
	}
}
