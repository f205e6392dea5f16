package mdd

// saturation computes a fixpoint. A set of tails is saturated if no event whose top is at or below its level adds to it.
// So is the union of two such sets.
type saturation struct {
	*Forest
	frames []frame
	fired  memo

	suffices func(Set) bool
	nextLook int
	stopped  bool
}

// frame is the node that is being saturated at one level.
type frame struct {
	draft
	// awaited is the value whose tails the levels below are computing.
	awaited Value
	// queue has the values whose tails have grown since events were last fired from them.
	queue  []Value
	queued []bool
}

// Saturate returns all the tuples that events can reach from a set, and true.
// Now and then it shows suffices some of them, and if that says yes it gives up.
func (f *Forest) Saturate(initial Set, suffices func(reached Set) bool) (reached Set, complete bool) {
	const firstLook = 1 << 18
	s := &saturation{Forest: f, frames: make([]frame, f.levels), suffices: suffices, nextLook: f.effort + firstLook}
	reached = s.saturate(0, initial, map[Set]Set{})
	return reached, !s.stopped
}

// saturate returns the least saturated set that contains the given one.
func (s *saturation) saturate(level Level, set Set, done map[Set]Set) Set {
	if level == s.levels {
		return set
	}
	if _, known := done[set]; !known {
		frame := &s.frames[level]
		for _, e := range s.edgesOf(set) {
			frame.awaited = e.value
			s.add(&frame.draft, e.value, s.saturate(level+1, e.tails, done))
		}
		done[set] = s.close(level)
	}
	return done[set]
}

// fire returns the least saturated set that contains the image of a saturated one.
func (s *saturation) fire(level Level, r Rule, set Set) Set {
	if r == Keep {
		return set
	}
	if known, ok := s.fired.get(int32(r), set); ok || s.stopped {
		return known
	}
	edges := s.edgesOf(set)
	s.spend(len(edges))
	for _, e := range edges {
		if level < s.rules[r].top {
			s.follow(level, Arc{e.value, r}, e.tails)
			continue
		}
		for _, arc := range s.arcs(r, e.value) {
			s.follow(level, arc, e.tails)
		}
	}
	return s.fired.put(int32(r), set, s.close(level))
}

// follow adds to a level's frame what an arc makes of some tails, and reports whether any of that is new.
func (s *saturation) follow(level Level, arc Arc, tails Set) bool {
	frame := &s.frames[level]
	frame.awaited = arc.To
	return s.add(&frame.draft, arc.To, s.fire(level+1, arc.Rest, tails))
}

// close fires a level's events on its frame, whose tails are saturated, until they add nothing.
func (s *saturation) close(level Level) Set {
	frame := &s.frames[level]
	if len(s.events[level].rules) > 0 {
		for _, value := range frame.values {
			frame.enqueue(value)
		}
	}
	for len(frame.queue) > 0 && !s.stopped {
		if s.effort >= s.nextLook {
			s.look(level)
		}
		from := frame.dequeue()
		arcs := s.eventArcs(level, from)
		s.spend(len(arcs))
		for _, arc := range arcs {
			if s.follow(level, arc, frame.tails[from]) {
				frame.enqueue(arc.To)
			}
		}
	}
	return s.finish(&frame.draft)
}

func (f *frame) enqueue(value Value) {
	f.queued = extended(f.queued, value)
	if !f.queued[value] {
		f.queued[value], f.queue = true, append(f.queue, value)
	}
}

func (f *frame) dequeue() Value {
	value := f.queue[0]
	f.queued[value], f.queue = false, f.queue[:copy(f.queue, f.queue[1:])]
	return value
}

// look shows what the frames down to a level have so far. All of it is reachable, since each frame's tuples complete
// the firing that the frames above it have begun. Looks grow rarer, so that they take a small share of the work.
func (s *saturation) look(level Level) {
	const spacing = 4
	reached := s.copyOf(&s.frames[level].draft)
	for level--; level >= 0; level-- {
		frame := &s.frames[level]
		s.stack = append(s.stack, edge{frame.awaited, reached})
		reached = s.Union(s.pop(len(s.stack)-1), s.copyOf(&frame.draft))
	}
	s.stopped = s.suffices(reached)
	s.nextLook = spacing * s.effort
}
