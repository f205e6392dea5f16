package lemma

import (
	"math/bits"
	"slices"

	"bboom/counter/internal/model"
	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

// tokens is a set of things that at most one thread has at a time.
type tokens uint64

// alone is the token of a program's first thread until it starts another.
const alone tokens = 1

func (t tokens) excludes(other tokens) bool { return t&other != 0 || (t|other)&alone != 0 }

// each yields the tokens one by one.
func (t tokens) each(yield func(tokens) bool) {
	for ; t != 0 && yield(1<<bits.TrailingZeros64(uint64(t))); t &= t - 1 {
	}
}

// lock is a shared variable whose token a thread gets by changing it to one value, and gives up by changing it back.
type lock struct {
	variable template.Var
	taken    bool
	token    tokens
}

// guess says which thread has which token. A search finds out where it is wrong.
type guess struct {
	locks []lock
	// starting has the tokens with which the threads of each role start.
	starting []tokens
	// lost has, for each point, the tokens that do not count there, because its threads cannot tell if they have them.
	lost []tokens
}

// firstGuess has a token for each role of one thread, and for each bit that is tested and set in one go, while there are any.
func firstGuess(m *model.Model) *guess {
	g, token := &guess{starting: make([]tokens, len(m.Cast())), lost: make([]tokens, len(m.Points))}, alone
	for i := range m.Points {
		for _, l := range testedAndSet(m, &m.Points[i]) {
			if !slices.ContainsFunc(g.locks, func(known lock) bool { return known.variable == l.variable && known.taken == l.taken }) && token<<1 != 0 {
				token <<= 1
				l.token = token
				g.locks = append(g.locks, l)
			}
		}
	}
	for id, role := range m.Cast() {
		if m.OneStarts || role.Copies == report.Threads(1) {
			token <<= 1
			g.starting[id] = token
		}
	}
	if m.OneStarts {
		g.starting[0] |= alone
	}
	return g
}

// testedAndSet lists the shared bits that a point reads, and that it or the next few steps of its atomic section set to a constant.
func testedAndSet(m *model.Model, p *model.Point) (found []lock) {
	const mostSteps = 8
	var read []template.Var
	p.Expressions(func(e *template.Expr) {
		e.Reads(func(ref template.Ref) {
			if m.IsShared(ref.Var) {
				read = append(read, ref.Var)
			}
		})
	})
	ahead := []*model.Point{p}
	for i := 0; len(read) > 0 && i < min(len(ahead), mostSteps); i++ {
		for _, a := range ahead[i].Assignments {
			if constant := a.Value.Op == template.True || a.Value.Op == template.False; constant && slices.Contains(read, a.Target.Var) {
				found = append(found, lock{variable: a.Target.Var, taken: a.Value.Op == template.True})
			}
		}
		for _, e := range ahead[i].Edges {
			if p.Atomic && e.To != model.Ended && m.Points[e.To].Atomic {
				ahead = append(ahead, &m.Points[e.To])
			}
		}
	}
	return found
}

// discard forgets a lock that some thread opens without having taken it.
func (g *guess) discard(token tokens) {
	g.locks = slices.DeleteFunc(slices.Clone(g.locks), func(l lock) bool { return l.token == token })
}
