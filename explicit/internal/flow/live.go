package flow

import (
	"slices"

	"github.com/bits-and-blooms/bitset"

	"bboom/internal/core/template"
)

// findLive carries each read backwards until it meets a write. A started thread reads copies of its parent's locals.
func (f *Facts) findLive() {
	stmts := f.t.Stmts
	f.live = make([]bitset.BitSet, len(stmts))
	predecessors := make([][]template.PC, len(stmts))
	var grown []template.PC
	for pc := range template.PC(len(stmts)) {
		reads(&stmts[pc], func(ref template.Ref) { f.note(&f.live[pc], ref.Var) })
		for _, next := range Successors(&stmts[pc]) {
			predecessors[next] = append(predecessors[next], pc)
		}
		if f.live[pc].Any() {
			grown = append(grown, pc)
		}
	}
	for len(grown) > 0 {
		pc := grown[len(grown)-1]
		grown = grown[:len(grown)-1]
		for _, before := range predecessors[pc] {
			added := f.live[pc].Difference(&f.live[before])
			for _, a := range stmts[before].Assignments {
				if !a.Target.Passive && !f.t.IsShared(a.Target.Var) {
					added.Clear(f.local(a.Target.Var))
				}
			}
			if added.Any() {
				f.live[before].InPlaceUnion(added)
				grown = append(grown, before)
			}
		}
	}
}

// Successors lists the statements that can follow one, in its own thread or in one that it starts.
func Successors(stmt *template.Stmt) []template.PC {
	successors := slices.Clone(stmt.Next)
	if stmt.Kind == template.Spawn {
		successors = append(successors, stmt.Child)
	}
	return slices.DeleteFunc(successors, func(pc template.PC) bool { return pc == template.End })
}
