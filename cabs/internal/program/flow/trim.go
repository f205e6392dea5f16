package flow

import (
	"slices"

	"bboom/cabs/internal/logic/term"
)

// Trim drops from a real path the last moves of each thread, as far as the failure does not depend on them.
func (g *Graph) Trim(path Path) Path {
	children, started := make([]int, len(path)), 1
	for i, m := range path {
		if m.Edge.Child != nil {
			children[i] = started
			started++
		}
	}
	var kept Path
	needed, read, noted := map[int]bool{}, map[*term.Term]bool{}, map[*Edge]bool{}
	lastThread := 0
	for i, m := range slices.Backward(path) {
		e := m.Edge
		// Every earlier start of a thread stays with one that is needed, or the threads would get other numbers.
		matters := needed[m.Thread] || e.Fails() || e.From.Atomic || e.Child != nil && children[i] <= lastThread
		for _, a := range e.Assigns {
			matters = matters || read[a.Var] && g.Var(a.Var).Shared
		}
		if !matters {
			continue
		}
		kept, needed[m.Thread], lastThread = append(kept, m), true, max(lastThread, m.Thread)
		if !noted[e] {
			noted[e] = true
			for _, v := range term.Vars(e.Terms()...) {
				read[v] = true
			}
		}
	}
	slices.Reverse(kept)
	return kept
}
