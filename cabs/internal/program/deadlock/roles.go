package deadlock

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// role stands for all the roles of the cast that run one function, by the number of the first.
type role int

// kinship says who starts and joins whom.
type kinship struct {
	roleOf []role // by ID
	// The locals with a thread's id and its next child's, if the program joins threads.
	self, child *term.Term
	// named has, for each variable, the roles of the threads whose ids it may hold.
	named map[*term.Term][]role
	// What the threads of each role may do.
	joins, starts map[role][]role
}

// firstRole is main's, or in a replicated program that of all threads.
const firstRole role = 0

func isJoin(n *ir.Node) bool { return n.Does(ir.Waits) && n.Event.Primitive == ir.Thread }

func isSpawn(n *ir.Node) bool { return n.Kind == ir.Spawn }

func (s *survey) isMain(n *ir.Node) bool { return !s.Replicated && s.roleOf[n.ID] == firstRole }

func (s *survey) findRoles() {
	s.roleOf, s.joins, s.starts = make([]role, len(s.Nodes)), map[role][]role{}, map[role][]role{}
	for _, r := range slices.Backward(s.Roles) {
		for _, n := range r.Nodes {
			s.roleOf[n.ID] = role(r.Number)
		}
	}
	for _, n := range s.Where(isSpawn) {
		s.starts[s.roleOf[n.ID]] = including(s.starts[s.roleOf[n.ID]], s.roleOf[n.Child.ID])
	}
	if joins := s.Where(isJoin); len(joins) > 0 {
		s.self, s.child = joins[0].Event.Self, joins[0].Event.Child
		s.followIDs()
		for _, n := range joins {
			s.joins[s.roleOf[n.ID]] = including(s.joins[s.roleOf[n.ID]], s.joined(n)...)
		}
	}
}

// followIDs takes a value to name every thread that anything in it names.
func (s *survey) followIDs() {
	s.named = map[*term.Term][]role{}
	for grown := true; grown; {
		grown = false
		for _, n := range s.Nodes {
			for _, a := range n.Assigns {
				if known := s.named[a.Var]; a.Var != s.self && a.Var != s.child {
					s.named[a.Var] = including(known, s.rolesIn(n, a.Value)...)
					grown = grown || len(s.named[a.Var]) > len(known)
				}
			}
		}
	}
}

func (s *survey) joined(join *ir.Node) []role { return s.rolesIn(join, join.Event.Subject) }

func (s *survey) rolesIn(n *ir.Node, value *term.Term) (roles []role) {
	for _, v := range term.Vars(value) {
		switch v {
		case s.self:
			roles = including(roles, s.roleOf[n.ID])
		case s.child:
			roles = including(roles, s.startedNext(n)...)
		default:
			roles = including(roles, s.named[v]...)
		}
	}
	return roles
}

func (s *survey) startedNext(from *ir.Node) (roles []role) {
	s.Closure([]*ir.Node{from}, func(n *ir.Node) []*ir.Node {
		if isSpawn(n) {
			roles = including(roles, s.roleOf[n.Child.ID])
			return nil
		}
		return n.Next
	})
	return roles
}

// againstAge returns the condition that a join may be the first of a cycle of joins. Each has a thread that joins a
// younger one, and a thread that joins an older one. Threads that start their own kind join their children as a rule,
// and others their predecessors, so the opposite is what counts.
func (s *survey) againstAge(join *ir.Node) *term.Term {
	own := s.roleOf[join.ID]
	if !slices.ContainsFunc(s.joined(join), func(r role) bool { return leadsTo(s.joins, r, own) }) {
		return term.False
	}
	for r := range s.starts {
		if leadsTo(s.starts, r, r) {
			return term.Ule(join.Event.Subject, s.self)
		}
	}
	return term.Ule(s.self, join.Event.Subject)
}

func (s *survey) isJoined(r role) bool {
	for _, joined := range s.joins {
		if slices.Contains(joined, r) {
			return true
		}
	}
	return false
}
