package flow

import "slices"

// Limits on the part of main that is run ahead of time.
const (
	maxPrologueSteps = 2048
	maxPrologueSize  = maxConstantSize
	// A guard that grows is a choice after all: the other way out of its loop was dropped as useless.
	maxPrologueGuard = 32
)

// runPrologue runs main for as long as it is alone and has no choice, so that a
// loop which fills an array needs no invariant. It never stops halfway through a loop.
func (m merger) runPrologue() (changed bool) {
	if len(m.Entry.Out) != 1 || !m.Entry.solo {
		return false
	}
	spawns := func(e *Edge) bool { return e.Child != nil }
	e, seen := m.Entry.Out[0], map[*Location]bool{m.Entry: true}
	// The origin is kept apart, or every step would copy all those before it.
	origin := slices.Clone(e.Origin)
	for range maxPrologueSteps {
		if e.Fails() || spawns(e) || !e.To.solo || slices.ContainsFunc(e.To.Out, spawns) {
			break
		}
		seen[e.To] = true
		bare := *e
		bare.Origin = nil
		next, ok := m.bypass(&bare, maxPrologueSize)
		if !ok || len(next) != 1 || len(next[0].Guard) > maxPrologueGuard {
			break
		}
		e, origin = next[0], append(origin, next[0].Origin...)
		e.Origin = slices.Clip(origin)
		if !seen[e.To] {
			m.Entry.Out, changed = next, true
		}
	}
	return changed
}
