package exact

import (
	"runtime"
	"slices"

	"bboom/counter/internal/counts"
)

// shardCount does not depend on the machine, so neither does the order in which states are found.
const shardCount = 32

func shardOf(hash uint64) uint8 { return uint8(hash >> 32 % shardCount) }

// stateRef locates a stored state.
type stateRef struct {
	shard uint8
	index int32
}

var noParent = stateRef{index: -1}

// store is the set of states found. Different goroutines may add to different shards.
type store [shardCount]shard

// A shard grows by pages, so that nothing large is ever copied and memory rises smoothly.
type shard struct {
	// entries is in order of arrival. Those from expanded on are the queue.
	entries        [][]entry
	size, expanded int32
	groups         [][]counts.Group
	// slots is an open-addressing index. An empty slot has index 0, and the others an entry's index plus one.
	slots     []slot
	newcomers []newcomer
	_         cacheLine
}

// cacheLine keeps apart what different cores write.
type cacheLine [128]byte

const pageSize = 1 << 11

type entry struct {
	shared       counts.SharedID
	started      counts.Count
	page, length int32
	parentIndex  int32
	offset       uint16
	parentShard  uint8
	// covered is whether another state can do all that this one can, so that it need not be expanded.
	covered bool
}

func (e *entry) parent() stateRef { return stateRef{e.parentShard, e.parentIndex} }

type slot struct {
	hash  uint32
	index int32
}

func (st *store) entry(ref stateRef) *entry       { return st[ref.shard].entry(ref.index) }
func (st *store) state(ref stateRef) counts.State { return st[ref.shard].state(ref.index) }

func (st *store) sizes() (sizes [shardCount]int32) {
	for i := range st {
		sizes[i] = st[i].size
	}
	return sizes
}

func (st *store) size() (states int) {
	for i := range st {
		states += int(st[i].size)
	}
	return states
}

func (sh *shard) entry(index int32) *entry {
	return &sh.entries[uint32(index)/pageSize][uint32(index)%pageSize]
}

func (sh *shard) state(index int32) counts.State {
	e := sh.entry(index)
	return counts.State{Shared: e.shared, Started: e.started, Groups: sh.groups[e.page][e.offset:][:e.length]}
}

// find looks for a state or, if lenient, for it with fewer threads started. The hash must then leave out that number.
// If there is none, it returns the slot where the state belongs.
func (sh *shard) find(s counts.State, hash uint64, lenient bool) (at uint32, found bool) {
	if len(sh.slots) == 0 {
		return 0, false
	}
	mask := uint32(len(sh.slots) - 1)
	for at = uint32(hash) & mask; sh.slots[at].index != 0; at = (at + 1) & mask {
		if sh.slots[at].hash != uint32(hash) {
			continue
		}
		known := sh.state(sh.slots[at].index - 1)
		if known.Shared == s.Shared && (known.Started == s.Started || lenient && known.Started < s.Started) && slices.Equal(known.Groups, s.Groups) {
			return at, true
		}
	}
	return at, false
}

// add stores a state unless find finds it.
func (sh *shard) add(s counts.State, hash uint64, parent stateRef, lenient bool) (added bool) {
	if int(sh.size) >= len(sh.slots)/2 {
		sh.grow()
	}
	at, found := sh.find(s, hash, lenient)
	if found {
		return false
	}
	page, offset := appendPaged(&sh.groups, s.Groups...)
	appendPaged(&sh.entries, entry{s.Shared, s.Started, int32(page), int32(len(s.Groups)), parent.index, uint16(offset), parent.shard, false})
	sh.size++
	sh.slots[at] = slot{uint32(hash), sh.size}
	return true
}

// appendPaged keeps the items together on one page. The first page starts small, for small searches.
func appendPaged[Item entry | counts.Group](pages *[][]Item, items ...Item) (page, offset int) {
	if len(*pages) == 0 {
		*pages = append(*pages, nil)
	} else if len((*pages)[len(*pages)-1])+len(items) > pageSize {
		*pages = append(*pages, make([]Item, 0, pageSize))
	}
	last := &(*pages)[len(*pages)-1]
	offset, *last = len(*last), append(*last, items...)
	return len(*pages) - 1, offset
}

// eachWarm visits the candidates of some shards, or of all if shards is nil, with their slots in the cache.
func (st *store) eachWarm(candidates []candidate, shards *[shardCount]bool, visit func(*candidate)) {
	var touched int32
	for run := range slices.Chunk(candidates, 64) {
		// These loads do not depend on each other, so their cache misses overlap.
		for i := range run {
			if shard := shardOf(run[i].hash); (shards == nil || shards[shard]) && len(st[shard].slots) > 0 {
				touched += st[shard].slots[uint32(run[i].hash)&uint32(len(st[shard].slots)-1)].index
			}
		}
		for i := range run {
			if shards == nil || shards[shardOf(run[i].hash)] {
				visit(&run[i])
			}
		}
	}
	runtime.KeepAlive(touched)
}

func (sh *shard) grow() {
	old := sh.slots
	sh.slots = make([]slot, max(2*len(old), 8))
	mask := uint32(len(sh.slots) - 1)
	for _, s := range old {
		if s.index == 0 {
			continue
		}
		at := s.hash & mask
		for sh.slots[at].index != 0 {
			at = (at + 1) & mask
		}
		sh.slots[at] = s
	}
}
