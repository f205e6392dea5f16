package certificate

import (
	"fmt"
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/lemma"
)

// casting says how the other threads take the seats of a lemma that are left for them.
type casting bool

const (
	// everyWay is for what is assumed.
	everyWay casting = true
	// inOrder suffices for what is denied, since the other threads are arbitrary.
	inOrder casting = false
)

// claim says that lemmas hold: those in which the mover has a seat or, without a zone, those of the other threads alone.
type claim struct {
	zone *zone
	when moment
	casting
}

// holds returns the name of a claim.
func (w *lemmaWriter) holds(c claim) string {
	if w.claims[c] != "" {
		return w.claims[c]
	}
	var parts []string
	if c.zone == nil {
		for i := range w.Lemmas {
			if !w.Lemmas[i].Inside() {
				parts = append(parts, w.instances(i, nil, c.when, c.casting)...)
			}
		}
	} else {
		for _, p := range c.zone.posts {
			if p.seat == lemma.Owner || !w.Lemmas[p.lemma].Inside() {
				parts = append(parts, w.instances(p.lemma, seating{p.seat: mover}, c.when, c.casting)...)
			}
		}
	}
	w.claims[c] = w.named("holds", and(parts...))
	return w.claims[c]
}

// holdsWithChild says that the lemmas hold in which a new thread has a seat. It has the locals of the mover.
func (w *lemmaWriter) holdsWithChild(parent, child *zone) string {
	var parts []string
	inside := parent != nil && parent.atomic
	for _, p := range child.posts {
		l := &w.Lemmas[p.lemma]
		if l.Inside() != inside {
			continue
		}
		if !inside {
			parts = append(parts, w.instances(p.lemma, seating{p.seat: mover}, before, inOrder)...)
		}
		for seat := range lemma.Seat(len(l.Places)) {
			if seat != p.seat && slices.Contains(w.admitted[post{p.lemma, seat}], parent) {
				parts = append(parts, w.instances(p.lemma, seating{p.seat: mover, seat: mover}, before, inOrder)...)
			}
		}
	}
	return w.named("holds", and(parts...))
}

// seating has the thread in each of some seats.
type seating map[lemma.Seat]thread

// instances says that a lemma holds if the other threads take the seats that are not taken.
func (w *lemmaWriter) instances(index int, taken seating, when moment, how casting) (terms []string) {
	l := &w.Lemmas[index]
	var free []lemma.Seat
	for seat := lemma.Owner + 1; int(seat) < len(l.Places); seat++ {
		if taken[seat] == "" {
			free = append(free, seat)
		}
	}
	for chosen := range lemma.Arrangements(w.others, len(free)) {
		threads := slices.Repeat([]thread{mover}, len(l.Places))
		var parts []string
		for i, seat := range free {
			threads[seat], parts = chosen[i], append(parts, w.standsFor(chosen[i], post{index, seat}))
		}
		terms = append(terms, not(w.named("breaks", and(append(parts, w.factors(l.Never, threads, when)...)...))))
		if how == inOrder {
			break
		}
	}
	return terms
}

func (t thread) in(z *zone) string { return fmt.Sprintf("%s.zone%d", t, z.number) }

// standsFor says that another thread stands where it can take a post.
func (w *lemmaWriter) standsFor(t thread, p post) string {
	var zones []string
	for _, z := range w.admitted[p] {
		zones = append(zones, t.in(z))
	}
	return w.named("stands", or(zones...))
}

// binding is a BDD with threads for its seats.
type binding struct {
	function bdd.Func
	threads  string
	when     moment
}

// factors writes a BDD as a conjunction.
func (w *lemmaWriter) factors(root bdd.Func, threads []thread, when moment) []string {
	cast := fmt.Sprint(threads)
	decide := func(f bdd.Func) (condition string, low, high bdd.Func) {
		top, low, high := w.Branch(f)
		return w.value(w.Cells[top].Var, threads[w.Cells[top].Seat], when), low, high
	}
	var node func(f bdd.Func) string
	node = func(f bdd.Func) string {
		if f == bdd.False || f == bdd.True {
			return fmt.Sprint(f == bdd.True)
		}
		key := binding{f, cast, when}
		if w.nodes[key] == "" {
			condition, low, high := decide(f)
			w.nodes[key] = w.named("node", choice(condition, node(high), node(low)))
		}
		return w.nodes[key]
	}
	var literals []string
	for root != bdd.False && root != bdd.True {
		switch condition, low, high := decide(root); bdd.False {
		case low:
			literals, root = append(literals, condition), high
		case high:
			literals, root = append(literals, not(condition)), low
		default:
			return append(literals, node(root))
		}
	}
	return append(literals, node(root))
}

// choice is ite for Booleans.
func choice(condition, then, otherwise string) string {
	switch {
	case then == yes:
		return or(condition, otherwise)
	case then == no:
		return and(not(condition), otherwise)
	case otherwise == yes:
		return or(not(condition), then)
	case otherwise == no:
		return and(condition, then)
	}
	return ite(condition, then, otherwise)
}
