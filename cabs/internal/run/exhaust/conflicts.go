package exhaust

// Two accesses conflict if they overlap and one is a write, unless a lock keeps them apart.
// A lock is any spot that a step awaits a number at and then changes. While a lead-in holds it so,
// no other thread gets past a step that awaits the same number there, nor to anything after that step.
// A write to the lock that does not await it is a conflict like any other.

import (
	"cmp"
	"slices"

	"bboom/cabs/internal/run/vm"
)

// lockSet has a bit for each of conflicts.locks.
type lockSet uint64

const maxLocks = 64

// holding is what a branch has awaited, and of that what it has changed.
type holding struct{ awaited, taken lockSet }

// touch is an access in a stride.
type touch struct {
	vm.Access
	holding
	step   int32 // its ID
	depth  int32 // of the step in its branch
	thread int32
	leadIn bool
}

type conflicts struct {
	touches []touch
	locks   []vm.Spot
	leadIns bool // there is a touch in one

	users    []users // by slot
	suspects []touch
}

// users are the threads that touch a variable, as bits that several may share.
type users struct{ leadIn, writing, all uint64 }

func (c *conflicts) forgetTouches() {
	c.touches, c.locks, c.leadIns = c.touches[:0], c.locks[:0], false
}

func (c *conflicts) lock(spot vm.Spot) lockSet {
	i := slices.Index(c.locks, spot)
	if i < 0 && len(c.locks) < maxLocks {
		i, c.locks = len(c.locks), append(c.locks, spot)
	}
	if i < 0 {
		return 0
	}
	return 1 << i
}

// touch notes the accesses of the attempt that has just ended.
func (s *Search) touch(thread int, step *vm.Step, b *branch) span {
	first, held := len(s.touches), b.holding
	for _, a := range s.machine.Accesses {
		if a.Awaits {
			held.awaited |= s.lock(a.Spot)
		}
		s.touches = append(s.touches, touch{Access: a, holding: held, step: int32(step.ID), depth: int32(len(s.moves)), thread: int32(thread)})
	}
	for i := first; i < len(s.touches); i++ {
		if !s.touches[i].Locates {
			s.touches[i].holding = held
		}
	}
	return span{first, len(s.touches)}
}

// releases reports whether a step writes to a lock that its branch has taken.
func (c *conflicts) releases(touches []touch, held holding) bool {
	if held.taken == 0 {
		return false
	}
	for _, t := range touches {
		for i, lock := range c.locks {
			if t.Writes && held.taken&(1<<i) != 0 && t.Overlaps(lock) {
				return true
			}
		}
	}
	return false
}

// acquire adds the locks of a step that has just been taken.
func (s *Search) acquire(o outcome, held *holding, leadIn bool) {
	touches := s.touches[o.touches.from:o.touches.to]
	for _, t := range touches {
		if !t.Awaits {
			continue
		}
		held.awaited |= s.lock(t.Spot)
		if now, sure := s.machine.Number(t.Spot); sure && now != t.Number {
			held.taken |= s.lock(t.Spot)
		}
	}
	for i := range touches {
		touches[i].taken, touches[i].leadIn = held.taken, leadIn
		s.leadIns = s.leadIns || leadIn
	}
}

// disturbs reports whether a touch is in a lead-in, and conflicts with another that overlaps it.
func (t *touch) disturbs(other *touch) bool {
	return t.leadIn && t.thread != other.thread && (t.Writes || other.Writes) && t.taken&other.awaited == 0
}

// firstConflict returns the touch of a lead-in that has the shallowest conflict, or nil.
// Deeper ones may be gone once its step ends its stride.
func (s *Search) firstConflict() (first *touch) {
	if !s.leadIns {
		return nil
	}
	shallowest := int32(-1)
	compare := func(these, those []touch) {
		for i := range these {
			for j := range those {
				a, b := &these[i], &those[j]
				if depth := max(a.depth, b.depth); (first == nil || depth < shallowest) && a.disturbs(b) {
					first, shallowest = a, depth
				}
			}
		}
	}
	var whole []touch // of the variable at hand
	for rest := s.findSuspects(len(s.machine.Shared)); len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].Spot == rest[0].Spot {
			n++
		}
		alike := rest[:n]
		compare(alike, alike)
		if alike[0].Index == vm.Whole {
			whole = alike
		} else if len(whole) > 0 && whole[0].Slot == alike[0].Slot {
			compare(alike, whole)
			compare(whole, alike)
		}
		rest = rest[n:]
	}
	return first
}

// findSuspects returns the touches of the variables that could have a conflict, by spot, and the first only of those that repeat.
func (c *conflicts) findSuspects(variables int) []touch {
	if c.users == nil {
		c.users = make([]users, variables)
	}
	crowd := false
	for i := range c.touches {
		t := &c.touches[i]
		u, thread := &c.users[t.Slot], uint64(1)<<(t.thread%64)
		u.all, crowd = u.all|thread, crowd || t.thread >= 64
		if t.leadIn {
			u.leadIn |= thread
		}
		if t.Writes {
			u.writing |= thread
		}
	}
	c.suspects = c.suspects[:0]
	for i := range c.touches {
		if u := c.users[c.touches[i].Slot]; u.leadIn != 0 && u.writing != 0 && (crowd || u.all&(u.all-1) != 0) {
			c.suspects = append(c.suspects, c.touches[i])
		}
	}
	for i := range c.touches {
		c.users[c.touches[i].Slot] = users{}
	}
	slices.SortFunc(c.suspects, func(a, b touch) int {
		if a.Spot != b.Spot {
			return cmp.Or(int(a.Slot-b.Slot), cmp.Compare(a.Index, b.Index))
		}
		return cmp.Or(int(a.thread-b.thread), int(a.step-b.step), a.kind()-b.kind(), int(a.depth-b.depth))
	})
	return slices.CompactFunc(c.suspects, func(a, b touch) bool {
		return a.Spot == b.Spot && a.thread == b.thread && a.step == b.step && a.kind() == b.kind() && a.holding == b.holding
	})
}

func (t *touch) kind() (kind int) {
	if t.Writes {
		kind++
	}
	if t.leadIn {
		kind += 2
	}
	return kind
}
