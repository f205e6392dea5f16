package crowd

import (
	"encoding/binary"
	"slices"

	"bboom/counter/internal/model"
	"bboom/internal/core/template"
)

// Kind is a local state. Locals follows Template.Locals, and those that are dead have the least value of their type.
type Kind struct {
	Point  model.PointID
	Locals []template.Value
}

// KindID indexes the kinds that a search has met.
type KindID int32

// noKind is that of a thread that has ended, or no doubt.
const noKind KindID = -1

// Count is a number of threads.
type Count int32

// Group is the threads of one kind: Least of them or, if it is a Crowd, at least that many.
type Group struct {
	Kind  KindID
	Least Count
	Crowd bool
}

// Groups is sorted by kind, and has no group that is sure to be empty. Its methods leave it as it is.
type Groups []Group

func (gs Groups) find(kind KindID) (int, bool) {
	return slices.BinarySearchFunc(gs, kind, func(g Group, kind KindID) int { return int(g.Kind - kind) })
}

// of returns the group of a kind, which may be empty.
func (gs Groups) of(kind KindID) Group {
	if at, found := gs.find(kind); found {
		return gs[at]
	}
	return Group{Kind: kind}
}

// replacing puts a group in the place of that of its kind.
func (gs Groups) replacing(g Group) Groups {
	at, found := gs.find(g.Kind)
	rest := at
	if found {
		rest++
	}
	changed := append(make(Groups, 0, len(gs)+1), gs[:at]...)
	if g.Least > 0 || g.Crowd {
		changed = append(changed, g)
	}
	return append(changed, gs[rest:]...)
}

// with adds threads, unless they have ended.
func (gs Groups) with(more Group) Groups {
	if more.Kind == noKind {
		return gs
	}
	g := gs.of(more.Kind)
	return gs.replacing(Group{g.Kind, g.Least + more.Least, g.Crowd || more.Crowd})
}

// without takes away one thread of a kind that is there.
func (gs Groups) without(kind KindID) Groups {
	g := gs.of(kind)
	g.Least = max(g.Least-1, 0)
	return gs.replacing(g)
}

// split tells the two cases of a crowd apart: it has no further thread, or at least one.
func (gs Groups) split(crowd KindID) [2]Groups {
	least := gs.of(crowd).Least
	return [2]Groups{gs.replacing(Group{crowd, least, false}), gs.replacing(Group{crowd, least + 1, true})}
}

// least counts the threads that are sure to be there.
func (gs Groups) least() (threads Count) {
	for _, g := range gs {
		threads += g.Least
	}
	return threads
}

// covers reports whether gs stands for all that small does.
func (gs Groups) covers(small Groups) bool {
	for _, g := range gs {
		other := Group{Kind: g.Kind}
		if len(small) > 0 && small[0].Kind == g.Kind {
			other, small = small[0], small[1:]
		}
		if other != g && (!g.Crowd || other.Least < g.Least) {
			return false
		}
	}
	return len(small) == 0
}

func (gs Groups) appendKey(key []byte) []byte {
	for _, g := range gs {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(g.Kind)), uint64(g.Least)<<1|uint64(template.Truth(g.Crowd)))
	}
	return key
}

// SharedID indexes the valuations of the shared variables that a search has met.
type SharedID int32

// State stands for the concrete states, outside atomic sections, with its shared values and its numbers of live threads.
type State struct {
	Shared SharedID
	// Spare is how many more threads can be started, or unbounded.
	Spare  Count
	Groups Groups
}

// unbounded lets each start of a thread happen or not, which covers every bound.
const unbounded Count = -1

func (s State) appendKey(key []byte) []byte {
	return s.Groups.appendKey(binary.AppendUvarint(binary.AppendUvarint(key, uint64(s.Shared)), uint64(s.Spare-unbounded)))
}

// stateOf is the inverse of appendKey.
func stateOf(key string) State {
	rest := []byte(key)
	next := func() uint64 {
		number, size := binary.Uvarint(rest)
		rest = rest[size:]
		return number
	}
	s := State{Shared: SharedID(next()), Spare: Count(next()) + unbounded, Groups: make(Groups, 0, len(key)/2)}
	for len(rest) > 0 {
		kind, threads := next(), next()
		s.Groups = append(s.Groups, Group{KindID(kind), Count(threads >> 1), threads&1 == 1})
	}
	return s
}

func appendValues(key []byte, values []template.Value) []byte {
	for _, value := range values {
		key = binary.AppendVarint(key, int64(value))
	}
	return key
}
