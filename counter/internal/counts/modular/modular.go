// Package modular proves a program safe for any number of threads by looking at one thread at a time.
//
// It collects the pairs of shared values and local states that a thread can see, and the changes that a thread can make.
// Any change may then happen to any thread that sees the values before it, unless both threads would hold the same lock.
// This is Flanagan and Qadeer's thread-modular model checking, with the owners of locks known. It never pairs up two
// threads' places, so it is linear in the length of a program. A failure may be an artefact, and shows nothing.
package modular

import (
	"slices"

	"bboom/counter/internal/counts"
	"bboom/counter/internal/model"
	"bboom/internal/core/template"
)

// Worthwhile reports whether a thread can stand between moves with a lock, which is when counting would pair up places.
func Worthwhile(m *model.Model) bool {
	return slices.ContainsFunc(m.Stops, func(id model.PointID) bool { return m.Points[id].Held != nil })
}

// Proves reports whether no thread can fail in any pair.
func Proves(t *counts.Tables) bool {
	p := &proof{Tables: t, seen: map[counts.MoveKey]bool{}, scenes: map[counts.SharedID]*scene{}, later: t.Model.RunByChildren()}
	initial := t.Initial(1)
	for _, g := range initial.Groups {
		p.add(initial.Shared, g.Set)
	}
	for ; len(p.pending) > 0; p.pending = p.pending[1:] {
		if !p.expand(p.pending[0]) {
			return false
		}
	}
	return true
}

type proof struct {
	*counts.Tables
	seen    map[counts.MoveKey]bool
	pending []counts.MoveKey
	scenes  map[counts.SharedID]*scene
	// later says, by point, whether a thread other than the first can come there.
	later []bool
}

// scene is all that goes with one set of shared values.
type scene struct {
	// threads has those that have been expanded.
	threads []counts.LocalID
	changes []change
}

// change is what other threads notice of a move.
type change struct {
	to     counts.SharedID
	effect counts.EffectID
	by     claim
}

// claim is what only one thread at a time can have.
type claim struct {
	locks []template.Var
	// first is whether it is the thread that starts the others.
	first bool
}

func (c claim) excludes(other claim) bool {
	return c.first && other.first || slices.ContainsFunc(c.locks, func(v template.Var) bool { return slices.Contains(other.locks, v) })
}

func (c change) equal(other change) bool {
	return c.to == other.to && c.effect == other.effect && c.by.first == other.by.first && slices.Equal(c.by.locks, other.by.locks)
}

func (p *proof) claimOf(local counts.LocalID) claim {
	point := p.LocalValues(local).Point
	return claim{p.Model.Points[point].Held, p.Model.OneStarts && !p.later[point]}
}

func (p *proof) add(shared counts.SharedID, local counts.LocalID) {
	if key := (counts.MoveKey{Shared: shared, Local: local}); local.IsSet() && !p.seen[key] {
		p.seen[key], p.pending = true, append(p.pending, key)
	}
}

// expand reports false if the thread can fail.
func (p *proof) expand(from counts.MoveKey) bool {
	if p.scenes[from.Shared] == nil {
		p.scenes[from.Shared] = &scene{}
	}
	s, found := p.scenes[from.Shared], p.MovesOf(from.Shared, from.Local, counts.Extending)
	s.threads = append(s.threads, from.Local)
	for _, c := range s.changes {
		p.suffer(from.Local, c)
	}
	p.add(from.Shared, found.Wider)
	for _, o := range found.Outcomes {
		p.add(o.Shared, o.Mover)
		p.add(o.Shared, o.Child)
		if o.Shared != from.Shared || o.Effect != counts.NoEffect {
			p.spread(s, change{o.Shared, o.Effect, p.claimOf(from.Local)})
		}
	}
	p.Meter(1 + len(s.changes)*(1+len(found.Outcomes))/4)
	return len(found.Failures) == 0
}

func (p *proof) spread(s *scene, c change) {
	if !slices.ContainsFunc(s.changes, c.equal) {
		s.changes = append(s.changes, c)
		for _, local := range s.threads {
			p.suffer(local, c)
		}
		p.Meter(len(s.threads) / 4)
	}
}

// suffer adds what a change makes of a thread that stands by. One that would block it has no image.
func (p *proof) suffer(local counts.LocalID, c change) {
	if !p.claimOf(local).excludes(c.by) {
		p.add(c.to, p.AffectLive(c.effect, local))
	}
}
