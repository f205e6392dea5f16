package certificate

import (
	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

// statements adds the obligations that each statement cannot fail, and preserves the invariant.
func (w *crowdWriter) statements() {
	// A thread runs the statement at which it stands or, at an either, the first of a branch.
	standing := map[template.PC][]string{}
	for place := range template.PC(len(w.Stmts)) {
		for _, pc := range w.Branches(place) {
			standing[pc] = append(standing[pc], standsAt(place, before))
		}
	}
	for pc := range template.PC(len(w.Stmts)) {
		if stmt := &w.Stmts[pc]; stmt.Kind != template.Either && !w.joined[pc] {
			w.scene().statement(stmt, and("invariant", or(standing[pc]...)), "locked")
		}
	}
}

// statement adds the obligations of one that the mover has reached, and of those that are joined to it.
func (c scene) statement(stmt *template.Stmt, reached, locked string) {
	title := titleOf(stmt.Pos, stmt.Text)
	if c.covered.Has(report.CheckSafety) && mayFail(stmt) {
		c.obligation(title+" it cannot fail.", func() { c.assume(and(reached, c.fails(stmt.Faults, asserted(stmt)))) })
	}
	reached = and(reached, c.condition(stmt.Passable))
	c.active.after = c.assigned(stmt)
	var taken string
	if stmt.PassiveCond {
		taken = c.fresh("taken", "Bool")
	} else {
		taken = c.condition(stmt.Cond)
	}
	var stops []string
	for i, next := range stmt.Next {
		if open := opens(stmt, i, taken); c.joined[next] {
			onward := c
			onward.active = change{before: c.active.after}
			onward.statement(&c.Stmts[next], c.named("Bool", and(reached, open)), yes)
		} else {
			stops = append(stops, and(open, standsAt(next, after), equal(after.symbol("locked"), lockedAfter(stmt, next, locked))))
		}
	}
	if stops == nil {
		return
	}
	c.obligation(title+" the invariant holds after it.", func() {
		c.assume(reached)
		c.assume(or(stops...))
		for v, value := range c.active.after {
			c.assume(equal(c.variables.after[v], value))
		}
		invariant := "invariant"
		if concernsOthers(stmt) {
			invariant = "recounted"
			c.affectOthers(stmt, taken)
		}
		c.assume(not(after.symbol(invariant)))
	})
}

func mayFail(stmt *template.Stmt) bool { return stmt.Kind == template.Assert || len(stmt.Faults) > 0 }

// asserted is nil unless the statement is an assertion.
func asserted(stmt *template.Stmt) *template.Expr {
	if stmt.Kind == template.Assert {
		return stmt.Cond
	}
	return nil
}
