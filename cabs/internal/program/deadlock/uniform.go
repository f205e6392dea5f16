package deadlock

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// uniformity slices a role's code for the order of its arrivals at barriers and its end. If the slice is
// deterministic, and reads only what is the same for all threads, then they all run a prefix of one sequence.
type uniformity struct {
	*survey
	live *ir.Liveness
}

func (u uniformity) holdsOf(r role) bool {
	code := u.Where(func(n *ir.Node) bool { return u.roleOf[n.ID] == r })
	kept := map[*ir.Node]bool{}
	for _, n := range code {
		kept[n] = n.Does(ir.Arrives) || n.Does(ir.Ends)
	}
	for read := map[*term.Term]bool{}; ; {
		branch := u.deciding(code, kept)
		if branch == nil {
			return true
		}
		if len(branch.Next) != 2 || branch.Next[0].Kind != ir.Step || branch.Next[1].Cond != term.Not(branch.Next[0].Cond) {
			return false
		}
		kept[branch] = true
		for work := term.Vars(branch.Next[0].Cond); len(work) > 0; work = work[1:] {
			if v := work[0]; !read[v] {
				if !u.startsAlike(v, code[0]) {
					return false
				}
				read[v] = true
				for _, n := range code {
					if value := n.ValueOf(v); value != v && u.live.After(n, v) {
						kept[n], work = true, append(work, term.Vars(value)...)
					}
				}
			}
		}
	}
}

// startsAlike reports whether a variable can differ between threads only by what they assign to it.
func (u uniformity) startsAlike(v *term.Term, entry *ir.Node) bool {
	switch u.Var(v).Class {
	case ir.Input:
		return false
	case ir.Shared:
		return u.Writers[v] == nil
	}
	return !u.live.Before(entry, v)
}

// deciding returns a node that is not kept and decides which kept node comes next, or nil.
func (u uniformity) deciding(code []*ir.Node, kept map[*ir.Node]bool) *ir.Node {
	const several = 2
	first := map[*ir.Node][]*ir.Node{} // up to several
	var spread func(n, target *ir.Node)
	spread = func(n, target *ir.Node) {
		if len(first[n]) == several || slices.Contains(first[n], target) {
			return
		}
		first[n] = append(first[n], target)
		for _, previous := range u.before[n.ID] {
			if !kept[previous] && previous.Child != n {
				spread(previous, target)
			}
		}
	}
	for _, n := range code {
		if kept[n] {
			spread(n, n)
		}
	}
	for _, n := range code {
		if len(first[n]) == several && slices.ContainsFunc(n.Next, func(next *ir.Node) bool { return len(first[next]) == 1 }) {
			return n
		}
	}
	return nil
}
