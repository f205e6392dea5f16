package census

import (
	"encoding/binary"
	"slices"

	"bboom/cabs/internal/logic/term"
)

// phase is a set of states that agree on where the followed threads stand, and on some conditions.
type phase struct {
	at     []*station   // by model.followed; nil before the thread starts
	truths []*term.Term // each condition, or its negation

	globals []*quantity
	whole   *shape              // of the globals, the counts and the sums
	each    map[*station]*shape // of the globals and the locals of any one thread there; if empty, there is none

	pending bool   // something that its questions depend on has changed
	roster  moment // when a station was last found occupied, or the bounds of a summed local grew
	answers map[question]answer
	enabled map[*step]answer
}

// condition is one that phases tell apart, wherever its variable is live.
type condition struct {
	holds    *term.Term
	variable *term.Term
}

// maxFlagValues is the most values that count as those of a flag.
const maxFlagValues = 12

// findConditions divides states by their flags. A lock seldom needs that, since it equals the number of its holders.
func (m *model) findConditions() (conditions []condition) {
	var tested []*term.Term
	for _, e := range m.graph.Edges() {
		tested = append(tested, term.Atoms(e.Guard...)...)
	}
	for _, v := range m.graph.Vars {
		if v.Term.Sort().Array {
			continue
		}
		values, null := m.constants[v.Term], term.Const(v.Term.Width(), 0)
		switch {
		case len(values) > 0 && len(values) <= maxFlagValues && (m.detail == finest || !m.looksLikeLock(v.Term)):
			values = values[1:]
		case m.detail == finest && v.Shared && slices.Contains(tested, term.Eq(v.Term, null)):
			values = []*term.Term{null}
		default:
			continue
		}
		for _, r := range m.followed {
			for _, value := range values {
				if !v.Shared || r.parent == nil {
					conditions = append(conditions, condition{term.Eq(r.own(v.Term), value), r.own(v.Term)})
				}
			}
		}
	}
	return conditions
}

// looksLikeLock reports whether a flag of two values is set only where it was 0, and is also reset.
func (m *model) looksLikeLock(flag *term.Term) bool {
	null, taken, released := term.Const(flag.Width(), 0), false, false
	for _, s := range m.steps {
		switch value := s.after(flag); {
		case value == flag:
		case value == null:
			released = released || s.from != m.stations[0]
		case slices.Contains(s.guard, term.Eq(flag, null)):
			taken = true
		default:
			return false
		}
	}
	return taken && released && len(m.constants[flag]) == 2
}

func (m *model) globalsAt(at []*station) []*quantity {
	globals := slices.Clone(m.shared)
	for _, s := range at {
		if s != nil {
			globals = append(globals, s.locals...)
		}
	}
	return globals
}

// phaseOf returns a phase, which is empty if it is new.
func (a *analysis) phaseOf(at []*station, truths []*term.Term) *phase {
	var key []byte
	for _, s := range at {
		number := -1
		if s != nil {
			number = s.number
		}
		key = binary.AppendVarint(key, int64(number))
	}
	i := slices.IndexFunc(a.phasesAt[string(key)], func(p *phase) bool { return slices.Equal(p.truths, truths) })
	if i >= 0 {
		return a.phasesAt[string(key)][i]
	}
	p := &phase{at: at, truths: truths, globals: a.globalsAt(at), each: map[*station]*shape{}, answers: map[question]answer{}, enabled: map[*step]answer{}}
	quantities := slices.Clone(p.globals)
	for _, s := range a.crowd {
		quantities = append(quantities, s.count)
	}
	for _, s := range a.sums {
		quantities = append(quantities, s.total)
	}
	p.whole = newShape(append(quantities, a.aggregates...), a.patterns)
	a.work += shapeWork * len(p.whole.rows)
	a.phases, a.phasesAt[string(key)] = append(a.phases, p), append(a.phasesAt[string(key)], p)
	return p
}

func (a *analysis) shapeAt(p *phase, s *station) *shape {
	if p.each[s] == nil {
		p.each[s] = newShape(slices.Concat(p.globals, s.locals), a.patterns)
		a.work += shapeWork * len(p.each[s].rows)
	}
	return p.each[s]
}
