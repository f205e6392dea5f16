package certificate

import (
	"bboom/internal/base/report"
	"bboom/internal/core/template"
)

// mostWays bounds how many statements, each with its choices settled, are followed for one kind. A loop exceeds it.
const mostWays = 500

// prospect sums up a thread's ways from a statement, as machine.Prospect does.
type prospect struct {
	// busy says that one is a step or stops at an assumption, and awaits that one stops at an await.
	busy, awaits string
}

// lookahead follows all the ways of a thread's next step, through the whole of an atomic section.
type lookahead struct {
	*crowdWriter
	ways int
	// lost is whether it has given up.
	lost bool
	// sure remembers the answers of surelyBusy inside the section.
	sure map[template.PC]bool
}

// waits says that some thread of a kind waits, given the numbers of the others.
func (w *crowdWriter) waits(k kind, counted []string) (formula string, exact bool) {
	l := &lookahead{crowdWriter: w, sure: map[template.PC]bool{}}
	if !l.mayAwait(k.pc, no, map[template.PC]bool{}) {
		return no, true
	}
	p := l.from(k.pc, no, w.sample(k), counted)
	return and(not(p.busy), p.awaits), !l.lost
}

// mayAwait reports whether the rest of a step can come to an await, other than through the statements seen in the section.
func (l *lookahead) mayAwait(place template.PC, locked string, seen map[template.PC]bool) bool {
	for _, pc := range l.Branches(place) {
		stmt := &l.Stmts[pc]
		if stmt.Kind == template.Await {
			return true
		}
		for _, next := range stmt.Next {
			if lockedAfter(stmt, next, locked) == yes && !seen[next] {
				seen[next] = true
				if l.mayAwait(next, yes, seen) {
					return true
				}
			}
		}
	}
	return false
}

// surelyBusy reports whether the rest of a step has no await, no loop, and no failure but those that other obligations exclude.
func (l *lookahead) surelyBusy(stmt *template.Stmt, locked string) bool {
	if stmt.Kind == template.Await || mayFail(stmt) && !l.covered.Has(report.CheckSafety) {
		return false
	}
	for _, next := range stmt.Next {
		if lockedAfter(stmt, next, locked) == no {
			continue
		}
		if _, known := l.sure[next]; !known {
			l.sure[next] = false // for a loop that comes back here
			l.sure[next] = l.surelyBusy(&l.Stmts[next], yes)
		}
		if !l.sure[next] {
			return false
		}
	}
	return true
}

// from follows the ways from a place. Once the other threads may have changed, counted is nil.
func (l *lookahead) from(place template.PC, locked string, values valuation, counted []string) prospect {
	var busy, awaits []string
	for _, pc := range l.Branches(place) {
		p := l.through(&l.Stmts[pc], locked, scene{crowdWriter: l.crowdWriter, active: change{before: values}, counted: counted})
		busy, awaits = append(busy, p.busy), append(awaits, p.awaits)
	}
	return prospect{or(busy...), or(awaits...)}
}

func (l *lookahead) through(stmt *template.Stmt, locked string, c scene) prospect {
	if l.surelyBusy(stmt, locked) {
		return prospect{yes, no}
	}
	l.lost = l.lost || stmt.PassiveCond
	stmt.Exprs(func(e *template.Expr) { l.lost = l.lost || c.counted == nil && e.Has(template.Count) })
	counted := c.counted
	if concernsOthers(stmt) {
		counted = nil
	}
	var busy, awaits, passes []string
	for c.choose = range settlings {
		l.ways++
		l.lost = l.lost || l.ways > mostWays
		if l.lost {
			return prospect{no, yes}
		}
		c.active.after = c.assigned(stmt)
		taken := c.condition(stmt.Cond)
		for i, next := range stmt.Next {
			open, rest := opens(stmt, i, taken), prospect{yes, no}
			if open != no && lockedAfter(stmt, next, locked) == yes {
				rest = l.from(next, yes, c.active.after, counted)
			}
			passes, busy, awaits = append(passes, open), append(busy, and(open, rest.busy)), append(awaits, and(open, rest.awaits))
		}
	}
	switch stops := not(or(passes...)); stmt.Kind {
	case template.Await:
		awaits = append(awaits, stops)
	case template.Assume, template.Assign:
		busy = append(busy, stops)
	}
	passable := c.condition(stmt.Passable)
	return prospect{and(passable, or(busy...)), and(passable, or(awaits...))}
}

// settlings yields a function to give stars their values, again and again until they have had each combination.
func settlings(yield func(choose func(of *template.Type) string) bool) {
	// left has, for each star, the values that it has still to take, of which the least is the present one.
	var left []template.Range
	for {
		stars := 0
		if !yield(func(of *template.Type) string {
			if stars == len(left) {
				left = append(left, of.Range)
			}
			stars++
			return literal(left[stars-1].Min, of)
		}) {
			return
		}
		for len(left) > 0 && left[len(left)-1].Size() == 1 {
			left = left[:len(left)-1]
		}
		if len(left) == 0 {
			return
		}
		left[len(left)-1].Min++
	}
}
