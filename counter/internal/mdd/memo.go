package mdd

// Tables start small, which keeps small programs quick. A memo stops growing at 256 MB.
const (
	leastTable  = 1 << 8
	largestMemo = 1 << 24
)

// memo remembers the results of an operation. An entry overwrites any other with its hash, so the table doubles as it fills.
type memo struct {
	entries []entry
	// room is how many more entries may be put before it does.
	room int
}

// operands is a set that is not Empty, and what else an operation takes.
type operands struct {
	set             Set
	bundle, context bundleID
}

// pairOf is the operands of an operation on two sets. Its memo has no other use for the bundle.
func pairOf(a, b Set) operands { return operands{set: a, bundle: bundleID(b)} }

type entry struct {
	operands
	result Set
}

func newMemo() memo { return memo{make([]entry, leastTable), leastTable / 2} }

func mix(x uint64) uint64 {
	x *= 0x9e3779b97f4a7c15
	return x ^ x>>32
}

// at keeps the entries of consecutive sets together, since sets that were made together are mostly used together.
func (m *memo) at(key operands) *entry {
	return &m.entries[(mix(uint64(key.bundle)<<32|uint64(key.context))+uint64(key.set))&uint64(len(m.entries)-1)]
}

func (m *memo) get(key operands) (result Set, known bool) {
	e := m.at(key)
	return e.result, e.operands == key
}

// put returns the result.
func (m *memo) put(key operands, result Set) Set {
	if m.room == 0 && len(m.entries) < largestMemo {
		m.grow()
	}
	m.room--
	*m.at(key) = entry{key, result}
	return result
}

func (m *memo) grow() {
	old := m.entries
	m.entries, m.room = make([]entry, 2*len(old)), len(old)
	for _, e := range old {
		if e.set != Empty {
			*m.at(e.operands) = e
		}
	}
}
