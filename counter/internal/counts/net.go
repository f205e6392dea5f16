package counts

import (
	"github.com/bits-and-blooms/bitset"
)

// control is the part of a state that belongs to no thread.
type control struct {
	shared sharedID
	// locked is whether some thread is in an atomic section.
	locked bool
}

// net has every move that may ever be possible, found by looking at one thread at a time.
// It can have moves that are never enabled, but any sequence of its moves that enough threads enable is a real run.
type net struct {
	start    *junction
	failures []transition
}

// junction is what may happen at one control.
type junction struct {
	control
	// locals has the sets in which a thread may be.
	locals bitset.BitSet
	// into has the moves that end here, and out the distinct ways in which a bystander leaves.
	into []transition
	out  []passage
}

type transition struct {
	from *junction
	move
}

type passage struct {
	to     *junction
	effect effectID
}

type netBuilder struct {
	*Tables
	net
	junctions map[control]*junction
	passages  map[*junction]map[passage]bool
	pending   []visit
}

type visit struct {
	at    *junction
	local localID
}

func (t *Tables) buildNet() net {
	b := &netBuilder{Tables: t, junctions: map[control]*junction{}, passages: map[*junction]map[passage]bool{}}
	initial := t.initial(1)
	b.start = b.junction(control{shared: initial.shared})
	for _, g := range initial.groups {
		b.place(b.start, g.local)
	}
	for len(b.pending) > 0 {
		next := b.pending[0]
		b.pending = b.pending[1:]
		b.meter(1 + len(next.at.out)/16)
		for _, p := range next.at.out {
			b.carry(next.local, p)
		}
		if t.atomic[next.local] == next.at.locked {
			b.addMoves(next.at, moveKey{next.at.shared, next.local})
		}
	}
	return b.net
}

func (b *netBuilder) junction(c control) *junction {
	if b.junctions[c] == nil {
		b.junctions[c] = &junction{control: c}
		b.passages[b.junctions[c]] = map[passage]bool{}
	}
	return b.junctions[c]
}

func (b *netBuilder) place(at *junction, local localID) {
	if local >= firstLocal && !at.locals.Test(uint(local)) {
		at.locals.Set(uint(local))
		b.pending = append(b.pending, visit{at, local})
	}
}

// carry takes a bystander through a passage. A thread in an atomic section is never one.
func (b *netBuilder) carry(local localID, p passage) {
	if !b.atomic[local] {
		b.place(p.to, b.affectLive(p.effect, local))
	}
}

func (b *netBuilder) addMoves(from *junction, key moveKey) {
	found := b.movesOf(key.shared, key.local, extending)
	if len(found.failures) > 0 {
		b.failures = append(b.failures, transition{from, move{from: key, tag: found.failures[0]}})
	}
	if found.wider != none {
		b.connect(from, widening(wideningOne, key, found.wider))
	}
	for _, o := range found.outcomes {
		b.connect(from, step(key, o))
	}
}

func (b *netBuilder) connect(from *junction, m move) {
	to := b.junction(control{m.outcome.shared, b.atomic[m.outcome.mover]})
	to.into = append(to.into, transition{from, m})
	b.place(to, m.outcome.mover)
	b.place(to, m.outcome.child)
	if p := (passage{to, m.outcome.effect}); !b.passages[from][p] {
		b.passages[from][p], from.out = true, append(from.out, p)
		b.meter(int(from.locals.Count() / 16))
		for local := range from.locals.EachSet() {
			b.carry(localID(local), p)
		}
	}
}
