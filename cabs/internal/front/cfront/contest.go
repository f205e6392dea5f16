package cfront

import (
	"maps"

	"bboom/cabs/internal/front/alias"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
)

// contestedIn returns the locals that one part of a full expression assigns and another uses.
// No other thread or call can touch them, but their order still matters.
func (l *lowerer) contestedIn(parts *ctree.Initialiser) (contested map[*alias.Object]bool) {
	mentions := map[*ctree.Symbol]int{}
	var assigned []*ctree.Symbol
	parts.Walk(func(e *ctree.Expr) {
		switch {
		case e.Kind == ctree.Variable:
			mentions[e.Symbol]++
		case (e.Kind == ctree.Assign || e.Kind == ctree.Update) && e != parts.Value: // the outermost store comes last
			if s := rootOf(e.Args[0]); s != nil && s.Class == ctree.Automatic {
				assigned = append(assigned, s)
			}
		}
	})
	for _, s := range assigned {
		if v := l.named[slot{frame: l.call.frame, symbol: s}]; v != nil && mentions[s] > 1 {
			contested = withObject(contested, v.object)
		}
	}
	return contested
}

// rootOf returns the variable that a place is part of, or nil if it is reached through a pointer.
func rootOf(e *ctree.Expr) *ctree.Symbol {
	for e.Kind == ctree.Member || e.Kind == ctree.Index && e.Args[0].Type.Kind == ctype.Array {
		e = e.Args[0]
	}
	if e.Kind != ctree.Variable {
		return nil
	}
	return e.Symbol
}

func withObject(set map[*alias.Object]bool, o *alias.Object) map[*alias.Object]bool {
	larger := map[*alias.Object]bool{o: true}
	maps.Copy(larger, set)
	return larger
}
