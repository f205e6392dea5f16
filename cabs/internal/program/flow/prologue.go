package flow

import "slices"

// Limits on the part of main that is run ahead of time.
const (
	maxPrologueSteps = 2048
	maxPrologueSize  = maxConstantSize
)

// runPrologue runs main for as long as it is alone and has no choice, so that a
// loop which fills an array needs no invariant. It never stops halfway through a loop.
func (m merger) runPrologue() (changed bool) {
	if len(m.Entry.Out) != 1 || !m.Entry.solo {
		return false
	}
	spawns := func(e *Edge) bool { return e.Child != nil }
	e, seen := m.Entry.Out[0], map[*Location]bool{m.Entry: true}
	for range maxPrologueSteps {
		if e.Fails() || spawns(e) || !e.To.solo || slices.ContainsFunc(e.To.Out, spawns) {
			break
		}
		seen[e.To] = true
		next, ok := m.bypass(e, maxPrologueSize)
		if !ok || len(next) != 1 {
			break
		}
		e = next[0]
		if !seen[e.To] {
			m.Entry.Out, changed = next, true
		}
	}
	return changed
}
