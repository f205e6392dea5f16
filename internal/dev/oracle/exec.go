package oracle

import (
	"slices"

	"bboom/internal/base/report"
)

// exec runs the statement at a place, which is no either, and fills in v.next. It is false if the statement makes the thread wait.
func (v view) exec(p *place) bool {
	s, me := p.stmt(), &v.next.threads[v.active]
	flow := me.role
	me.place = flow.after(p)
	switch s.kind {
	case assignStmt, addStmt, subtractStmt, incStmt, decStmt:
		return v.assign(s)
	case awaitStmt, assumeStmt:
		return v.holds(s.condition)
	case assertStmt:
		v.require(v.holds(s.condition), report.Assertion)
	case ifStmt, whileStmt:
		if v.holds(s.condition) {
			me.place = flow.enter(p, s.blocks[0])
		} else if len(s.blocks) > 1 {
			me.place = flow.enter(p, s.blocks[1])
		}
	case atomicStmt:
		me.place = flow.enter(p, s.blocks[0])
	case beginStmt, finishStmt:
		v.next.begun = s.kind == beginStmt
	case breakStmt:
		me.place = flow.breakOut(p)
	case exitStmt:
		me.place = nil
	case gotoStmt:
		me.place = v.destination(p)
	case spawnStmt:
		if len(v.next.threads) < v.bound {
			v.next.threads = append(v.next.threads, thread{flow, v.destination(p), slices.Clone(me.locals)})
		}
	}
	return true
}

func (v view) destination(p *place) *place {
	labels := p.stmt().destinations
	return v.now.threads[v.active].role.jump(p, labels[v.choose(0, value(len(labels)-1))])
}

func (v view) assign(s *stmt) bool {
	var written []cell
	for i, target := range s.targets {
		views := []view{v}
		if target.op == passiveOp {
			views = v.others(v.scope.resolve(target).name)
		}
		for _, each := range views {
			where := each.store(s, i)
			v.require(!slices.Contains(written, where), report.Range)
			written = append(written, where)
		}
	}
	return s.condition == nil || v.failure != "" || v.constraintHolds(s)
}

// store assigns to one of a statement's targets, and returns the cell.
func (v view) store(s *stmt, target int) cell {
	where, t := v.locate(s.targets[target])
	old, updated := *v.now.cell(where), v.next.cell(where)
	switch s.kind {
	case incStmt:
		*updated = v.fitted(old+1, t)
	case decStmt:
		*updated = v.fitted(old-1, t)
	case addStmt:
		*updated = v.fitted(old+v.eval(s.values[target]), t)
	case subtractStmt:
		*updated = v.fitted(old-v.eval(s.values[target]), t)
	default:
		*updated = v.stored(s.values[target], t)
	}
	return where
}

// others returns a view for each passive thread that has some locals.
func (v view) others(locals ...string) (views []view) {
	for i, t := range v.now.threads {
		v.other = threadID(i)
		if v.other != v.active && t.live() && t.hasAll(locals) {
			views = append(views, v)
		}
	}
	return views
}

func (v view) constraintHolds(s *stmt) bool {
	mentioned := v.localsIn(s.condition, v.scope, passiveOp)
	if len(mentioned) == 0 {
		return v.holds(s.condition)
	}
	others := v.others(mentioned...)
	if len(others) == 0 {
		others = []view{v.imagineOther(s)}
	}
	return !slices.ContainsFunc(others, func(other view) bool { return !other.holds(s.condition) })
}

// imagineOther adds a passive thread with any locals to copies of the states, and lets it receive the broadcasts of s.
func (v view) imagineOther(s *stmt) view {
	imagined := thread{role: v.now.threads[v.active].role}
	for _, local := range imagined.role.variables {
		for range local.cells() {
			imagined.locals = append(imagined.locals, v.choose(local.min, local.max))
		}
	}
	join := func(real *state) *state {
		return (&state{shared: real.shared, threads: append(slices.Clip(real.threads), imagined)}).clone()
	}
	v.other, v.now, v.next = threadID(len(v.now.threads)), join(v.now), join(v.next)
	for i, target := range s.targets {
		if target.op == passiveOp {
			v.store(s, i)
		}
	}
	return v
}
