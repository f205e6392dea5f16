// Package counts is symbolic counter abstraction: a state is a set of shared values, with the number of threads in each
// of some sets of local states. Sets are interned and images memoised, so the searches work on small integers.
package counts

import "slices"

// sharedID names a set of shared values.
type sharedID int32

// localID names a point together with a set of values for the locals that are live there.
type localID int32

// The localIDs that are no set.
const (
	// none is no thread at all, or an image that is not computed yet.
	none localID = iota
	// gone is a thread that has ended.
	gone
	// blocking is the image of threads that do not meet a condition.
	blocking
	firstLocal
)

// effectID names what a move does to, and asks of, each passive thread.
type effectID int32

const noEffect effectID = 0

// count is a number of threads, or many.
type count int32

// many stands for as many threads as one likes.
const many count = 1 << 29

// group is some threads, each of which is in any state of one set, whatever the states of the others.
type group struct {
	local localID
	count count
}

// state stands for every combination of its shared values and its threads' local states.
type state struct {
	shared sharedID
	// started counts the threads ever started, in a program that has a bound.
	started count
	// groups is sorted by local.
	groups []group
}

// outcome is one result of a move.
type outcome struct {
	shared       sharedID
	mover, child localID
	effect       effectID
}

// withThreads adds threads to a sorted list of groups.
func withThreads(groups []group, local localID, n count) []group {
	if local < firstLocal || n == 0 {
		return groups
	}
	at := len(groups)
	for at > 0 && groups[at-1].local >= local {
		at--
	}
	if at < len(groups) && groups[at].local == local {
		groups[at].count = min(groups[at].count+n, many)
		return groups
	}
	groups = append(groups, group{})
	for i := len(groups) - 1; i > at; i-- {
		groups[i] = groups[i-1]
	}
	groups[at] = group{local, n}
	return groups
}

// without returns the threads of a group other than one that moves.
func (g group) without(mover localID) count {
	if g.local == mover && g.count != many {
		return g.count - 1
	}
	return g.count
}

// replacing returns, in the given buffer, the state with all the threads of one set in another.
func (s state) replacing(buffer []group, old, replacement localID) state {
	for _, g := range s.groups {
		if g.local == old {
			g.local = replacement
		}
		buffer = withThreads(buffer, g.local, g.count)
	}
	s.groups = buffer
	return s
}

func (s state) equal(other state) bool {
	return s.shared == other.shared && s.started == other.started && slices.Equal(s.groups, other.groups)
}

func (s state) clone() state {
	s.groups = slices.Clone(s.groups)
	return s
}

// hash leaves out the number of threads started.
func (s state) hash() uint64 {
	h := mix(0, uint32(s.shared), 1)
	for _, g := range s.groups {
		h = mix(h, uint32(g.local), uint32(g.count))
	}
	return mix(h, 0, 0)
}

func mix(h uint64, high, low uint32) uint64 {
	h = (h ^ uint64(high)<<32 ^ uint64(low)) * 0x9e3779b97f4a7c15
	return h ^ h>>29
}
