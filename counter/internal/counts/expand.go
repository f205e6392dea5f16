package counts

// expandChunk finds a chunk's successors in a draft, and keeps those not yet stored.
// Most are, and dropping them here spares their journey to another core.
func (s *search) expandChunk(c, draft *chunk) {
	draft.candidates, draft.groups, draft.deferred, draft.failures = draft.candidates[:0], draft.groups[:0], c.deferred[:0], nil
	for index := c.begin; index < c.end; index++ {
		s.expand(draft, stateRef{c.shard, index}, readOnly)
	}
	c.candidates, c.groups, c.deferred, c.failures, c.generated = c.candidates[:0], c.groups[:0], draft.deferred, draft.failures, len(draft.candidates)
	s.seen.eachWarm(draft.candidates, nil, func(next *candidate) {
		if _, found := s.seen[shardOf(next.hash)].find(draft.state(next), next.hash, s.lenient); !found {
			c.add(draft.state(next), next.hash, next.parent)
		}
	})
}

// expand adds a state's successors to the chunk's candidates, or defers the state.
func (s *search) expand(c *chunk, ref stateRef, may access) {
	if s.seen.entry(ref).covered {
		return
	}
	from := s.seen.state(ref)
	candidates, groups := len(c.candidates), len(c.groups)
	retract := func() { c.candidates, c.groups = c.candidates[:candidates], c.groups[:groups] }
	for _, g := range s.runnable(from) {
		found := s.movesOf(from.shared, g.local, may)
		if found != nil && found.wider != none {
			retract()
			s.propose(c, from.replacing(c.scratch[:0], g.local, found.wider), ref)
			return
		}
		if found == nil || !s.proposeAll(c, from, ref, g.local, found, may) {
			retract()
			c.deferred = append(c.deferred, ref)
			return
		}
	}
}

// proposeAll reports false if it needs an image that it may not compute.
func (s *search) proposeAll(c *chunk, from state, ref stateRef, mover localID, found *moves, may access) bool {
	if tag, fails, missing := s.failure(from, mover, found, may); fails || missing {
		if fails {
			c.failures = append(c.failures, failure{ref, mover, tag})
		}
		return fails
	}
	for _, o := range found.outcomes {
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

func (s *search) propose(c *chunk, next state, parent stateRef) {
	c.scratch = next.groups
	c.add(next, s.hash(next), parent)
}

// successor builds, in the given buffer, the state after one thread's move.
func (s *search) successor(buffer []group, from state, mover localID, o outcome, may access) (next state, blocked, missing bool) {
	next = state{shared: o.shared, started: from.started}
	next.groups, blocked, missing = s.bystanders(buffer, from.groups, mover, o.effect, may)
	next.groups = withThreads(next.groups, o.mover, 1)
	if o.child != none && from.started < s.bound {
		next.groups, next.started = withThreads(next.groups, o.child, 1), from.started+1
	}
	return next, blocked, missing
}
