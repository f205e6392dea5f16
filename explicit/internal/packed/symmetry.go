package packed

import (
	"cmp"
	"slices"

	"bboom/internal/core/machine"
)

// Order has, for each seat, the thread that sits there.
type Order []machine.ThreadID

// AppendIdentity appends the order in which each thread has its own seat.
func (l *Layout) AppendIdentity(order Order) Order {
	for thread := range machine.ThreadID(len(l.Seats)) {
		order = append(order, thread)
	}
	return order
}

// Alone reports whether no other thread can take this one's seat.
func (t *Seat) Alone() bool { return t.first == t.last }

// Repeats reports whether a thread is interchangeable with the one before it, and in the same local state: its twin.
func (l *Layout) Repeats(s State, thread machine.ThreadID) bool {
	return thread > l.Seats[thread].first && l.compare(s, thread-1, thread) == 0
}

// Twins returns the first and last of a thread's twins in a sorted state. It is one of them itself.
func (l *Layout) Twins(s State, thread machine.ThreadID) (first, last machine.ThreadID) {
	first, last = thread, thread
	for l.Repeats(s, first) {
		first--
	}
	for last < l.Seats[thread].last && l.Repeats(s, last+1) {
		last++
	}
	return first, last
}

// Sort puts interchangeable threads in descending order, so the unborn stay last. It moves order, unless nil, with them.
// A step leaves most threads in order, so insertion is quickest.
func (l *Layout) Sort(s State, order Order) {
	for thread := range machine.ThreadID(len(l.Seats)) {
		for at := thread; at > l.Seats[thread].first && l.compare(s, at-1, at) < 0; at-- {
			l.swap(s, at-1, at)
			if order != nil {
				order[at-1], order[at] = order[at], order[at-1]
			}
		}
	}
}

// Settle is Sort for a state in which only one thread can be out of order.
func (l *Layout) Settle(s State, thread machine.ThreadID) {
	seat := &l.Seats[thread]
	for ; thread > seat.first && l.compare(s, thread-1, thread) < 0; thread-- {
		l.swap(s, thread-1, thread)
	}
	for ; thread < seat.last && l.compare(s, thread, thread+1) < 0; thread++ {
		l.swap(s, thread, thread+1)
	}
}

// Unsorted returns the state in which each thread of an order is back in its own seat.
func (l *Layout) Unsorted(s State, order Order) State {
	unsorted := slices.Clone(s)
	for seat, thread := range order {
		for i, from := range l.Seats[seat].record {
			l.Seats[thread].record[i].set(unsorted, from.get(s))
		}
	}
	return unsorted
}

func (l *Layout) compare(s State, a, b machine.ThreadID) int {
	left, right := l.Seats[a].record, l.Seats[b].record
	for i := range left {
		if x, y := left[i].get(s), right[i].get(s); x != y {
			return cmp.Compare(x, y)
		}
	}
	return 0
}

func (l *Layout) swap(s State, a, b machine.ThreadID) {
	left, right := l.Seats[a].record, l.Seats[b].record
	for i := range left {
		x, y := left[i].get(s), right[i].get(s)
		left[i].set(s, y)
		right[i].set(s, x)
	}
}
