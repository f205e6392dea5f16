package deadlock

import (
	"fmt"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// A team is a role whose threads all come to the same barriers in the same order, which no other thread uses.
// If they are as many as each barrier is for, none is left behind at one, unless a thread has parked elsewhere.
// Main asks for that at the end, so a proof has to count the threads that it started, and not their rounds.
type team struct {
	role    role
	parties []*term.Term // of each barrier
}

// members is main's count of the threads of a team.
func (g *ghosts) members(r role) *term.Term {
	return g.ghost(fmt.Sprint("members#", r), ir.Local, one.Sort())
}

// stalled is raised by a park that needs no team to be of the wrong size.
func (g *ghosts) stalled() *term.Term { return g.ghost("stalled#", ir.Shared, flag) }

func (s *survey) findTeams() (teams []team) {
	arrivals := s.Where(func(n *ir.Node) bool { return n.Does(ir.Arrives) })
	if len(arrivals) == 0 {
		return nil
	}
	u := uniformity{s, s.Liveness()}
	for _, r := range s.starts[firstRole] {
		t, fits := team{role: r}, true
		for _, n := range arrivals {
			if uses := usesOf(n); s.roleOf[n.ID] == r {
				fits = fits && len(uses) == 1 && uses[0].index == nil && uses[0].class == ir.Shared && s.Writers[uses[0].state] == nil
				if fits {
					t.parties = including(t.parties, uses[0].state)
				}
			}
		}
		intrudes := func(n *ir.Node) bool {
			return s.roleOf[n.ID] != r && slices.ContainsFunc(usesOf(n), func(u use) bool { return slices.Contains(t.parties, u.state) })
		}
		delegated := func(n *ir.Node) bool { return isSpawn(n) && !s.isMain(n) && s.roleOf[n.Child.ID] == r }
		if fits && t.parties != nil && !slices.ContainsFunc(arrivals, intrudes) && !slices.ContainsFunc(s.Nodes, delegated) && u.holdsOf(r) {
			teams = append(teams, t)
		}
	}
	return teams
}

func (w *weaver) isTeam(r role) bool {
	return slices.ContainsFunc(w.teams, func(t team) bool { return t.role == r })
}

// followsTeams reports whether a park can be part of a deadlock in which only teams are to blame.
func (w *weaver) followsTeams(n *ir.Node) bool {
	if isJoin(n) {
		return w.isMain(n) && w.reason(n, &parks{}) == term.False
	}
	return n.Event.Primitive == ir.Barrier && w.isTeam(w.roleOf[n.ID])
}

// someCause returns what main may insist on if it has parked or ended without being a cause itself.
func (w *weaver) someCause() *term.Term {
	if w.teams == nil {
		return term.True
	}
	some := term.False
	if slices.ContainsFunc(w.Nodes, func(n *ir.Node) bool { return w.nodes[n] && !w.followsTeams(n) }) {
		some = term.NonZero(w.stalled())
	}
	for _, t := range w.teams {
		for _, parties := range t.parties {
			some = term.Or(some, term.Ne(w.members(t.role), parties))
		}
	}
	return some
}
