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
	case assignStmt:
		return v.assign(s)
	case addStmt, subtractStmt, incStmt, decStmt:
		v.update(s)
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

func (v view) update(s *stmt) {
	where, t := v.locate(s.targets[0])
	amount := value(1)
	if len(s.values) > 0 {
		amount = v.eval(s.values[0])
	}
	if s.kind == subtractStmt || s.kind == decStmt {
		amount = -amount
	}
	*v.next.cell(where) = v.fitted(*v.now.cell(where)+amount, t)
}

func (v view) assign(s *stmt) bool {
	var written []cell
	store := func(v view, i int) {
		where, t := v.locate(s.targets[i])
		v.require(!slices.Contains(written, where), report.Range)
		written = append(written, where)
		*v.next.cell(where) = v.stored(s.values[i], t)
	}
	for i, target := range s.targets {
		if target.op != passiveOp {
			store(v, i)
			continue
		}
		for _, receiver := range v.others(target.name) {
			store(receiver, i)
		}
	}
	return s.condition == nil || v.failure != "" || v.constraintHolds(s)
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
			where, t := v.locate(target)
			*v.next.cell(where) = v.stored(s.values[i], t)
		}
	}
	return v
}
