package netting

import (
	"bboom/counter/internal/model"
	"bboom/counter/internal/petri"
	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

// role is how the threads of a template's role come into being.
type role struct {
	// kinds has those with which they can start, unless they never matter.
	kinds []petri.Place
	// copies is how many there are, or report.Any.
	copies report.Threads
}

// ticketless counts the threads that -n includes and that need none of the common tickets.
// Each of several open roles must have a thread, so it has a ticket of its own.
func (p *Program) ticketless() report.Threads {
	if least := p.LeastThreads(); p.OneStarts || least > 1 {
		return least
	}
	return 0
}

func (b *builder) startThreads() {
	for id, cast := range b.Cast() {
		r := role{kinds: b.startingKinds(template.RoleID(id)), copies: cast.Copies}
		if b.OneStarts {
			r.copies = 1
		}
		b.roles = append(b.roles, r)
		if len(r.kinds) == 1 && r.copies != report.Any {
			b.initial = append(b.initial, petri.Tokens{Place: r.kinds[0], Count: petri.Count(r.copies)})
			b.reach(r.kinds[0])
		} else {
			b.addBirths(template.RoleID(id))
		}
	}
}

func (b *builder) addBirths(id template.RoleID) {
	r, own := &b.roles[id], b.newPlace(noComponent)
	gate := petri.One(b.newProxy(r.kinds)) // it stands for the threads that are yet to be born
	births := func(ticket petri.Place, add func(petri.Rule, origin)) {
		for _, kind := range r.kinds {
			add(petri.Rule{Take: gate.Plus(petri.One(ticket)), Give: gate.Plus(petri.One(kind))}, origin{act: beBorn, choice: kind, role: id})
		}
	}
	b.initial = append(b.initial, gate...)
	if r.copies != report.Any {
		b.initial = append(b.initial, petri.Tokens{Place: own, Count: petri.Count(r.copies)})
		births(own, b.add)
		return
	}
	births(tickets, b.add)
	if b.ticketless() > 0 {
		b.initial = append(b.initial, petri.Tokens{Place: own, Count: 1})
		births(own, b.addBounded)
	}
}

func (b *builder) startingKinds(id template.RoleID) (kinds []petri.Place) {
	start := b.Starts[id].To
	if start == model.Ended {
		return nil
	}
	options := make([][]template.Range, len(b.Locals()))
	for i := range options {
		v := template.Var(b.NumShared + i)
		values := b.InitOf(id, v)
		if !b.LiveAt(start).Test(uint(v)) {
			values.Max = values.Min
		}
		options[i] = []template.Range{values}
	}
	for locals := range b.combinations(options) {
		kinds = append(kinds, b.kind(start, locals))
	}
	return kinds
}
