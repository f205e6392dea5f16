package deadlock_test

// The oracle runs a script with real queues, and shares nothing with the front end or the ghosts.

type phase int8

const (
	unborn phase = iota
	running
	asleep // on a condition variable, or at the barrier
	relocking
	ended
	kept
)

type thread struct {
	phase
	at, round int8
	writes    [2]bool
}

type world struct {
	threads         [4]thread
	holder          [6]int8 // a thread's number plus 1
	depth, arrived  int8
	readers, counts [2]int8 // -1 readers is a writer
	flags           [2]bool
}

// findings are the states in which no thread can go on.
type findings struct {
	deadlock bool
	// beyond is one with a thread that the bound keeps, in which all others wait for locks or for each other.
	beyond bool
}

func (s script) explore(bound int) (found findings) {
	first := world{counts: [2]int8{int8(s.units[0]), int8(s.units[1])}}
	first.threads[0].phase = running
	seen := map[world]bool{first: true}
	for work := []world{first}; len(work) > 0; work = work[1:] {
		w := work[0]
		waiting, free, forKept, someKept := 0, false, false, false
		for t, self := range w.threads {
			someKept = someKept || self.phase == kept
			if self.phase == unborn || self.phase >= ended {
				continue
			}
			after, moves := s.step(w, t, bound)
			for _, next := range after {
				if !seen[next] {
					seen[next], work = true, append(work, next)
				}
			}
			if free = free || moves; !moves {
				in := s.code(t)[self.at]
				waiting++
				forKept = forKept || self.phase == asleep || in.operation == down || in.operation == join && w.threads[joined(in, t)].phase == kept
			}
		}
		if waiting > 0 && !free {
			found.deadlock, found.beyond = found.deadlock || !someKept, found.beyond || someKept && !forKept
		}
	}
	return found
}

func (s script) code(t int) []instruction {
	if t == 0 {
		return s.routines[0]
	}
	return s.routines[s.starts[t-1]]
}

func joined(in instruction, t int) int {
	if in.object < 0 {
		return t - 1
	}
	return in.object
}

func mutexOf(name, t int) int {
	if name < own {
		return name
	}
	return []int{t % 3, (t + 1) % 3, 3 + t%2}[name-own]
}

func (w *world) acquire(m, t int) bool {
	if w.holder[m] != 0 && (m != recursive || w.holder[m] != int8(t+1)) {
		return false
	}
	w.holder[m] = int8(t + 1)
	if m == recursive {
		w.depth++
	}
	return true
}

func (w *world) release(m, t int) {
	if m == recursive {
		if w.holder[m] != int8(t+1) {
			return
		}
		w.depth--
	}
	if m != recursive || w.depth == 0 {
		w.holder[m] = 0
	}
}

// step returns the states after a thread's next action, and whether it has any but a spurious wake-up.
func (s script) step(w world, t, bound int) (after []world, moves bool) {
	self := &w.threads[t]
	in := instruction{operation: leave}
	if int(self.at) < len(s.code(t)) {
		in = s.code(t)[self.at]
	}
	switch {
	case self.phase == asleep && in.operation == meet:
		return nil, false
	case self.phase == asleep:
		self.phase = relocking
		return []world{w}, in.operation == timedWait
	case self.phase == relocking:
		self.phase, in = running, instruction{operation: lock, object: in.mutex}
	}
	self.at++
	goTo := func(cond bool) {
		if cond {
			self.at = int8(in.target)
		}
	}
	moves = true
	switch n := in.object; in.operation {
	case lock:
		moves = w.acquire(mutexOf(n, t), t)
	case tryLock:
		goTo(!w.acquire(mutexOf(n, t), t))
	case unlock:
		w.release(mutexOf(n, t), t)
	case readLock, writeLock, unlockRW:
		moves = w.readWrite(in, self)
	case down:
		moves = w.counts[n] > 0
		w.counts[n]--
	case up:
		w.counts[n]++
	case wait, timedWait:
		w.release(in.mutex, t)
		self.phase, self.at = asleep, self.at-1
	case signal, broadcast:
		return s.wake(w, in), true
	case meet:
		s.meet(&w, self)
	case join:
		moves = w.threads[joined(in, t)].phase == ended
	case start:
		w.threads[n+1].phase = map[bool]phase{true: running, false: kept}[n < bound]
	case raise, lower:
		w.flags[n] = in.operation == raise
	case ifAny:
		after = append(after, w)
		goTo(true)
	case again:
		goTo(self.round == 0)
		self.round = 1
	case ifRaised, ifFirst, jump:
		goTo(in.operation == jump || in.operation == ifFirst && t == 1 || in.operation == ifRaised && w.flags[n])
	case exit:
		return nil, true
	case leave:
		self.phase = ended
	}
	if !moves {
		return nil, false
	}
	return append(after, w), true
}

// readWrite is as glibc has it: a writer is told that it would wait for itself, and anyone may unlock.
func (w *world) readWrite(in instruction, self *thread) (moves bool) {
	readers, writes := &w.readers[in.object], &self.writes[in.object]
	switch {
	case in.operation == unlockRW && *readers == -1:
		*readers, *writes = 0, false
	case in.operation == unlockRW:
		*readers, *writes = *readers-1, false
	case *writes:
	case in.operation == readLock && *readers >= 0:
		*readers++
	case *readers == 0:
		*readers, *writes = -1, true
	default:
		return false
	}
	return true
}

func (s script) wake(w world, in instruction) (after []world) {
	all := w
	for t, other := range w.threads {
		if other.phase != asleep || s.code(t)[other.at].operation == meet || s.code(t)[other.at].object != in.object {
			continue
		}
		one := w
		one.threads[t].phase, all.threads[t].phase = relocking, relocking
		after = append(after, one)
	}
	if after == nil || in.operation == broadcast {
		return []world{all}
	}
	return after
}

func (s script) meet(w *world, self *thread) {
	w.arrived++
	if int(w.arrived) < s.parties {
		self.phase, self.at = asleep, self.at-1
		return
	}
	w.arrived = 0
	for t, other := range w.threads {
		if other.phase == asleep && s.code(t)[other.at].operation == meet {
			w.threads[t].phase, w.threads[t].at = running, other.at+1
		}
	}
}
