package netting

import (
	"bboom/counter/internal/model"
	"bboom/counter/internal/petri"
	"bboom/internal/base/text"
	"bboom/internal/core/template"
)

// builder finds the places that can be reached and the rules between them, each from the other.
type builder struct {
	*Program
	mostValues int
	pending    []*stage
	seen       map[string]bool
	menus      map[model.PointID]*menu
	// kinds has those that have been reached.
	kinds []petri.Place
	// effects has every one by its key, and used those with which a move ends.
	effects map[effectKey]*effect
	used    []*effect
	proxies []proxy
	// boundedRules and boundedOrigins go after all the others.
	boundedRules   []petri.Rule
	boundedOrigins []origin

	stages slab[stage]
	tokens slab[petri.Tokens]
	// next has the successors of the stage in hand.
	next []*stage
}

func build(m *model.Model, parts [][]template.Var, mostValues int, meter petri.Meter) (*Program, error) {
	b := &builder{
		Program: &Program{space: newSpace(m, parts, meter), sightings: map[text.Pos][]petri.Bag{}}, mostValues: mostValues,
		seen: map[string]bool{}, menus: map[model.PointID]*menu{}, effects: map[effectKey]*effect{},
	}
	b.rules, b.origins = make([]petri.Rule, 0, len(m.Points)+8), make([]origin, 0, len(m.Points)+8)
	b.add(petri.Rule{Give: petri.One(tickets)}, origin{act: makeTicket})
	b.initial = petri.One(belowBound)
	b.startShared()
	b.startThreads()
	for len(b.pending) > 0 && b.err == nil {
		for len(b.pending) > 0 && b.spend() {
			at := b.pending[len(b.pending)-1]
			b.pending = b.pending[:len(b.pending)-1]
			b.step(at)
		}
		b.spreadEffects()
	}
	b.addInvariants()
	if b.err != nil {
		return nil, b.err
	}
	b.bounded, b.initial = len(b.rules), petri.Gather(b.initial)
	b.rules, b.origins = append(b.rules, b.boundedRules...), append(b.origins, b.boundedOrigins...)
	b.attachTransfers()
	return b.Program, nil
}

func (b *builder) add(rule petri.Rule, from origin) {
	b.rules, b.origins = append(b.rules, rule), append(b.origins, from)
	b.reachAll(rule.Give)
}

func (b *builder) addBounded(rule petri.Rule, from origin) {
	b.boundedRules, b.boundedOrigins = append(b.boundedRules, rule), append(b.boundedOrigins, from)
	b.reachAll(rule.Give)
}

func (b *builder) reachAll(bag petri.Bag) {
	for _, t := range bag {
		b.reach(t.Place)
	}
}

// reach starts the moves of a new kind, or lets those go on that wait for a new value.
func (b *builder) reach(id petri.Place) {
	p := &b.places[id]
	if p.reached {
		return
	}
	p.reached = true
	switch {
	case p.point != model.Ended:
		b.kinds, b.pending = append(b.kinds, id), append(b.pending, &stage{mover: id, point: p.point, locals: p.values})
	case p.component != noComponent:
		c := &b.components[p.component]
		c.values = append(c.values, id)
		if len(c.values) > b.mostValues {
			b.err = errTooLarge
		}
		b.resume(id, c.waiting...)
		for _, at := range p.waiting {
			b.proceed(at, id)
		}
		p.waiting = nil
	}
}

// wait holds a stage until a component has values for it.
func (b *builder) wait(at *stage, c componentID) {
	switch only := b.pinned(guardOf(&b.Points[at.point]), c); {
	case only == nowhere:
		b.components[c].waiting = append(b.components[c].waiting, at)
		for _, value := range b.components[c].values {
			b.resume(value, at)
		}
	case b.places[only].reached:
		b.proceed(at, only)
	default:
		b.places[only].waiting = append(b.places[only].waiting, at)
	}
}

// resume lets a copy of each stage go on with a value.
func (b *builder) resume(value petri.Place, waiting ...*stage) {
	for _, at := range waiting {
		if b.spend() {
			b.proceed(b.copyOf(at), value)
		}
	}
}

func (b *builder) proceed(at *stage, value petri.Place) {
	at.held = at.held.with(b.places[value].component, value)
	b.pending = append(b.pending, at)
}

// startShared gives each component its initial value or, if it has several, a place from which rules choose one.
func (b *builder) startShared() {
	for id := range componentID(len(b.components)) {
		var options [][]template.Range
		for _, v := range b.components[id].vars {
			options = append(options, []template.Range{b.Vars[v].Init})
		}
		for values := range b.combinations(options) {
			b.reach(b.valuation(id, values))
		}
		if b.err != nil {
			return
		}
		values := b.components[id].values
		start := values[0]
		if len(values) > 1 {
			start = b.newPlace(id)
			for _, value := range values {
				b.add(petri.Rule{Take: petri.One(start), Give: petri.One(value)}, origin{act: chooseValue, choice: value})
			}
		}
		b.initial = append(b.initial, petri.Tokens{Place: start, Count: 1})
	}
}
