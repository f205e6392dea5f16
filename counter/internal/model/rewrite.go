package model

import (
	"slices"

	"bboom/internal/core/template"
)

// rewrite puts the constants into the points, and reports whether any changed.
func (c *propagation) rewrite() (changed bool) {
	for p := range c.reachable() {
		if k := c.known[p.ID]; k.reached {
			changed = c.stepper.rewrite(p, k.facts) || changed
		}
	}
	return changed
}

func (s *stepper) rewrite(p *Point, known facts) (changed bool) {
	if p.Cond != nil {
		closed := func(e Edge) bool {
			_, open := s.take(p, e, known)
			return !open
		}
		if slices.ContainsFunc(p.Edges, closed) {
			p.Edges, changed = slices.DeleteFunc(slices.Clone(p.Edges), closed), true
		}
	}
	s.standAt(p, known)
	cond, stmt := s.fold(p.Cond), s.foldFailures(p.Stmt)
	assignments, folded := s.foldAssignments(p.Assignments)
	if len(p.Edges) == 0 {
		cond, assignments = nil, nil
	} else if _, _, constant := constantValues(cond); constant {
		cond = nil
	}
	changed = changed || folded || cond != p.Cond || stmt != p.Stmt
	p.Cond, p.Stmt, p.Assignments = cond, stmt, assignments
	return changed
}

func (s *stepper) foldAssignments(list []template.Assignment) (_ []template.Assignment, changed bool) {
	for i, a := range list {
		if value := s.fold(a.Value); value != a.Value {
			if !changed {
				list, changed = slices.Clone(list), true
			}
			list[i].Value = value
		}
	}
	return list, changed
}

// foldFailures returns the statement, or a copy in which the ways to fail are simpler.
func (s *stepper) foldFailures(stmt *template.Stmt) *template.Stmt {
	cond := stmt.Cond
	if stmt.Kind == template.Assert {
		cond = s.fold(cond)
	}
	var faults []template.Fault
	for _, fault := range stmt.Faults {
		fault.When = s.fold(fault.When)
		if fault.When.Op != template.False {
			faults = append(faults, fault)
		}
	}
	if cond == stmt.Cond && slices.Equal(faults, stmt.Faults) {
		return stmt
	}
	folded := *stmt
	folded.Cond, folded.Faults, folded.Passable = cond, faults, nil
	if faults != nil {
		folded.Passable = s.fold(stmt.Passable)
	}
	return &folded
}
