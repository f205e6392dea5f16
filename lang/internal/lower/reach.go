package lower

import "bboom/internal/core/template"

// reach is where threads may get, as far as constant conditions tell.
type reach struct {
	// stands marks the statements at which others can see a thread.
	stands []bool
	ends   bool
}

// walk follows the threads of a process, or of all for nil, through the finished statements.
func (l *lowerer) walk(of *process) reach {
	type point struct {
		pc template.PC
		// A thread is not seen in an atomic section, or at the first statement of a branch.
		atomic, choosing bool
	}
	r := reach{stands: make([]bool, len(l.out.Stmts))}
	var open []point
	for _, role := range l.out.Cast() {
		if of == nil || of.id == role.Process {
			open = append(open, point{pc: role.Entry})
		}
	}
	for seen := map[point]bool{}; len(open) > 0; l.build.Work++ {
		p := open[len(open)-1]
		open = open[:len(open)-1]
		r.ends = r.ends || p.pc == template.End
		if p.pc == template.End || seen[p] {
			continue
		}
		seen[p] = true
		r.stands[p.pc] = r.stands[p.pc] || !p.atomic && !p.choosing
		s := &l.out.Stmts[p.pc]
		atomic := s.Kind == template.AtomicBegin || p.atomic && s.Kind != template.AtomicEnd
		for _, next := range successors(s) {
			open = append(open, point{next, atomic, s.Kind == template.Either})
		}
		if s.Kind == template.Spawn {
			open = append(open, point{pc: s.Child})
		}
	}
	return r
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
