package certificate

import (
	"bboom/counter/internal/netting"
	"bboom/counter/internal/petri"
	"bboom/counter/internal/petri/backward"
	"bboom/counter/internal/petri/fence"
	"bboom/internal/core/template"
)

// markings is the proof for a program's net, as a limit on its states.
type markings struct {
	*backward.Proof
	// components has the places of each one's values.
	components [][]petri.Place
	values     map[petri.Place][]setting
	kinds      map[petri.Place]int
	spare      petri.Bag
}

// CrowdsOfNet returns the invariant of a proof for the net of a model that is not merged, and has no atomic section.
func CrowdsOfNet(program *netting.Program, proof *backward.Proof) *Crowds {
	m := &markings{Proof: proof, values: map[petri.Place][]setting{}, kinds: map[petri.Place]int{}, spare: program.Spare()}
	c := &Crowds{limit: m.limit}
	for _, found := range program.Kinds() {
		m.kinds[found.Place], c.kinds = len(c.kinds), append(c.kinds, kind{program.Points[found.Point].PC, settingsOf(found)})
	}
	for _, valuations := range program.Valuations() {
		var places []petri.Place
		for _, found := range valuations {
			m.values[found.Place], places = settingsOf(found), append(places, found.Place)
		}
		m.components = append(m.components, places)
	}
	return c
}

func settingsOf(found netting.Meaning) (settings []setting) {
	for i, v := range found.Vars {
		settings = append(settings, setting{v, found.Values[i]})
	}
	return settings
}

func (m *markings) limit(s state) {
	for _, places := range m.components {
		var options []string
		for _, place := range places {
			options = append(options, m.has(s, petri.Tokens{Place: place, Count: 1}))
		}
		s.assume(or(options...))
	}
	for _, bag := range m.Uncovered {
		var parts []string
		for _, tokens := range bag {
			parts = append(parts, m.has(s, tokens))
		}
		s.assume(not(and(parts...)))
	}
	for _, scale := range m.Scales {
		s.assume(m.within(s, scale))
	}
}

// has says that a state has at least some tokens.
func (m *markings) has(s state, tokens petri.Tokens) string {
	if k, isKind := m.kinds[tokens.Place]; isKind {
		return s.atLeast(k, template.Value(tokens.Count))
	}
	if settings, isValue := m.values[tokens.Place]; isValue && tokens.Count == 1 {
		return s.fits(s.values, kind{locals: settings})
	}
	return less(numeral(tokens.Count-1), numeral(m.spare.Of(tokens.Place)))
}

// within has one term for all the tokens of a weight that exclude each other, since solvers are slow on long sums of choices.
func (m *markings) within(s state, scale fence.Scale) string {
	type rivals struct {
		// first is the first variable of a component, if these are values.
		first  template.Var
		kinds  bool
		weight int64
	}
	var terms []string
	var order []rivals
	present := map[rivals][]string{}
	note := func(r rivals, token string) {
		if present[r] == nil {
			order = append(order, r)
		}
		present[r] = append(present[r], token)
	}
	for _, each := range scale.Weights {
		if k, isKind := m.kinds[each.Place]; isKind {
			terms = append(terms, apply("*", numeral(each.Weight), counter(k, s.counts)))
			note(rivals{kinds: true, weight: each.Weight}, moverIs(k, s.when))
		} else if settings, isValue := m.values[each.Place]; isValue {
			note(rivals{first: settings[0].variable, weight: each.Weight}, s.fits(s.values, kind{locals: settings}))
		} else {
			scale.Limit -= each.Weight * int64(m.spare.Of(each.Place))
		}
	}
	for _, r := range order {
		terms = append(terms, ite(or(present[r]...), numeral(r.weight), "0"))
	}
	return apply("<=", plus(terms...), numeral(scale.Limit))
}
