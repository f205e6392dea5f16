package exact

import "bboom/counter/internal/counts"

// expandChunk finds a chunk's successors in a draft, and keeps those not yet stored.
// Most are, and dropping them here spares their journey to another core.
func (s *search) expandChunk(c, draft *chunk) {
	draft.candidates, draft.groups, draft.deferred, draft.failures = draft.candidates[:0], draft.groups[:0], c.deferred[:0], nil
	for index := c.begin; index < c.end; index++ {
		s.expand(draft, stateRef{c.shard, index}, counts.ReadOnly)
	}
	c.candidates, c.groups, c.deferred, c.failures, c.generated = c.candidates[:0], c.groups[:0], draft.deferred, draft.failures, len(draft.candidates)
	s.seen.eachWarm(draft.candidates, nil, func(next *candidate) {
		if _, found := s.seen[shardOf(next.hash)].find(draft.state(next), next.hash, s.lenient); !found {
			c.add(draft.state(next), next.hash, next.parent)
		}
	})
}

// expand adds a state's successors to the chunk's candidates, or defers the state.
func (s *search) expand(c *chunk, ref stateRef, may counts.Access) {
	if s.seen.entry(ref).covered {
		return
	}
	from := s.seen.state(ref)
	candidates, groups := len(c.candidates), len(c.groups)
	retract := func() { c.candidates, c.groups = c.candidates[:candidates], c.groups[:groups] }
	for _, g := range s.Runnable(from) {
		found := s.MovesOf(from.Shared, g.Set, may)
		if found != nil && found.Wider != counts.None {
			retract()
			s.propose(c, from.Replacing(c.scratch[:0], g.Set, found.Wider), ref)
			return
		}
		if found == nil || !s.proposeAll(c, from, ref, g.Set, found, may) {
			retract()
			c.deferred = append(c.deferred, ref)
			return
		}
	}
}

// proposeAll reports false if it needs an image that it may not compute.
func (s *search) proposeAll(c *chunk, from counts.State, ref stateRef, mover counts.LocalID, found *counts.Moves, may counts.Access) bool {
	if tag, fails, missing := s.Failure(from, mover, found, may); fails || missing {
		if fails {
			c.failures = append(c.failures, failure{at: ref, mover: mover, tag: tag})
		}
		return fails
	}
	for _, o := range found.Outcomes {
		next, blocked, missing := s.successor(c.scratch[:0], from, mover, o, may)
		if missing {
			return false
		}
		if !blocked {
			s.propose(c, next, ref)
		}
	}
	return true
}

func (s *search) propose(c *chunk, next counts.State, parent stateRef) {
	c.scratch = next.Groups
	c.add(next, s.hash(next), parent)
}

// successor builds, in the given buffer, the state after one thread's move.
func (s *search) successor(buffer []counts.Group, from counts.State, mover counts.LocalID, o counts.Outcome, may counts.Access) (next counts.State, blocked, missing bool) {
	next = counts.State{Shared: o.Shared, Started: from.Started}
	next.Groups, blocked, missing = s.Bystanders(buffer, from.Groups, mover, o.Effect, may)
	next.Groups = counts.WithThreads(next.Groups, o.Mover, 1)
	if o.Child != counts.None && from.Started < s.bound {
		next.Groups, next.Started = counts.WithThreads(next.Groups, o.Child, 1), from.Started+1
	}
	return next, blocked, missing
}
