package flow

import (
	"slices"

	"bboom/internal/core/template"
)

func (f *Facts) findSilent() {
	f.silent = make([]bool, len(f.t.Stmts))
	if f.t.OneStarts { // a thread could be started at a silent statement, in the midst of another's step
		return
	}
	for pc := range f.silent {
		f.silent[pc] = f.keepsToItself(&f.t.Stmts[pc])
	}
	f.heedRegions()
	f.cutCycles()
}

// exits leaves out the way past a "while (true)", which is often the thread's end.
func exits(stmt *template.Stmt) []template.PC {
	if stmt.Kind == template.Branch && stmt.Cond.Op == template.True {
		return stmt.Next[:1]
	}
	return stmt.Next
}

func (f *Facts) keepsToItself(stmt *template.Stmt) bool {
	switch {
	case slices.Contains(exits(stmt), template.End):
		return false
	case stmt.Kind == template.Skip || stmt.Kind == template.Goto:
		return len(stmt.Next) == 1
	case stmt.Kind != template.Branch && (stmt.Kind != template.Assign || stmt.Cond != nil):
		return false
	}
	private := !slices.ContainsFunc(stmt.Assignments, func(a template.Assignment) bool {
		return f.t.IsShared(a.Target.Var) || f.public.Test(f.local(a.Target.Var))
	})
	stmt.Exprs(func(e *template.Expr) {
		e.Walk(func(part *template.Expr) { private = private && f.settledByOwner(part) })
	})
	return private
}

// settledByOwner reports whether an operator adds nothing that is chosen, or that another thread can change.
func (f *Facts) settledByOwner(e *template.Expr) bool {
	switch e.Op {
	case template.Star, template.Choose, template.Count, template.At:
		return false
	case template.Read:
		return !e.Ref.Passive && !f.t.IsShared(e.Ref.Var) && !f.received.Test(f.local(e.Ref.Var))
	}
	return true
}

// heedRegions rules out the statements that enter or leave a region.
func (f *Facts) heedRegions() {
	within := make([][]int, len(f.silent))
	for i, region := range f.t.Regions {
		for _, pc := range region.Stmts {
			within[pc] = append(within[pc], i)
		}
	}
	for pc, stmt := range f.t.Stmts {
		f.silent[pc] = f.silent[pc] && !slices.ContainsFunc(exits(&stmt), func(next template.PC) bool { return !slices.Equal(within[pc], within[next]) })
	}
}

// cutCycles rules out each statement to which a depth-first search of the silent ones comes back.
func (f *Facts) cutCycles() {
	entered, left := make([]bool, len(f.silent)), make([]bool, len(f.silent))
	var visit func(template.PC)
	visit = func(pc template.PC) {
		switch {
		case !f.silent[pc] || left[pc]:
		case entered[pc]:
			f.silent[pc] = false
		default:
			entered[pc] = true
			for _, next := range exits(&f.t.Stmts[pc]) {
				visit(next)
			}
			left[pc] = true
		}
	}
	for pc := range template.PC(len(f.silent)) {
		visit(pc)
	}
}
