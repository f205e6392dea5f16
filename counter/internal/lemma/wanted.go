package lemma

import (
	"slices"

	"github.com/bits-and-blooms/bitset"

	"bboom/counter/internal/model"
	"bboom/internal/core/template"
)

// wantedShared returns, for each point, the shared variables whose values are worth knowing there. They are the live
// ones if control also flows from each assignment to all that reads it, as the facts do that one thread leaves to another.
func wantedShared(m *model.Model, meter func(int)) []bitset.BitSet {
	wanted, reads := make([]bitset.BitSet, len(m.Points)), make([][]template.Var, len(m.Points))
	for i := range m.Points {
		m.Points[i].Expressions(func(e *template.Expr) {
			e.Reads(func(ref template.Ref) {
				if m.IsShared(ref.Var) {
					reads[i] = append(reads[i], ref.Var)
				}
			})
		})
	}
	byReaders := make([]bitset.BitSet, m.NumShared)
	var draft bitset.BitSet
	for grew := true; grew; {
		grew = false
		for i := range slices.Backward(wanted) {
			p := &m.Points[i]
			meter(1 + (1+len(reads[i]))*m.NumShared/4096)
			draft.ClearAll()
			for _, e := range append(slices.Clip(p.Edges), p.Child) {
				if e.To != model.Ended {
					draft.InPlaceUnion(&wanted[e.To])
				}
			}
			for _, a := range p.Assignments {
				if m.IsShared(a.Target.Var) {
					draft.InPlaceUnion(&byReaders[a.Target.Var])
				}
			}
			for _, a := range p.Assignments {
				draft.Clear(uint(a.Target.Var))
			}
			for _, v := range reads[i] {
				draft.Set(uint(v))
			}
			if draft.Count() > wanted[i].Count() {
				grew = true
				wanted[i].InPlaceUnion(&draft)
				for _, v := range reads[i] {
					byReaders[v].InPlaceUnion(&draft)
				}
			}
		}
	}
	return wanted
}
