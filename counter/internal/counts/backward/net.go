package backward

import (
	"github.com/bits-and-blooms/bitset"

	"bboom/counter/internal/counts"
)

// control is the part of a state that belongs to no thread.
type control struct {
	shared counts.SharedID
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
	move counts.Move
}

type passage struct {
	to     *junction
	effect counts.EffectID
}

type netBuilder struct {
	*counts.Tables
	net
	junctions map[control]*junction
	passages  map[*junction]map[passage]bool
	pending   []visit
}

type visit struct {
	at    *junction
	local counts.LocalID
}

func buildNet(t *counts.Tables) net {
	b := &netBuilder{Tables: t, junctions: map[control]*junction{}, passages: map[*junction]map[passage]bool{}}
	initial := t.Initial(1)
	b.start = b.junction(control{shared: initial.Shared})
	for _, g := range initial.Groups {
		b.place(b.start, g.Set)
	}
	for len(b.pending) > 0 {
		next := b.pending[0]
		b.pending = b.pending[1:]
		b.Meter(1 + len(next.at.out)/16)
		for _, p := range next.at.out {
			b.carry(next.local, p)
		}
		if t.IsAtomic(next.local) == next.at.locked {
			b.addMoves(next.at, counts.MoveKey{Shared: next.at.shared, Local: next.local})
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

func (b *netBuilder) place(at *junction, local counts.LocalID) {
	if local.IsSet() && !at.locals.Test(uint(local)) {
		at.locals.Set(uint(local))
		b.pending = append(b.pending, visit{at, local})
	}
}

// carry takes a bystander through a passage. A thread in an atomic section is never one.
func (b *netBuilder) carry(local counts.LocalID, p passage) {
	if !b.IsAtomic(local) {
		b.place(p.to, b.AffectLive(p.effect, local))
	}
}

func (b *netBuilder) addMoves(from *junction, key counts.MoveKey) {
	found := b.MovesOf(key.Shared, key.Local, counts.Extending)
	if len(found.Failures) > 0 {
		b.failures = append(b.failures, transition{from, counts.Failing(key, found.Failures[0])})
	}
	if found.Wider != counts.None {
		b.connect(from, counts.WidenOne(key, found.Wider))
	}
	for _, o := range found.Outcomes {
		b.connect(from, counts.Step(key, o))
	}
}

func (b *netBuilder) connect(from *junction, m counts.Move) {
	to := b.junction(control{m.Outcome.Shared, b.IsAtomic(m.Outcome.Mover)})
	to.into = append(to.into, transition{from, m})
	b.place(to, m.Outcome.Mover)
	b.place(to, m.Outcome.Child)
	if p := (passage{to, m.Outcome.Effect}); !b.passages[from][p] {
		b.passages[from][p], from.out = true, append(from.out, p)
		b.Meter(int(from.locals.Count() / 16))
		for local := range from.locals.EachSet() {
			b.carry(counts.LocalID(local), p)
		}
	}
}
