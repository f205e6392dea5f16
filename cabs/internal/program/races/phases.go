package races

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/cast"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/program/kin"
)

// team is the threads that use barriers. If they are no more than any barrier is for, none gets past one until all
// have come to it. So two of them that are about to make accesses have passed equally many, and the graph shows which
// stretches of code between barriers can run side by side.
type team struct {
	*cast.Cast
	roles []*cast.Role
	// parties has the variables that say how many threads the barriers are for.
	parties []*term.Term
	// after has, for each point, the places where its stretch can begin: an arrival, or the role's entry.
	after    map[cast.Point][]stretch
	together map[[2]stretch]bool
}

// stretch is the code that follows an arrival, or the start of a role if that is nil.
type stretch struct {
	role    *cast.Role
	arrival *ir.Node
}

// findTeam returns nil unless there are barriers, each wait plainly names one, and nothing else changes them.
func (s *survey) findTeam() *team {
	t := &team{Cast: s.Cast, after: map[cast.Point][]stretch{}, together: map[[2]stretch]bool{}}
	barriers := map[*ir.Var]bool{}
	for at := range s.Points {
		if !at.Node.Does(ir.Arrives) {
			continue
		}
		words := at.Node.Event.Words
		if len(words) != 1 || words[0].Index != nil || words[0].Class() != ir.Shared || s.volatile(words[0].State) || !s.Crowded[at.Node.ID] ||
			slices.ContainsFunc(s.states[at], func(k *knowledge) bool { return k.simplify(words[0].When) != term.True }) {
			return nil
		}
		barriers[words[0].Object], t.parties = true, append(t.parties, words[0].State)
		if !slices.Contains(t.roles, at.Role) {
			t.roles = append(t.roles, at.Role)
		}
	}
	tampers := func(n *ir.Node) bool {
		return s.Crowded[n.ID] && slices.ContainsFunc(n.Accesses, func(a ir.Access) bool { return a.Writes && barriers[a.Var] })
	}
	if t.roles == nil || slices.ContainsFunc(s.Nodes, tampers) {
		return nil
	}
	return t
}

// fits reports whether the team is small enough. If so, it works out which stretches go together.
func (t *team) fits(relatives *kin.Analysis) bool {
	if slices.ContainsFunc(t.parties, func(limit *term.Term) bool { return !relatives.AtMost(t.roles, limit) }) {
		return false
	}
	following := map[stretch][]stretch{}
	for at := range t.Points {
		if at.Node.Does(ir.Arrives) {
			following[stretch{at.Role, at.Node}] = t.walk(stretch{at.Role, at.Node}, at.Node.Next)
		}
	}
	var work [][2]stretch
	for _, r := range t.roles {
		following[stretch{role: r}] = t.walk(stretch{role: r}, []*ir.Node{r.Entry})
		for _, other := range t.roles {
			work = append(work, [2]stretch{{role: r}, {role: other}})
		}
	}
	for ; len(work) > 0; work = work[1:] {
		if t.together[work[0]] {
			continue
		}
		t.together[work[0]] = true
		for _, one := range following[work[0][0]] {
			for _, other := range following[work[0][1]] {
				work = append(work, [2]stretch{one, other})
			}
		}
	}
	return true
}

// walk notes the points of a stretch, and returns the stretches that can follow it.
func (t *team) walk(s stretch, starts []*ir.Node) (following []stretch) {
	within := t.Closure(starts, func(n *ir.Node) []*ir.Node {
		if n.Does(ir.Arrives) {
			following = append(following, stretch{s.role, n})
			return nil
		}
		return n.Next
	})
	for _, n := range s.role.Nodes {
		if at := (cast.Point{Role: s.role, Node: n}); within[n.ID] && len(n.Accesses) > 0 {
			t.after[at] = append(t.after[at], s)
		}
	}
	return following
}

// separates reports whether a barrier always lies between two accesses.
func (t *team) separates(a, b cast.Point) bool {
	return t.after[a] != nil && t.after[b] != nil && !slices.ContainsFunc(t.after[a], func(one stretch) bool {
		return slices.ContainsFunc(t.after[b], func(other stretch) bool { return t.together[[2]stretch{one, other}] })
	})
}
