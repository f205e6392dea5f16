package lineup

import (
	"math"

	"bboom/bdd"
	"bboom/counter/internal/circuit"
	"bboom/counter/internal/model"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// phantom is the thread that a condition on passive threads imagines when there is no other. It is no part of the state.
type phantom struct {
	*thread
	// locals has the variables that such conditions read, and those that they read after a broadcast.
	locals map[template.Ref]*field
	fields []*field
}

func newPhantom(m *model.Model) phantom {
	ph := phantom{thread: &thread{id: machine.Nobody}, locals: map[template.Ref]*field{}}
	add := func(ref template.Ref) {
		of := m.Vars[ref.Var].Type
		values := of.Range
		if ref.Primed && of.Kind != template.Bool { // no fault keeps what it is sent within the type
			values = template.Range{Min: math.MinInt32, Max: math.MaxInt32}
		}
		if ph.locals[ref] == nil {
			ph.locals[ref] = newField(machine.Cell{}, values, values)
			ph.fields = append(ph.fields, ph.locals[ref])
		}
	}
	for i := range m.Points {
		if p := &m.Points[i]; p.PassiveCond() {
			p.Expressions(func(e *template.Expr) {
				e.Reads(func(ref template.Ref) {
					if ref.Passive {
						add(asRead(p, ref))
					}
				})
			})
		}
	}
	return ph
}

// asRead drops the prime from a variable that a point does not assign.
func asRead(p *model.Point, ref template.Ref) template.Ref {
	ref.Primed = ref.Primed && p.Assigns(ref)
	return ref
}

func (ph phantom) word(p *model.Point, ref template.Ref) circuit.Word {
	return ph.locals[asRead(p, ref)].Word
}

// imaginable says where the point's condition can have a value for some passive thread that could exist.
func (s scope) imaginable(value bool) bdd.Func {
	ph := s.phantom
	translator := s.towards(ph.thread).translator()
	parts := []bdd.Func{translator.CanBe(s.point.Cond, value)}
	for _, a := range s.point.Assignments {
		sent := a.Target
		sent.Primed = true
		if f := ph.locals[sent]; f != nil {
			parts = append(parts, translator.Assigned(f.Word, s.Model.Vars[sent.Var].Type, a.Value))
		}
	}
	possible := s.All(parts)
	for _, f := range ph.fields {
		possible = s.AndExists(possible, s.Within(f.Word, f.Range), s.NewSet(f.Bits))
	}
	return possible
}
