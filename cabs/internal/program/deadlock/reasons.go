package deadlock

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// parks is where threads may park, and the flags that may be raised. All other flags stay 0.
type parks struct {
	nodes  map[*ir.Node]bool
	raised map[*term.Term]bool
}

func (p *parks) isRaised(flag *term.Term) *term.Term {
	return term.And(term.Truth(p.raised[flag]), term.NonZero(flag))
}

// findParks is a least fixed point over the waits that are allowed: one park may give others their reason.
func (s *survey) findParks(allowed func(*ir.Node) bool) *parks {
	p := &parks{map[*ir.Node]bool{}, map[*term.Term]bool{}}
	rest := func(n *ir.Node) {
		for _, a := range s.abandon(n) {
			p.raised[a.Var] = true
		}
	}
	for _, n := range s.Nodes {
		if n.Does(ir.Ends) {
			rest(n)
		}
		s.eachHandover(n, func(k *lock, _ []ir.Assign, lost *term.Term) {
			p.raised[s.abandoned(k)] = p.raised[s.abandoned(k)] || s.unlessRefuted(n, lost) != term.False
		})
	}
	waits := s.Where(func(n *ir.Node) bool { return s.mayBlock(n) && allowed(n) })
	for known := -1; known < len(p.nodes); {
		known = len(p.nodes)
		for _, n := range waits {
			if !p.nodes[n] && s.reason(n, p) != term.False {
				p.nodes[n], p.raised[s.parkedAs(s.roleOf[n.ID])] = true, true
				rest(n)
			}
		}
	}
	return p
}

func (s *survey) eachHandover(n *ir.Node, visit func(k *lock, assigns []ir.Assign, lost *term.Term)) {
	if !changesHands(n) {
		return
	}
	for _, u := range usesOf(n) {
		if k := s.byState[u.state]; k != nil {
			assigns, lost := s.keepRecords(n, k, u)
			visit(k, assigns, lost)
		}
	}
}

// mayBlock is false within an atomic section of the user's, since a run that blocks there is discarded.
func (s *survey) mayBlock(n *ir.Node) bool {
	return n.MayWait() && n.Event.Blocked != term.False && (isAsleepAfter(n) || n.Does(ir.Waits) && !s.Atomic[n.ID])
}

// reason returns the condition under which a thread that is blocked at a node may park.
func (s *survey) reason(n *ir.Node, p *parks) *term.Term {
	if isJoin(n) {
		return s.reasonToJoin(n, p)
	}
	some := term.False
	if n.Does(ir.Waits) {
		some = s.outOfOrder(n)
	}
	for _, u := range usesOf(n) {
		why := term.True
		if k := s.byState[u.state]; k != nil && n.Does(ir.Waits) {
			why = p.isRaised(s.abandoned(k))
		}
		some = term.Or(some, term.And(u.when, why))
	}
	return some
}

// reasonToJoin allows for cycles through locks: in each of those, some thread holds one while it joins.
func (s *survey) reasonToJoin(n *ir.Node, p *parks) *term.Term {
	some := s.againstAge(n)
	for _, r := range s.joined(n) {
		some = term.Or(some, p.isRaised(s.parkedAs(r)))
	}
	for _, held := range s.heldAt(n) {
		if s.isWantedBeyond(n, held) {
			some = term.Or(some, s.holds(n, held))
		}
	}
	return some
}

// isWantedBeyond reports whether a thread other than the one at a node may wait for a lock.
func (s *survey) isWantedBeyond(at *ir.Node, k *lock) bool {
	return slices.ContainsFunc(s.Nodes, func(n *ir.Node) bool {
		return n.Does(ir.Waits) && (!s.isMain(at) || !s.isMain(n)) && slices.ContainsFunc(usesOf(n), func(u use) bool { return u.state == k.state })
	})
}
