package counts

import (
	"slices"

	"bboom/counter/internal/symbolic"
)

// SharedID names a set of shared values.
type SharedID int32

// LocalID names a point together with a set of values for the locals that are live there.
type LocalID int32

// The LocalIDs that are no set.
const (
	// None is no thread at all, or an image that is not computed yet.
	None LocalID = iota
	// gone is a thread that has ended.
	gone
	// blocking is the image of threads that do not meet a condition.
	blocking
	firstLocal
)

// EffectID names what a move does to, and asks of, each passive thread.
type EffectID = symbolic.Effect

// NoEffect is the effect of a move without a broadcast.
const NoEffect EffectID = 0

// Count is a number of threads, or Many.
type Count int32

// Many stands for as many threads as one likes.
const Many Count = 1 << 29

// Threads is some threads of one sort. Lists of them are sorted by set.
type Threads[Set ~int32] struct {
	Set   Set
	Count Count
}

// Group is some threads, each of which is in any state of one set, whatever the states of the others.
type Group = Threads[LocalID]

// State stands for every combination of its shared values and its threads' local states.
type State struct {
	Shared SharedID
	// Started counts the threads ever started, in a program that has a bound.
	Started Count
	// Groups is sorted by set.
	Groups []Group
}

// Outcome is one result of a move.
type Outcome struct {
	Shared       SharedID
	Mover, Child LocalID
	Effect       EffectID
}

// WithThreads adds threads to a sorted list of groups, unless their LocalID is no set.
func WithThreads(groups []Group, local LocalID, n Count) []Group {
	if !local.IsSet() {
		return groups
	}
	return Insert(groups, local, n)
}

// Insert adds threads to a sorted list.
func Insert[Set ~int32](list []Threads[Set], set Set, n Count) []Threads[Set] {
	if n == 0 {
		return list
	}
	at := len(list)
	for at > 0 && list[at-1].Set >= set {
		at--
	}
	if at < len(list) && list[at].Set == set {
		list[at].Count = min(list[at].Count+n, Many)
		return list
	}
	list = append(list, Threads[Set]{})
	for i := len(list) - 1; i > at; i-- {
		list[i] = list[i-1]
	}
	list[at] = Threads[Set]{set, n}
	return list
}

// without counts the threads other than one that moves.
func (g Threads[Set]) without(mover Set) Count {
	if g.Set == mover && g.Count != Many {
		return g.Count - 1
	}
	return g.Count
}

// IsSet is false for None, gone and blocking.
func (local LocalID) IsSet() bool { return local >= firstLocal }

// Replacing returns, in the given buffer, the state with all the threads of one set in another.
func (s State) Replacing(buffer []Group, old, replacement LocalID) State {
	for _, g := range s.Groups {
		if g.Set == old {
			g.Set = replacement
		}
		buffer = WithThreads(buffer, g.Set, g.Count)
	}
	s.Groups = buffer
	return s
}

// Equal reports whether two states are the same.
func (s State) Equal(other State) bool {
	return s.Shared == other.Shared && s.Started == other.Started && slices.Equal(s.Groups, other.Groups)
}

// Clone returns a state that shares no memory with s.
func (s State) Clone() State {
	s.Groups = slices.Clone(s.Groups)
	return s
}

// Hash leaves out the number of threads started.
func (s State) Hash() uint64 {
	h := Mix(0, uint32(s.Shared), 1)
	for _, g := range s.Groups {
		h = Mix(h, uint32(g.Set), uint32(g.Count))
	}
	return Mix(h, 0, 0)
}

// Mix adds two words to a hash.
func Mix(h uint64, high, low uint32) uint64 {
	h = (h ^ uint64(high)<<32 ^ uint64(low)) * 0x9e3779b97f4a7c15
	return h ^ h>>29
}
