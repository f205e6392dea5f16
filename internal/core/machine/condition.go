package machine

import (
	"slices"

	"bboom/internal/core/template"
)

// passable reports whether a statement has a way without a fault.
func (c *context) passable(stmt *template.Stmt) bool {
	return stmt.Passable == nil || c.eval(stmt.Passable) == One
}

// holds reports whether a statement's condition lets it go to the given successor.
// A condition on passive threads must do so for each live one or, if there is none, for one that could exist.
func (c *context) holds(stmt *template.Stmt, successor int) bool {
	if stmt.Cond == nil {
		return true
	}
	wanted := successor == 0
	if !stmt.PassiveCond {
		return c.eval(stmt.Cond).Has(wanted)
	}
	each := *c
	each.passive = c.before.nextPassive(Nobody, c.active)
	if each.passive == Nobody {
		each.imagined = map[template.Ref]template.Value{}
		return each.imagine(stmt, wanted, passiveReads(stmt))
	}
	for ; each.passive != Nobody; each.passive = c.before.nextPassive(each.passive, c.active) {
		if !each.eval(stmt.Cond).Has(wanted) {
			return false
		}
	}
	return true
}

// passiveReads lists the passive variables on which a condition depends: the old values, then the new.
func passiveReads(stmt *template.Stmt) []template.Ref {
	var old, primed []template.Ref
	add := func(ref template.Ref) {
		if ref.Passive && !ref.Primed && !slices.Contains(old, ref) {
			old = append(old, ref)
		}
	}
	stmt.Cond.Reads(func(ref template.Ref) {
		add(ref)
		if ref.Passive && ref.Primed && !slices.Contains(primed, ref) {
			primed = append(primed, ref)
			newValue(stmt, ref).Reads(add)
		}
	})
	return append(old, primed...)
}

// newValue returns what a statement makes of a primed variable.
func newValue(stmt *template.Stmt, ref template.Ref) *template.Expr {
	ref.Primed = false
	for _, a := range stmt.Assignments {
		if a.Target == ref {
			return a.Value
		}
	}
	return &template.Expr{Op: template.Read, Ref: ref}
}

// imagine searches for values of the open passive variables with which the condition can be as wanted.
func (c *context) imagine(stmt *template.Stmt, wanted bool, open []template.Ref) bool {
	if c.stop != nil && c.stop.Load() {
		return false
	}
	possible := c.eval(stmt.Cond).Has(wanted)
	if !possible || len(open) == 0 {
		return possible
	}
	ref := open[0]
	values := Possible{c.Vars[ref.Var].Type.Range}
	if ref.Primed {
		values = c.possible(ref.Var, newValue(stmt, ref))
	}
	defer delete(c.imagined, ref)
	for value := values[0].Min; ; value = values.After(value) {
		c.imagined[ref] = value
		if c.imagine(stmt, wanted, open[1:]) {
			return true
		}
		if value == values.Last() {
			return false
		}
	}
}
