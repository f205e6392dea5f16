package cells

import (
	"fmt"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
)

// To unlink a node, a thread overwrites a cell in which it has seen it. That cell may be counted off if nobody has
// counted it off meanwhile. So one thread at a time may watch one cell, and no other counts any off until it stops.
// The watched cell stays in the count whatever happens to it. Under a lock none of this loses anything.
//
// The watcher has a bit for each term by which it may come to overwrite a cell, set if that is the watched one.

// Limits on the terms that have bits.
const (
	maxWatchTerms = 8 // at one location
	maxWatchSize  = 8
)

type watch struct {
	*counter
	taken  *term.Term                // shared: some thread watches
	bits   map[*term.Term]*term.Term // by the place that they are about
	wanted map[*flow.Location][]*term.Term
}

// newWatch follows the places that steps overwrite back through the assignments. It returns nil if no read leaves its cell.
func (c *counter) newWatch(name string) *watch {
	if c.object != nil || !slices.ContainsFunc(c.arrays, func(t *tracedArray) bool { return t.peeked }) {
		return nil
	}
	w := &watch{c, c.ghost("watched"+name, term.Bits(1), c.arrays[0].Shared), map[*term.Term]*term.Term{}, map[*flow.Location][]*term.Term{}}
	var want func(*flow.Location, *term.Term)
	want = func(l *flow.Location, place *term.Term) {
		spawns := slices.ContainsFunc(slices.Concat(l.Out, c.into[l]), func(e *flow.Edge) bool { return e.Child != nil }) // a child would inherit the bits
		if spawns || !c.isPrivate(place) || place.Size() > maxWatchSize || len(w.wanted[l]) == maxWatchTerms || slices.Contains(w.wanted[l], place) {
			return
		}
		w.wanted[l] = append(w.wanted[l], place)
		if w.bits[place] == nil {
			w.bits[place] = c.ghost(fmt.Sprintf("watches#%d%s", len(w.bits)+1, name), term.Bits(1), false)
		}
		for _, e := range c.into[l] {
			want(e.From, e.Precondition()(place))
		}
	}
	for _, e := range c.Edges() {
		for _, place := range c.overwritten(e) {
			want(e.From, place)
		}
	}
	return w
}

// sight says, in the course of a step, which places are the one that its thread watches.
type sight map[*term.Term]*term.Term

// follow returns the holders after what a step takes and overwrites, and updates the bits.
func (w *watch) follow(e *flow.Edge, h holders) holders {
	precondition, overwritten := e.Precondition(), w.overwritten(e)
	places, s := slices.Concat(w.wanted[e.From], overwritten), sight{}
	for _, place := range w.wanted[e.To] {
		places = append(places, precondition(place))
	}
	for _, place := range places {
		s[place] = term.False
	}
	watching := term.False
	for _, place := range w.wanted[e.From] {
		s[place] = term.NonZero(w.bits[place])
		watching = term.Or(watching, s[place])
	}
	others := term.And(term.NonZero(w.taken), term.Not(watching))
	w.look(e, s, places, others)
	countOff := func(when *term.Term) {
		h = h.without(when)
		for place, is := range s {
			s[place] = term.And(is, term.Not(when))
		}
	}
	for _, taken := range w.takes(e) {
		countOff(term.And(taken, term.Not(others)))
	}
	for _, place := range overwritten {
		countOff(term.And(s[place], w.overwrites(e, place)))
	}
	still := term.False
	for _, place := range w.wanted[e.To] {
		assign(e, w.bits[place], term.FromBool(s[precondition(place)], 1))
		still = term.Or(still, s[precondition(place)])
	}
	if still != watching {
		assign(e, w.taken, term.FromBool(term.Or(others, still), 1))
	}
	return h
}

// look moves the watch to a cell in which a step finds the value and leaves it.
func (w *watch) look(e *flow.Edge, s sight, places []*term.Term, othersWatch *term.Term) {
	for _, r := range w.premises[e] {
		if !slices.Contains(w.arrays, r.of) || r.of.takes[e] == r {
			continue
		}
		read := r.term.Arg(1)
		same := slices.DeleteFunc(slices.Clone(places), func(place *term.Term) bool { return !w.mustEqual(e.From, place, read, map[pairAt]bool{}) })
		found := term.And(w.finds(r), term.Not(othersWatch), term.Truth(len(same) > 0))
		for place, is := range s {
			s[place] = term.Ite(found, term.Truth(slices.Contains(same, place)), is)
		}
	}
}

func (d *draft) isPrivate(t *term.Term) bool {
	return !slices.ContainsFunc(d.VarsOf(t), func(v *term.Term) bool { return !d.IsLocal(v) })
}

type pairAt struct {
	a, b *term.Term
	at   *flow.Location
}

// mustEqual reports whether the assignments on every path to a location make two terms equal.
func (d *draft) mustEqual(l *flow.Location, a, b *term.Term, seen map[pairAt]bool) bool {
	switch {
	case a == b || seen[pairAt{a, b, l}]:
		return true
	case l == d.Entry || !d.isPrivate(a) || !d.isPrivate(b) || len(seen) > maxLookBack:
		return false
	}
	seen[pairAt{a, b, l}] = true
	return !slices.ContainsFunc(d.into[l], func(e *flow.Edge) bool {
		return !d.mustEqual(e.From, e.Precondition()(a), e.Precondition()(b), seen)
	})
}
