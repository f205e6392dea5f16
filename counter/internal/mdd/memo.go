package mdd

// Tables start small, which keeps small programs quick. A memo stops growing at 200 MB.
const (
	leastTable  = 1 << 8
	largestMemo = 1 << 24
)

// memo remembers the results of an operation on a set that is not Empty and one more operand.
// An entry overwrites any other with its hash, so the table doubles as it fills.
type memo struct {
	entries []entry
	// room is how many more entries may be put before it does.
	room int
}

type entry struct {
	operand     int32
	set, result Set
}

func pair(operand int32, s Set) uint64 { return uint64(operand)<<32 | uint64(s) }

func mix(x uint64) uint64 {
	x *= 0x9e3779b97f4a7c15
	return x ^ x>>32
}

func (m *memo) at(operand int32, s Set) *entry {
	return &m.entries[mix(pair(operand, s))&uint64(len(m.entries)-1)]
}

func (m *memo) get(operand int32, s Set) (result Set, known bool) {
	if m.entries == nil {
		return Empty, false
	}
	e := m.at(operand, s)
	return e.result, e.operand == operand && e.set == s
}

// put returns the result.
func (m *memo) put(operand int32, s, result Set) Set {
	if m.room == 0 && len(m.entries) < largestMemo {
		m.grow()
	}
	m.room--
	*m.at(operand, s) = entry{operand, s, result}
	return result
}

func (m *memo) grow() {
	old := m.entries
	m.entries = make([]entry, max(2*len(old), leastTable))
	m.room = len(m.entries) / 4
	for _, e := range old {
		if e.set != Empty {
			*m.at(e.operand, e.set) = e
		}
	}
}
