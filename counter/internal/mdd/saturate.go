package mdd

// saturation computes a fixpoint. A set of tails is saturated in a context if none of its events adds to the set.
// So is the union of two such sets.
type saturation struct {
	planner
	frames []frame
	done   memo
	// closedIn has, by set, the last context in which it was found saturated.
	closedIn []contextID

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
	s := &saturation{
		planner: planner{f, map[string]*context{}, map[taskKey]*task{}},
		frames:  make([]frame, f.levels), suffices: suffices, nextLook: f.effort + firstLook,
	}
	reached = s.run(s.task(Keep, s.context(0, nil)), initial)
	return reached, !s.stopped
}

// run returns the least set that contains the image of some tails, and is saturated in the task's context.
func (s *saturation) run(t *task, set Set) Set {
	c := t.context
	if set == unit || t.rule == Keep && int(set) < len(s.closedIn) && s.closedIn[set] == c.id {
		return set
	}
	if known, ok := s.done.get(t.id, set); ok || s.stopped {
		return known
	}
	frame, edges := &s.frames[c.level], s.edgesOf(set)
	s.spend(len(edges))
	for _, e := range edges {
		for _, h := range s.taskHops(t, e.value) {
			s.follow(frame, h, e.tails)
		}
	}
	if len(frame.values) == 0 {
		return s.done.put(t.id, set, Empty)
	}
	s.close(frame, c)
	closed := s.finish(&frame.draft)
	s.closedIn = extended(s.closedIn, closed)
	s.closedIn[closed] = c.id
	return s.done.put(t.id, set, closed)
}

// follow adds to a frame what a hop makes of some tails, and reports whether any of that is new.
func (s *saturation) follow(frame *frame, h hop, tails Set) bool {
	frame.awaited = h.to
	return s.add(&frame.draft, h.to, s.run(h.rest, tails))
}

// close fires a context's events on a frame, whose tails are saturated, until they add nothing.
func (s *saturation) close(frame *frame, c *context) {
	for _, value := range frame.values {
		frame.enqueue(value)
	}
	for len(frame.queue) > 0 && !s.stopped {
		if s.effort >= s.nextLook {
			s.look(c.level)
		}
		from := frame.dequeue()
		hops := s.eventHops(c, from)
		s.spend(len(hops))
		for _, h := range hops {
			if s.follow(frame, h, frame.tails[from]) {
				frame.enqueue(h.to)
			}
		}
	}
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
