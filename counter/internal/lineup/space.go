package lineup

import (
	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/counter/internal/symbolic"
	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

// space is a BDD manager with variables for the fields of a cast.
type space struct {
	symbolic.Walker
	*cast
	*layout
	phantom phantom
	meter   func(int)
	// settle renames next copies to current ones.
	settle bdd.Renaming
	places map[placeKey]bdd.Func
}

type placeKey struct {
	thread *thread
	point  model.PointID
}

// cheapPerUnit is about how many nodes of an expression, or members of a list, can be looked at in a unit of work.
const cheapPerUnit = 16

func newSpace(m *model.Model, division template.Division, meter func(int)) *space {
	// Casting compares threads in pairs. Saying so first keeps a race from starting on a crowd.
	threads := 0
	for _, copies := range division {
		threads += int(copies)
	}
	meter(threads * (threads + len(m.Vars)) / cheapPerUnit)
	s := &space{Walker: symbolic.Walker{Model: m}, meter: meter, cast: newCast(m, division), phantom: newPhantom(m), places: map[placeKey]bdd.Func{}}
	s.layout = newLayout(arrange(s.cast))
	s.braid(s.phantom.fields)
	s.Manager = bdd.New(int(s.count), meter)
	s.settle = s.NewRenaming(bitsOf(s.fields, toNext), bitsOf(s.fields, 0))
	return s
}

func (s *space) checksSafety() bool   { return s.Model.Checks.Has(report.CheckSafety) }
func (s *space) checksDeadlock() bool { return s.Model.Checks.Has(report.CheckDeadlock) }

// at says that a thread stands at a point.
func (s *space) at(t *thread, id model.PointID) bdd.Func {
	key := placeKey{t, id}
	if s.places[key] == bdd.False {
		s.places[key] = s.Within(t.place.Word, template.Only(t.placeOf(id)))
	}
	return s.places[key]
}

// standsWhere says that a thread stands at one of the points that where accepts.
func (s *space) standsWhere(t *thread, where func(model.PointID) bool) bdd.Func {
	stands := bdd.False
	for _, id := range t.places {
		if where(id) {
			stands = s.Or(stands, s.at(t, id))
		}
	}
	return stands
}

// blank says that a field has the value which stands for all while it does not matter.
func (s *space) blank(f *field) bdd.Func { return s.Within(f.Word, template.Only(f.Min)) }

// initial returns the states in which the program starts.
func (s *space) initial() bdd.Func {
	parts := make([]bdd.Func, len(s.fields))
	for i, f := range s.fields {
		if f.keeper != nil && !f.liveAt(f.keeper.start) {
			parts[i] = s.blank(f)
		} else {
			parts[i] = s.Within(f.Word, f.init)
		}
	}
	return s.All(parts)
}
