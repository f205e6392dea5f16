package lower

import "bboom/internal/core/template"

// point is a statement with how a thread gets there. It is not seen in an atomic section, or while it chooses a branch.
type point struct {
	pc               template.PC
	atomic, choosing bool
}

// reach is where threads may get, as far as constant conditions tell.
type reach map[point]bool

// stands reports whether others may see a thread at a statement, or at End.
func (r reach) stands(pc template.PC) bool { return r[point{pc: pc}] }

// reachOf follows the threads of a process, or of all for nil, through the finished statements.
func (l *lowerer) reachOf(of *process) reach {
	var open []point
	for _, role := range l.out.Cast() {
		if of == nil || of.id == role.Process {
			open = append(open, point{pc: role.Entry})
		}
	}
	seen := reach{}
	for len(open) > 0 {
		p := open[len(open)-1]
		open = open[:len(open)-1]
		l.build.Work++
		if p.pc == template.End {
			seen[point{pc: template.End}] = true
			continue
		}
		if seen[p] {
			continue
		}
		seen[p] = true
		s := &l.out.Stmts[p.pc]
		atomic := s.Kind == template.AtomicBegin || p.atomic && s.Kind != template.AtomicEnd
		for _, next := range successors(s) {
			open = append(open, point{next, atomic, s.Kind == template.Either})
		}
		if s.Kind == template.Spawn {
			open = append(open, point{pc: s.Child})
		}
	}
	return seen
}

func successors(s *template.Stmt) []template.PC {
	switch {
	case s.Cond == nil || s.Kind == template.Assert:
	case s.Cond.Op == template.False:
		return s.Next[1:]
	case s.Cond.Op == template.True:
		return s.Next[:1]
	}
	return s.Next
}
