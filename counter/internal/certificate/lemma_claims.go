package certificate

import (
	"fmt"
	"slices"

	"bboom/bdd"
	"bboom/counter/internal/lemma"
	"bboom/internal/core/template"
)

// casting says how the other threads take the seats of a lemma that are left for them.
type casting bool

const (
	// everyWay is for what is assumed.
	everyWay casting = true
	// inOrder suffices for what is denied, since the other threads are arbitrary.
	inOrder casting = false
)

// claim says that lemmas hold after an update: those in which the mover has a post of a bundle or, without one, those
// of the other threads alone.
type claim struct {
	bundle *bundle
	update *update
	casting
	// touched leaves out the lemmas of the other threads that read nothing of the update.
	touched bool
}

// holds returns the name of a claim.
func (w *lemmaWriter) holds(c claim) string {
	if w.claims[c] != "" {
		return w.claims[c]
	}
	var parts []string
	if c.bundle == nil {
		for _, index := range w.lemmasOfOthers(c) {
			parts = append(parts, w.instances(index, nil, c.update, c.casting)...)
		}
	} else {
		for _, p := range c.bundle.posts {
			if p.seat == lemma.Owner || !w.Lemmas[p.lemma].Inside() {
				parts = append(parts, w.instances(p.lemma, seating{p.seat: mover}, c.update, c.casting)...)
			}
		}
	}
	if c.casting == everyWay {
		w.claims[c] = w.assumed(and(parts...))
	} else {
		w.claims[c] = w.named("holds", and(parts...))
	}
	return w.claims[c]
}

// holdsIn says that the lemmas hold in which the mover can have a seat if it is in a zone.
func (w *lemmaWriter) holdsIn(z *zone, u *update, how casting) string {
	var parts []string
	for _, b := range z.bundles {
		parts = append(parts, w.holds(claim{bundle: b, update: u, casting: how}))
	}
	return w.named("holds", and(parts...))
}

func (w *lemmaWriter) lemmasOfOthers(c claim) (indices []int) {
	switch {
	case !c.touched:
		for i := range w.Lemmas {
			if !w.Lemmas[i].Inside() {
				indices = append(indices, i)
			}
		}
	case c.update != nil:
		for _, v := range slices.Concat(slices.DeleteFunc(slices.Clone(c.update.own), func(v template.Var) bool { return !w.IsShared(v) }), c.update.passive) {
			indices = append(indices, w.readers[v]...)
		}
		slices.Sort(indices)
	}
	return slices.Compact(indices)
}

// holdsWithChild says that the lemmas hold in which a new thread has a seat. It has the locals of the mover.
func (w *lemmaWriter) holdsWithChild(parent, child *zone) string {
	var parts []string
	inside := parent != nil && parent.atomic
	var posts []post
	for _, b := range child.bundles {
		posts = append(posts, b.posts...)
	}
	for _, p := range posts {
		l := &w.Lemmas[p.lemma]
		if l.Inside() != inside {
			continue
		}
		if !inside {
			parts = append(parts, w.instances(p.lemma, seating{p.seat: mover}, nil, inOrder)...)
		}
		for seat := range lemma.Seat(len(l.Places)) {
			if seat != p.seat && slices.Contains(w.bundleOf[post{p.lemma, seat}].zones, parent) {
				parts = append(parts, w.instances(p.lemma, seating{p.seat: mover, seat: mover}, nil, inOrder)...)
			}
		}
	}
	return w.named("holds", and(parts...))
}

// seating has the thread in each of some seats.
type seating map[lemma.Seat]thread

// instances says that a lemma holds if the other threads take the seats that are not taken.
func (w *lemmaWriter) instances(index int, taken seating, u *update, how casting) (terms []string) {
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
		terms = append(terms, not(w.named("breaks", and(append(parts, w.factors(l.Never, threads, u)...)...))))
		if how == inOrder {
			break
		}
	}
	return terms
}

func (w *lemmaWriter) isIn(t thread, z *zone) string {
	return w.declared(fmt.Sprintf("%s.zone%d", t, z.number))
}

type posting struct {
	thread
	*bundle
}

// standsFor says that another thread stands where it can take a post.
func (w *lemmaWriter) standsFor(t thread, p post) string {
	key := posting{t, w.bundleOf[p]}
	if w.standing[key] == "" {
		var zones []string
		for _, z := range key.zones {
			zones = append(zones, w.isIn(t, z))
		}
		w.standing[key] = w.named("stands", or(zones...))
	}
	return w.standing[key]
}

// binding is a BDD with threads for its seats.
type binding struct {
	function bdd.Func
	threads  string
	update   *update
}

// factors writes a BDD as a conjunction.
func (w *lemmaWriter) factors(root bdd.Func, threads []thread, u *update) []string {
	cast := fmt.Sprint(threads)
	decide := func(f bdd.Func) (condition string, low, high bdd.Func) {
		top, low, high := w.Branch(f)
		cell := w.Cells[top]
		return bit(w.value(cell.Var, threads[cell.Seat], u), w.Vars[cell.Var].Type, cell.Bit), low, high
	}
	var node func(f bdd.Func) string
	node = func(f bdd.Func) string {
		if f == bdd.False || f == bdd.True {
			return fmt.Sprint(f == bdd.True)
		}
		key := binding{f, cast, u}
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
