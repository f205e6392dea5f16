package certificate

import "bboom/internal/core/template"

// joinedStatements returns those inside atomic sections to which just one way leads from the section's beginning,
// with no effect on other threads. They run in one obligation with the statements before them, so an invariant need not
// describe the moments between. That makes it several times smaller.
func joinedStatements(t *template.Template) map[template.PC]bool {
	ways := map[template.PC]int{}
	for _, role := range t.Cast() {
		ways[role.Entry]++
	}
	for _, stmt := range t.Stmts {
		for _, next := range stmt.Next {
			ways[next]++
		}
		if stmt.Kind == template.Spawn {
			ways[stmt.Child]++
		}
	}
	joined := map[template.PC]bool{}
	var runOn func(stmt *template.Stmt)
	runOn = func(stmt *template.Stmt) {
		for _, next := range stmt.Next {
			if lockedAfter(stmt, next, yes) == yes && !concernsOthers(stmt) && ways[next] == 1 && t.Stmts[next].Kind != template.Either && !joined[next] {
				joined[next] = true
				runOn(&t.Stmts[next])
			}
		}
	}
	for pc := range t.Stmts {
		if t.Stmts[pc].Kind == template.AtomicBegin {
			runOn(&t.Stmts[pc])
		}
	}
	return joined
}

func concernsOthers(stmt *template.Stmt) bool {
	return stmt.Kind == template.Spawn || stmt.Broadcasts() || stmt.PassiveCond
}
