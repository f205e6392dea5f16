package counts

// shardCount does not depend on the machine, so neither does the order in which states are found.
const shardCount = 32

// stateRef locates a stored state.
type stateRef struct {
	shard uint8
	index int32
}

var noParent = stateRef{index: -1}

// store is the set of states found. Different goroutines may add to different shards.
type store [shardCount]shard

type shard struct {
	// entries is in order of arrival. Those from expanded on are the queue.
	entries  []entry
	expanded int32
	groups   []group
	// slots is an open-addressing index. An empty slot has index 0, and the others an entry's index plus one.
	slots []slot
	_     [48]byte // neighbouring shards belong to different cores
}

type entry struct {
	shared  sharedID
	started count
	// end is where the entry's groups end, and the next one's begin.
	end    uint32
	parent stateRef
}

type slot struct {
	hash  uint32
	index int32
}

func (s state) hash() uint64 {
	mix := func(h uint64, high, low uint32) uint64 {
		h = (h ^ uint64(high)<<32 ^ uint64(low)) * 0x9e3779b97f4a7c15
		return h ^ h>>29
	}
	h := mix(0, uint32(s.shared), uint32(s.started))
	for _, g := range s.groups {
		h = mix(h, uint32(g.local), uint32(g.count))
	}
	return mix(h, 0, 0)
}

func shardOf(hash uint64) uint8 { return uint8(hash >> 32 % shardCount) }

func (st *store) state(ref stateRef) state { return st[ref.shard].state(ref.index) }

func (st *store) size() (states int) {
	for i := range st {
		states += len(st[i].entries)
	}
	return states
}

func (sh *shard) state(index int32) state {
	e, begin := &sh.entries[index], uint32(0)
	if index > 0 {
		begin = sh.entries[index-1].end
	}
	return state{e.shared, e.started, sh.groups[begin:e.end]}
}

// add stores a state unless it is there already.
func (sh *shard) add(s state, hash uint64, parent stateRef) {
	if len(sh.entries) >= len(sh.slots)/2 {
		sh.grow()
	}
	mask := uint32(len(sh.slots) - 1)
	at := uint32(hash) & mask
	for ; sh.slots[at].index != 0; at = (at + 1) & mask {
		if sh.slots[at].hash == uint32(hash) && sh.state(sh.slots[at].index-1).equal(s) {
			return
		}
	}
	sh.groups = append(sh.groups, s.groups...)
	sh.entries = append(sh.entries, entry{s.shared, s.started, uint32(len(sh.groups)), parent})
	sh.slots[at] = slot{uint32(hash), int32(len(sh.entries))}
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
