package cells

import (
	"fmt"
	"path"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
)

// holders bounds the cells of an array that may be read and hold a value. Unless there are many, a cell is
// counted off again when its value is taken or overwritten. So a node that has left its list is in no cell.
type holders struct{ some, two, many *term.Term } // conditions, each implied by the next

func (h holders) with(when *term.Term) holders {
	return holders{term.Or(when, h.some), term.Ite(when, h.some, h.two), term.Ite(when, h.two, h.many)}
}

func (h holders) without(when *term.Term) holders {
	return holders{term.Ite(when, h.two, h.some), term.Ite(when, h.many, h.two), h.many}
}

func (h holders) filled(when *term.Term) holders {
	return holders{term.Or(when, h.some), term.Or(when, h.two), term.Or(when, h.many)}
}

// counter keeps in ghosts the holders of a value in an array, or in one field of several sites.
type counter struct {
	*draft
	subject *subject
	object  *term.Term // the address that is counted, or nil for the chosen value
	arrays  []*tracedArray
	bits    [3]*term.Term
	now     holders
	watch   *watch // or nil
}

// countHolders lets the reads of a family's arrays give its chosen value, or an object that it tells apart, only where that may be.
func (d *draft) countHolders(s *subject) {
	for number, object := range append([]*term.Term{nil}, s.objects...) {
		var counters []*counter
		for _, t := range d.traced {
			if t.family != s.family {
				continue
			}
			i := slices.IndexFunc(counters, func(c *counter) bool { return c.suits(t) })
			if i < 0 {
				i, counters = len(counters), append(counters, &counter{draft: d, subject: s, object: object})
			}
			counters[i].arrays = append(counters[i].arrays, t)
		}
		for _, c := range counters {
			c.declare(fmt.Sprintf("#%d#%s", number, c.arrays[0].Term.Name()))
			for _, e := range d.Edges() {
				c.follow(e)
			}
		}
	}
}

// suits reports whether an array is the counter's field in another site. No two of their cells then have one place.
func (c *counter) suits(t *tracedArray) bool {
	return !slices.ContainsFunc(c.arrays, func(other *tracedArray) bool {
		mine, theirs := blocksOf(c.Graph, t.Term), blocksOf(c.Graph, other.Term)
		return mine == nil || theirs == nil || mine.First == theirs.First || t.Shared != other.Shared || path.Ext(t.Term.Name()) != path.Ext(other.Term.Name())
	})
}

func (c *counter) declare(suffix string) {
	t := c.arrays[0]
	for i, role := range []string{"some", "two", "many"} {
		c.bits[i] = c.ghost(role+suffix, term.Bits(1), t.Shared)
	}
	c.now = holders{some: term.NonZero(c.bits[0]), two: term.NonZero(c.bits[1]), many: term.NonZero(c.bits[2])}
	c.watch = c.newWatch(suffix)
}

func (c *counter) isValue(t *tracedArray, element *term.Term) *term.Term {
	if c.object != nil {
		return term.Eq(term.Resize(element, c.object.Width(), false), c.object)
	}
	return c.isChosen(c.subject, t, element)
}

// isCounted leaves out the cell that an array is cut down to, whose contents are known.
func (c *counter) isCounted(t *tracedArray, index *term.Term) *term.Term {
	if c.position(t.Term) == nil {
		return term.True
	}
	return term.Not(c.isKept(t.Term, index))
}

// finds returns the condition that a read gives the value from a cell that is counted.
func (c *counter) finds(r risk) *term.Term {
	return term.And(r.when, c.isValue(r.of, r.term), c.isCounted(r.of, r.term.Arg(1)))
}

// follow counts off what a step takes and overwrites, and then counts what it stores.
func (c *counter) follow(e *flow.Edge) {
	for _, r := range c.premises[e] {
		if slices.Contains(c.arrays, r.of) {
			demand(e, term.Implies(term.And(r.when, c.isValue(r.of, r.term)), c.mayHold(e, r)))
		}
	}
	if e.Fails() {
		return
	}
	h := c.now
	if c.watch != nil {
		h = c.watch.follow(e, h)
	} else {
		for _, taken := range c.takes(e) {
			h = h.without(taken)
		}
	}
	for _, t := range c.arrays {
		for _, w := range t.writes[e] {
			h = c.after(e, t, w, h)
		}
	}
	for i, after := range []*term.Term{h.some, h.two, h.many} {
		assign(e, c.bits[i], term.FromBool(after, 1))
	}
}

// takes returns, for each cell that a step takes, the condition that it holds the value.
func (c *counter) takes(e *flow.Edge) (conditions []*term.Term) {
	for _, t := range c.arrays {
		if r, takes := t.takes[e]; takes {
			conditions = append(conditions, c.finds(r))
		}
	}
	return conditions
}

// overwritten returns the places that a step may write.
func (c *counter) overwritten(e *flow.Edge) (places []*term.Term) {
	t := c.arrays[0]
	for _, w := range t.writes[e] {
		if w.index != nil && !w.blank && !c.isNew(w.index) {
			places = append(places, w.index)
		}
	}
	return places
}

// overwrites returns the condition that a step writes the cell at a place, given that there is one in some site.
func (c *counter) overwrites(e *flow.Edge, place *term.Term) *term.Term {
	all := term.True
	for _, t := range c.arrays {
		here := term.False
		for _, w := range t.writes[e] {
			if w.index != nil && w.index == place {
				here = term.Or(here, w.when)
			}
		}
		if blocks := blocksOf(c.Graph, t.Term); blocks != nil {
			here = term.Assuming(inSite(blocks, place))(here)
		}
		all = term.And(all, here)
	}
	return all
}

func inSite(blocks *ir.Blocks, pointer *term.Term) *term.Term {
	return term.Ult(term.Sub(pointer, term.Const(blocks.PointerWidth, blocks.First)), term.Const(blocks.PointerWidth, blocks.Slots*blocks.Stride))
}

// isNew reports whether a place is likely a block that its thread has just made, in which there is nothing to overwrite.
func (c *counter) isNew(place *term.Term) bool {
	carrier, _ := carrierOf(place)
	return c.subject.blocks != nil && c.families.of[carrier] == c.subject.family && c.IsLocal(carrier) && len(c.families.sources(carrier)) == 0
}

// mayHold returns a condition for a read to give the value. The first values of an array are not counted.
func (c *counter) mayHold(e *flow.Edge, r risk) *term.Term {
	possible := term.Or(c.now.some, term.Not(c.isCounted(r.of, r.term.Arg(1))))
	if r.of.locked && c.object == nil {
		possible = term.And(possible, term.Eq(valueAfter(e, c.lastLock), c.subject.home))
	}
	for _, t := range c.arrays {
		for _, w := range initialWrites(t.Var) {
			if c.markOf(t, w) == readable {
				possible = term.Or(possible, c.isValue(t, w.element))
			}
		}
	}
	return possible
}

func (c *counter) after(e *flow.Edge, t *tracedArray, w write, h holders) holders {
	stored := term.And(w.when, term.Truth(c.markOf(t, w) == readable))
	if w.element != nil {
		stored = term.And(stored, c.isValue(t, w.element))
	}
	if t.locked && c.object == nil && stored != term.False {
		c.keepAtHome(e, t, w, stored)
	}
	if w.index == nil {
		return h.filled(stored)
	}
	return h.with(term.And(stored, c.isCounted(t, w.index)))
}
