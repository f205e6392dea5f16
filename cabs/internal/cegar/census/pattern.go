package census

import (
	"slices"

	"bboom/cabs/internal/logic/linear"
	"bboom/cabs/internal/logic/term"
)

// pattern is a term read as a sum, as if nothing wrapped. It only suggests invariants.
type pattern struct {
	places   []*term.Term
	factors  []linear.Rat
	constant linear.Rat
}

// maxPatternSize keeps the reading of a term linear in time, although it is a graph.
const maxPatternSize = 40

func patternOf(t *term.Term) (p pattern, linearly bool) {
	linearly = p.add(t, one)
	return p, linearly
}

func (p *pattern) add(t *term.Term, factor linear.Rat) bool {
	if t.Size() > maxPatternSize {
		return false
	}
	switch t.Op() {
	case term.OpConst:
		p.constant = p.constant.Add(factor.Mul(linear.Number(t, t.Width() > 1)))
	case term.OpVar, term.OpSelect:
		i := slices.Index(p.places, t)
		if i < 0 {
			i, p.places, p.factors = len(p.places), append(p.places, t), append(p.factors, linear.Rat{})
		}
		p.factors[i] = p.factors[i].Add(factor)
		if p.factors[i].Sign() == 0 {
			p.places, p.factors = slices.Delete(p.places, i, i+1), slices.Delete(p.factors, i, i+1)
		}
	case term.OpAdd:
		return p.add(t.Arg(0), factor) && p.add(t.Arg(1), factor)
	case term.OpSub:
		return p.add(t.Arg(0), factor) && p.add(t.Arg(1), factor.Neg())
	case term.OpNeg:
		return p.add(t.Arg(0), factor.Neg())
	case term.OpMul:
		return t.Arg(1).IsConst() && p.add(t.Arg(0), factor.Mul(linear.Int(t.Arg(1).Int())))
	case term.OpZeroExt, term.OpSignExt, term.OpTrunc:
		return p.add(t.Arg(0), factor)
	default:
		return false
	}
	return true
}

func (p pattern) equal(q pattern) bool {
	return slices.Equal(p.places, q.places) && slices.Equal(p.factors, q.factors) && p.constant == q.constant
}

func (m *model) addPattern(p pattern) {
	if !slices.ContainsFunc(m.patterns, p.equal) {
		m.patterns = append(m.patterns, p)
	}
}

func (p pattern) renamed(names map[*term.Term]*term.Term) pattern {
	p.places = slices.Clone(p.places)
	for i, place := range p.places {
		p.places[i] = term.Substitute(place, names)
	}
	return p
}

// over returns the pattern as a form whose variables are the indices of quantities, if they include its places.
func (p pattern) over(quantities []*quantity) (f linear.Form, covered bool) {
	f = linear.Constant(p.constant)
	for i, place := range p.places {
		at := slices.IndexFunc(quantities, func(q *quantity) bool { return q.place == place && q.part == entire })
		if at < 0 {
			return f, false
		}
		f = f.PlusTimes(p.factors[i], linear.Var(at).Form())
	}
	return f, true
}
