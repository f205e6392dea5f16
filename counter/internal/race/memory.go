package race

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"
	"time"

	"bboom/internal/base/heap"
)

// leastReprieve is the least time that the others get once a lane has been dropped at the memory limit.
const leastReprieve = 2 * time.Second

// room is how large the heap may be before a lane is dropped.
type room struct {
	// base is what was there before the lanes grew.
	base, most heap.Size
	// reached is the process's limit, if that is the nearer one. It stops a last lane by itself.
	reached error
}

const boundless heap.Size = math.MaxInt64 / 2

// ownRoom is for a race that is about to begin.
func ownRoom(size heap.Size) *room {
	if size == 0 {
		return &room{most: boundless}
	}
	base := heap.Live()
	return &room{base: base, most: base + size}
}

// heed narrows the room to the limit of the process.
func (m *room) heed(ctx context.Context) {
	// The process ends at four fifths of its limit, and isShort looks only at a quarter above the room.
	if limit, announced := heap.LimitOf(ctx); announced && limit.Size/5*3 < m.most {
		m.most, m.reached = limit.Size/5*3, limit.Reached
	}
}

func (m *room) isShort() bool { return m.most < boundless && heap.Allocated() > m.most+m.most/4 }

func collect() heap.Size {
	runtime.GC()
	return heap.Live()
}

// relieve reports whether it had to drop a lane to make room.
//
// Go cannot say what a goroutine holds. So lanes are ended one at a time, until the heap shrinks by a lane's fair share.
// Those that held less start again, and will report the same work as before.
func (r *race) relieve(m *room) (dropped bool) {
	var suspects []*lane
	rivals := 0
	r.change(func() { r.paused, suspects, rivals = true, r.suspects(), r.contenders() })
	defer r.change(func() { r.paused = false })
	if rivals <= 1 && m.reached != nil {
		m.most = boundless
		return false
	}
	held := collect()
	if held <= m.most {
		return false
	}
	share := (held - m.base) / heap.Size(max(len(suspects), 1))
	for _, l := range suspects {
		if !r.evict(l) {
			return true
		}
		before := held
		held = collect()
		if before-held >= share {
			return true
		}
		r.change(func() { r.lanes[l.index] = r.newLane(l.Method, l.index) })
	}
	// The memory is held by none that can be ended.
	m.most = boundless
	if m.reached == nil {
		r.stop()
	}
	return false
}

func (r *race) contenders() (count int) {
	for _, l := range r.lanes {
		if r.canWin(l) {
			count++
		}
	}
	return count
}

// suspects has first the lanes that lose least by starting again. Of equals, the first method is the likeliest to win.
func (r *race) suspects() []*lane {
	suspects := slices.DeleteFunc(slices.Clone(r.lanes), func(l *lane) bool { return !l.started || !r.canWin(l) })
	slices.SortFunc(suspects, func(a, b *lane) int {
		return cmp.Or(cmp.Compare(b.Handicap, a.Handicap), cmp.Compare(b.Delay, a.Delay), cmp.Compare(b.index, a.index))
	})
	return suspects
}

// evict ends a lane, and reports whether it has let go of its memory. One that has stalled may not.
func (r *race) evict(l *lane) bool {
	r.change(func() { l.over = true })
	select {
	case <-l.gone:
		return true
	case <-r.settled:
	case <-time.After(leastGrace):
	}
	return false
}
