package netting

import (
	"bboom/counter/internal/model"
	"bboom/counter/internal/petri"
	"bboom/internal/core/template"
)

// Meaning is what a token says of the program: that a thread has some locals at a point, or that shared variables have some values.
type Meaning struct {
	Place petri.Place
	// Point is model.Ended for shared variables.
	Point  model.PointID
	Vars   []template.Var
	Values []template.Value
}

// Kinds lists the kinds of thread that some rule makes, with their live locals.
func (p *Program) Kinds() (kinds []Meaning) {
	for id := range petri.Place(len(p.places)) {
		if found := &p.places[id]; found.reached && found.point != model.Ended {
			kind := Meaning{Place: id, Point: found.point}
			for v := range p.LiveAt(found.point).EachSet() {
				kind.Vars, kind.Values = append(kind.Vars, template.Var(v)), append(kind.Values, found.values[int(v)-p.NumShared])
			}
			kinds = append(kinds, kind)
		}
	}
	return kinds
}

// Valuations lists, for each component of the shared variables, the values that some rule gives it.
func (p *Program) Valuations() [][]Meaning {
	valuations := make([][]Meaning, len(p.components))
	for i, c := range p.components {
		for _, id := range c.values {
			valuations[i] = append(valuations[i], Meaning{id, model.Ended, c.vars, p.places[id].values})
		}
	}
	return valuations
}

// Spare returns the tokens that a state of the program has besides, if there is no bound on its threads.
// The other places that mean nothing only prepare the start or a failure, and are empty.
func (p *Program) Spare() petri.Bag { return petri.One(belowBound) }
