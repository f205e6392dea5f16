package cells

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
)

// maxBirths bounds the values of one step that are compared with the chosen one. More are taken not to be it yet.
const maxBirths = 8

// dispenser is a counter that hands out each value once at most: the addresses of a site, or the numbers of threads.
// All that matters of it is one bit, which says that a prophecy has been handed out.
type dispenser struct {
	counter  *term.Term
	first    *term.Term // of the counter's values
	stride   uint64
	lead     uint64 // by which what is handed out is ahead of the counter
	prophecy *term.Term
}

// forgetAllocators replaces the dispensers of a subject's blocks.
func (d *draft) forgetAllocators(s *subject) {
	for _, counter := range s.carriers {
		blocks := d.families.allocates(counter)
		if blocks == nil {
			continue
		}
		hasRoom := term.Ult(counter, term.Const(blocks.PointerWidth, blocks.First+blocks.Slots*blocks.Stride))
		for _, e := range d.Edges() {
			if i := slices.Index(e.Guard, hasRoom); i >= 0 {
				e.Guard = slices.Replace(slices.Clone(e.Guard), i, i+1, inSite(blocks, counter))
			}
		}
		d.forget(dispenser{counter: counter, first: d.Source.Var(counter).Init, stride: blocks.Stride, prophecy: s.chosen})
	}
}

// forgetThreadCounter replaces the dispenser of the numbers by which threads are joined, which ir.Var.MarksEnded says differ.
func (d *draft) forgetThreadCounter() {
	if d.families.ended == nil {
		return
	}
	f, one := d.families.of[indicesOf(d.families.ended)], term.Const(term.IndexWidth, 1)
	for _, counter := range f.carriers {
		steps := func(e *flow.Edge) bool { return valueAfter(e, counter) == term.Add(counter, one) }
		v := d.Source.Var(counter)
		if v != nil && v.Label == "" && v.Init == one && d.positions[f] != nil && d.positions[f].Sort() == one.Sort() && slices.ContainsFunc(d.Edges(), steps) {
			d.forget(dispenser{counter: counter, first: one, stride: 1, lead: 1, prophecy: d.positions[f]})
		}
	}
}

// gives returns the condition that the prophecy is handed out while the counter goes from one value to another, as far as that is plain.
func (t dispenser) gives(from, to *term.Term) *term.Term {
	some, distance := term.False, term.Sub(to, from)
	for i := uint64(0); distance.IsConst() && i < min(distance.Uint()/t.stride, maxBirths); i++ {
		some = term.Or(some, term.Eq(term.Add(from, term.Const(from.Width(), t.lead+i*t.stride)), t.prophecy))
	}
	return some
}

func (d *draft) forget(t dispenser) {
	born := d.ghost("born#"+t.prophecy.Name(), term.Bits(1), true)
	if d.IsLocal(t.counter) { // each thread then has its own, with the same values
		born = d.ghost("born#"+t.counter.Name(), term.Bits(1), false)
	}
	number := func(n uint64) *term.Term { return term.Const(t.counter.Width(), n) }
	fresh := map[*term.Term]*term.Term{t.counter: term.Sub(t.counter.Renamed("new#"+t.counter.Name()), number(t.lead))}
	for _, e := range d.Edges() {
		after := valueAfter(e, t.counter)
		assign(e, t.counter, t.counter)
		if slices.Contains(term.Vars(e.Terms()...), t.counter) {
			again := term.Or(t.gives(t.counter, after), t.gives(t.counter, term.Add(t.counter, number(t.stride))))
			demand(e, term.Not(term.And(term.NonZero(born), again)))
		}
		births := term.Or(t.gives(t.counter, after), t.gives(t.first, after))
		assign(e, born, term.FromBool(term.Or(term.NonZero(valueAfter(e, born)), births), 1))
		*e = *e.Rewritten(func(part *term.Term) *term.Term { return term.Substitute(part, fresh) })
	}
}
