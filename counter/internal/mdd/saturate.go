package mdd

// saturation computes a fixpoint. A set of tails is saturated in a context if none of its events adds to the set.
// So is the union of two such sets.
type saturation struct {
	*Forest
	frames []frame
	done   memo
	// closedIn has, by set, the last context in which it was found saturated.
	closedIn []bundleID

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
	s := &saturation{Forest: f, frames: make([]frame, f.levels), done: newMemo(), suffices: suffices, nextLook: f.effort + firstLook}
	reached = s.fire(operands{initial, f.bundle(0, []Rule{Keep}), f.rootContext()})
	return reached, !s.stopped
}

// fire returns the least set that contains the image of a set under a bundle, and is saturated in a context.
func (s *saturation) fire(task operands) Set {
	b := s.bundles[task.bundle]
	if b.keeps && (task.set == unit || int(task.set) < len(s.closedIn) && s.closedIn[task.set] == task.context) {
		return task.set
	}
	if known, ok := s.done.get(task); ok {
		return known
	}
	if s.stopped {
		return Empty
	}
	frame, context := &s.frames[b.level], s.bundles[task.context]
	for _, e := range s.visit(task.set) {
		for _, h := range s.hopsOf(b, e.value) {
			s.follow(frame, context, h, e.tails)
		}
	}
	s.close(frame, context)
	closed := s.finish(&frame.draft)
	s.closedIn = extended(s.closedIn, closed)
	s.closedIn[closed] = task.context
	return s.done.put(task, closed)
}

// follow adds to a frame what a hop makes of some tails, and queues its value if any of that is new.
func (s *saturation) follow(frame *frame, context *bundle, h hop, tails Set) {
	frame.awaited = h.to
	if s.add(&frame.draft, h.to, s.fire(operands{tails, h.rest, s.contextBelow(context, h.to)})) {
		frame.enqueue(h.to)
	}
}

// close fires the events of a context that change a frame's values, until they add nothing. The tails have seen the others.
func (s *saturation) close(frame *frame, context *bundle) {
	for len(frame.queue) > 0 && !s.stopped {
		if s.effort >= s.nextLook {
			s.look(context.level)
		}
		from := frame.dequeue()
		hops := s.hopsOf(context, from)
		s.spend(len(hops))
		for _, h := range hops {
			if h.to != from {
				s.follow(frame, context, h, frame.tails[from])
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
