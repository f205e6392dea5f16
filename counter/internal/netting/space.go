package netting

import (
	"encoding/binary"
	"iter"
	"slices"

	"bboom/counter/internal/model"
	"bboom/counter/internal/petri"
	"bboom/internal/core/template"
)

// The places that every net has. The last two say whether the bound on start_thread has been reached.
const (
	goal petri.Place = iota
	tickets
	belowBound
	atBound

	// nowhere is the kind of a thread that has ended.
	nowhere petri.Place = -1
)

// componentID indexes space.components, or is noComponent.
type componentID int32

const noComponent componentID = -1

// component is shared variables whose values together are one token.
type component struct {
	vars []template.Var
	// values has the places that have been reached, and waiting the stages that go on with each.
	values  []petri.Place
	waiting []*stage
	// table is there for a single variable with few values. It has the place of each, or the goal if there is none yet.
	table []petri.Place
}

// slot is where a shared variable is kept.
type slot struct {
	component componentID
	index     int32
}

// place is a kind of thread, a valuation of a component, or neither.
type place struct {
	point     model.PointID
	component componentID
	// values follows the component's variables, or the template's locals. Dead locals have their least value.
	values  []template.Value
	reached bool
	// waiting has the stages that go on with this value alone.
	waiting []*stage
}

// space numbers the places of a model.
type space struct {
	*model.Model
	components []component
	slots      []slot
	places     []place
	ids        map[string]petri.Place
	scratch

	meter petri.Meter
	// effort is what may still be spent. Once there is an err, all loops wind down.
	effort int
	err    error
}

// scratch is memory for the use of one call at a time. A large net has a million such calls.
type scratch struct {
	key    []byte
	values []template.Value
	known  []bool
}

func newSpace(m *model.Model, parts [][]template.Var, meter petri.Meter) *space {
	s := &space{Model: m, slots: make([]slot, m.NumShared), ids: map[string]petri.Place{}, meter: meter, effort: effortLimit + effortPerPoint*len(m.Points)}
	for id, vars := range parts {
		s.components = append(s.components, component{vars: vars})
		if size := m.Vars[vars[0]].Type.Size(); len(vars) == 1 && size <= 2*len(m.Points) {
			s.components[id].table, s.places = make([]petri.Place, size), slices.Grow(s.places, size+size/8)
		}
		for index, v := range vars {
			s.slots[v] = slot{componentID(id), int32(index)}
		}
	}
	for range atBound + 1 {
		s.newPlace(noComponent)
	}
	return s
}

// spend reports whether the work may go on.
func (s *space) spend() bool {
	s.meter(1)
	s.effort--
	if s.effort < 0 && s.err == nil {
		s.err = errTooLarge
	}
	return s.err == nil
}

// newPlace returns one that is no kind and no valuation.
func (s *space) newPlace(of componentID) petri.Place {
	return s.addPlace(place{point: model.Ended, component: of})
}

func (s *space) addPlace(p place) petri.Place {
	s.effort -= len(p.values) / 32
	p.values = slices.Clone(p.values)
	s.places = append(s.places, p)
	return petri.Place(len(s.places) - 1)
}

func (s *space) intern(p place) petri.Place {
	s.key = appendValues(binary.AppendVarint(binary.AppendVarint(s.key[:0], int64(p.point)), int64(p.component)), p.values)
	id, known := s.ids[string(s.key)]
	if !known {
		id = s.addPlace(p)
		s.ids[string(s.key)] = id
	}
	return id
}

func appendValues(key []byte, values []template.Value) []byte {
	for _, value := range values {
		key = binary.AppendVarint(key, int64(value))
	}
	return key
}

func (s *space) valuation(of componentID, values []template.Value) petri.Place {
	c, p := &s.components[of], place{point: model.Ended, component: of, values: values}
	within := s.Vars[c.vars[0]].Type
	if c.table == nil || !within.Has(values[0]) {
		return s.intern(p)
	}
	id := &c.table[values[0]-within.Min]
	if *id == goal {
		*id = s.addPlace(p)
	}
	return *id
}

// kind forgets the locals that are dead at a point.
func (s *space) kind(point model.PointID, locals []template.Value) petri.Place {
	if point == model.Ended {
		return nowhere
	}
	s.meter(len(locals) / 32)
	s.values = append(s.values[:0], locals...)
	for i, variable := range s.Locals() {
		if !s.LiveAt(point).Test(uint(s.NumShared + i)) {
			s.values[i] = variable.Type.Min
		}
	}
	return s.intern(place{point: point, component: noComponent, values: s.values})
}

func (s *space) groups() []petri.Group {
	groups := make([]petri.Group, len(s.places))
	for id := range s.places {
		groups[id] = petri.Ungrouped + 1 + petri.Group(s.places[id].component)
	}
	return groups
}

// combinations yields each way to pick a value from every list of ranges. What it yields is valid until the next.
func (s *space) combinations(options [][]template.Range) iter.Seq[[]template.Value] {
	return func(yield func([]template.Value) bool) {
		ways := 1.0
		for _, ranges := range options {
			ways *= float64(ranges[0].Size())
		}
		if ways > float64(s.effort) && s.err == nil {
			s.err = errTooLarge
		}
		s.pick(make([]template.Value, 0, len(options)), options, yield)
	}
}

func (s *space) pick(picked []template.Value, options [][]template.Range, yield func([]template.Value) bool) bool {
	if len(options) == 0 {
		return s.spend() && yield(picked)
	}
	for _, r := range options[0] {
		for i := range r.Size() {
			if !s.pick(append(picked, r.Min+template.Value(i)), options[1:], yield) {
				return false
			}
		}
	}
	return true
}
