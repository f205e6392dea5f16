package crowd

import (
	"encoding/binary"
	"iter"
	"slices"

	"bboom/counter/internal/model"
	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/template"
)

// Space numbers a model's kinds and shared values, and remembers moves. Searches of one goroutine may share it.
type Space struct {
	Model *model.Model
	// Kinds and Shared are indexed by their IDs. A shared variable that does not matter keeps its least initial value.
	Kinds  []Kind
	Shared [][]template.Value
	// Reached has the assertions that some move has met.
	Reached map[text.Pos]bool
	// MetBound is whether the bound kept a thread from starting in the last [Search].
	MetBound bool

	meter     func(work int)
	kindIDs   map[string]KindID
	sharedIDs map[string]SharedID
	// solitary has the moves that ask nothing of other threads, and do nothing to them.
	solitary map[moveKey]*moves
	// limit is the number above which a group becomes a crowd in a proof, and widened is whether one did.
	limit   Count
	widened bool
	// unobserved is whether nothing can tell that a thread is there, unless it moves.
	unobserved bool
	key        []byte
}

// NewSpace returns an empty space for a model.
func NewSpace(m *model.Model, meter func(work int)) *Space {
	return &Space{
		Model: m, meter: meter, unobserved: m.Reduction != model.Unreduced && isUnobserved(m), Reached: map[text.Pos]bool{},
		kindIDs: map[string]KindID{}, sharedIDs: map[string]SharedID{}, solitary: map[moveKey]*moves{},
	}
}

func isUnobserved(m *model.Model) bool {
	counts := false
	note := func(e *template.Expr) { counts = counts || e.Has(template.Count) }
	m.InvariantExprs(note)
	for i := range m.Points {
		m.Points[i].Expressions(note)
		counts = counts || m.Points[i].PassiveCond()
	}
	return !counts && !m.Checks.Has(report.CheckDeadlock)
}

// kindAt forgets the locals that are dead at a point.
func (s *Space) kindAt(point model.PointID, locals []template.Value) KindID {
	if point == model.Ended {
		return noKind
	}
	locals = slices.Clone(locals)
	live := s.Model.LiveAt(point)
	for i, variable := range s.Model.Locals() {
		if !live.Test(uint(s.Model.NumShared + i)) {
			locals[i] = variable.Type.Min
		}
	}
	s.key = appendValues(binary.AppendUvarint(s.key[:0], uint64(point)), locals)
	id, known := s.kindIDs[string(s.key)]
	if !known {
		id = KindID(len(s.Kinds))
		s.kindIDs[string(s.key)], s.Kinds = id, append(s.Kinds, Kind{point, locals})
	}
	return id
}

// sharedID may keep the values.
func (s *Space) sharedID(values []template.Value) SharedID {
	s.key = appendValues(s.key[:0], values)
	id, known := s.sharedIDs[string(s.key)]
	if !known {
		s.meter(1 + len(values)/16)
		id = SharedID(len(s.Shared))
		s.sharedIDs[string(s.key)], s.Shared = id, append(s.Shared, values)
	}
	return id
}

func (s *Space) pointOf(kind KindID) *model.Point { return &s.Model.Points[s.Kinds[kind].Point] }

// openDivision leaves the number of each [any] process open.
func (s *Space) openDivision() (division template.Division) {
	for _, role := range s.Model.Cast() {
		division = append(division, role.Copies)
	}
	if s.Model.OneStarts {
		division[0] = 1
	}
	return division
}

// initial yields the states in which threads start. A role with report.Any threads has a crowd of at least one.
func (s *Space) initial(division template.Division, spare Count) iter.Seq[State] {
	m := s.Model
	var open []choice
	shared := make([]template.Value, m.NumShared)
	for v, variable := range m.Shared() {
		shared[v] = variable.Init.Min
	}
	for _, v := range m.Order {
		if m.IsShared(v) {
			open = append(open, choice{int(v), []template.Range{m.Vars[v].Init}})
		}
	}
	var parts []spread
	for role, copies := range division {
		threads := Group{Least: Count(copies)}
		if copies == report.Any {
			threads = Group{Least: 1, Crowd: true}
		}
		parts = append(parts, spread{threads, s.startingKinds(template.RoleID(role))})
	}
	return func(yield func(State) bool) {
		for values := range s.all(shared, open) {
			id := s.sharedID(values)
			for groups := range s.distributions(parts) {
				if !yield(State{id, spare, groups}) {
					return
				}
			}
		}
	}
}

func (s *Space) startingKinds(role template.RoleID) (kinds []arrival) {
	m, start := s.Model, s.Model.Starts[role].To
	var open []choice
	locals := make([]template.Value, len(m.Locals()))
	for v := range m.LiveAt(start).EachSet() {
		open = append(open, choice{int(v) - m.NumShared, []template.Range{m.InitOf(role, template.Var(v))}})
	}
	for values := range s.all(locals, open) {
		kinds = append(kinds, arrival{s.kindAt(start, values), values})
	}
	return kinds
}
