package lineup

import (
	"iter"

	"bboom/bdd"
	"bboom/counter/internal/model"
	"bboom/internal/core/template"
)

// mostCases bounds the product of the sizes of the pivots of one step.
const mostCases = 1 << 10

// pivots is fields from which indices are computed. A step is translated once for each of their values: otherwise
// its BDD would have to remember all the cells that lie above an index, and the step would seem to touch them all.
type pivots []*field

// withIndices adds the pivots of an expression.
func (s scope) withIndices(list pivots, e *template.Expr) pivots {
	e.Walk(func(sub *template.Expr) {
		if sub.Op == template.Select {
			list = s.withReads(s.withIndices(list, sub.Args[0]), sub.Args[0])
		}
	})
	return list
}

func (s scope) withReads(list pivots, e *template.Expr) pivots {
	e.Reads(func(ref template.Ref) {
		if !ref.Passive && !ref.Primed {
			list = list.with(s.source(ref))
		}
	})
	return list
}

// pivotsAt returns those of a point: what selects the cells that it reads, and those that it writes.
func (s scope) pivotsAt(p *model.Point) (list pivots) {
	for _, a := range p.Assignments {
		if s.Model.Vars[a.Target.Var].Length > 0 && a.Value.Op == template.Ite {
			list = s.withReads(s.withIndices(list, a.Value.Args[0]), a.Value.Args[0])
		}
	}
	p.Expressions(func(e *template.Expr) { list = s.withIndices(list, e) })
	return list
}

// with adds a field, unless that would make too many cases.
func (list pivots) with(f *field) pivots {
	if f == nil || f.isAnswer {
		return list
	}
	cases := f.Size()
	for _, other := range list {
		cases *= other.Size()
	}
	if cases > mostCases {
		return list
	}
	return including(list, f)
}

// cases yields each way to fix the pivots in some states, as a cube and as their values.
func (s *space) cases(list pivots, states bdd.Func) iter.Seq2[bdd.Func, map[*field]template.Value] {
	return func(yield func(bdd.Func, map[*field]template.Value) bool) {
		for rest := states; rest != bdd.False; {
			bits, values := s.Pick(rest), map[*field]template.Value{}
			for _, f := range list {
				values[f] = f.Value(bits)
			}
			cube := s.CubeOf(bitsOf(list, 0), bits)
			if !yield(cube, values) {
				return
			}
			rest = s.Diff(rest, cube)
		}
	}
}

// allCases is cases for all the values of the pivots.
func (s *space) allCases(list pivots) iter.Seq2[bdd.Func, map[*field]template.Value] {
	valid := bdd.True
	for _, f := range list {
		valid = s.And(valid, s.Within(f.Word, f.Range))
	}
	return s.cases(list, valid)
}
