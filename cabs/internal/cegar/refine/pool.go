package refine

import (
	"slices"

	"bboom/cabs/internal/cegar/predicate"
	"bboom/cabs/internal/logic/term"
)

// maxTier bounds the candidates that one tier adds.
const maxTier = 250

// pool holds the predicates that a proof may use, the most welcome first.
type pool struct {
	table      *predicate.Table
	vars       ordered // no candidate reads any other
	exhausted  ordered // no further candidate reads only these
	candidates []*predicate.Predicate
	member     map[*predicate.Predicate]bool
	limit      int
	tried      int // the size at the last proof
}

func newPool(table *predicate.Table, vars []*term.Term) *pool {
	p := &pool{table: table, member: map[*predicate.Predicate]bool{}, limit: len(table.Tracked)}
	p.vars.add(vars...)
	for _, tracked := range table.Tracked {
		p.add(tracked.Term)
	}
	return p
}

// grow adds a tier, and reports whether there is anything new to try.
func (p *pool) grow(tier func(*pool)) bool {
	p.limit = len(p.candidates) + maxTier
	tier(p)
	grown := len(p.candidates) > p.tried
	p.tried = len(p.candidates)
	return grown
}

func (p *pool) relevant(t *term.Term) bool {
	vars := p.table.Graph.VarsOf(t)
	return !p.vars.lacksAny(vars) && p.exhausted.lacksAny(vars)
}

func (p *pool) add(conditions ...*term.Term) {
	for _, c := range conditions {
		if len(p.candidates) >= p.limit || !p.relevant(c) {
			continue
		}
		if candidate := p.table.Lookup(c); candidate != nil && candidate.EverLive() && !p.member[candidate] {
			p.member[candidate], p.candidates = true, append(p.candidates, candidate)
		}
	}
}

func (p *pool) scalars() []*term.Term { return scalars(p.vars.terms) }

// scalars returns the variables to make up candidates for: the first few that are not arrays.
func scalars(vars []*term.Term) []*term.Term {
	const few = 14
	vars = slices.DeleteFunc(slices.Clone(vars), func(v *term.Term) bool { return v.Sort().Array })
	return vars[:min(len(vars), few)]
}

// pairs calls visit for each two terms of one sort.
func pairs(terms []*term.Term, visit func(x, y *term.Term)) {
	for i, y := range terms {
		for _, x := range terms[:i] {
			if x.Sort() == y.Sort() {
				visit(x, y)
			}
		}
	}
}
