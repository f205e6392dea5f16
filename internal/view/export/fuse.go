package export

import (
	"maps"
	"slices"

	"bboom/internal/core/template"
)

// fuser finds the ways through an atomic section. It unrolls a loop until the bounds of the variables say that it has ended.
type fuser struct {
	reader
	byStatement [][]*transition
	// mostWays and workLeft are limits, and obstacle says why it gave up, if it did.
	mostWays, workLeft int
	obstacle           string
	joins              map[template.PC]template.PC
}

// known has the bounds of some variables at a point of the section, where they are narrower than the type's.
type known map[template.Ref]span

// fuse returns the ways through the section that begins at a statement, or says why it cannot.
func fuse(r reader, byStatement [][]*transition, begin template.PC, mostWays int) (ways []way, obstacle string) {
	const work = 5_000
	f := &fuser{reader: r, byStatement: byStatement, mostWays: mostWays, workLeft: work, joins: map[template.PC]template.PC{}}
	ways, _ = f.ways(begin, template.End, known{})
	return ways, f.obstacle
}

func (f *fuser) giveUpIf(stuck bool, obstacle string) bool {
	if stuck && f.obstacle == "" {
		f.obstacle = obstacle
	}
	return f.obstacle != ""
}

const tooManyWays = "it has too many choices"

// ways returns those from a statement up to another that every path comes to, or with End to the section's end.
func (f *fuser) ways(pc, until template.PC, before known) (all []way, after known) {
	f.workLeft--
	if pc == until || f.giveUpIf(f.workLeft < 0, "it is too long, or has a loop that may not end") {
		return []way{nil}, before
	}
	open := possible(f.byStatement[pc])
	if s := &f.Stmts[pc]; len(open) == 2 && s.Kind == template.Branch && !s.PassiveCond && !chooses(s.Cond) {
		cond := f.formula(s.Cond)
		if settled := before.narrow(cond); settled == always || settled == never {
			open = open[1-settled.bounds.min:][:1]
			open = []*transition{f.test(open[0])}
		} else if join := f.join(pc); join != template.End {
			return f.fork(f.test(open[0]), cond, join, until, before)
		}
	}
	for _, tr := range open {
		heads, tails, then := f.cases(tr), []way{nil}, before.after(tr)
		if !tr.endsWay() {
			tails, then = f.ways(tr.to, until, then)
		}
		all, after = append(all, f.product(heads, tails)...), after.hull(then)
		if f.giveUpIf(len(all) > f.mostWays, tooManyWays) {
			return []way{nil}, before
		}
	}
	return all, after
}

// possible leaves out the transitions of a statement that can never be taken. One stays, since it may fail or wait.
func possible(all []*transition) []*transition {
	if open := slices.DeleteFunc(slices.Clone(all), func(tr *transition) bool { return tr.active.guard == never }); len(open) > 0 {
		return open
	}
	return all[:1]
}

func (tr *transition) endsWay() bool { return tr.leavesSection() || tr.active.guard == never }

// test returns what is left of a branch's transition when its condition is seen to elsewhere.
func (f *fuser) test(tr *transition) *transition {
	test := *tr
	test.active.guard = always
	if tr.Passable != nil && len(tr.assertions) == 0 {
		test.active.guard = f.formula(tr.Passable)
	}
	return &test
}

func (f *fuser) cases(tr *transition) (heads []way) {
	isLast := tr.to == template.End || f.Stmts[tr.to].Kind == template.AtomicEnd
	f.giveUpIf(tr.Kind == template.Spawn, "it starts a thread")
	f.giveUpIf(tr.asksPassive(), "it has a condition on passive threads")
	f.giveUpIf(len(tr.passive.choices) > 0 && !isLast, "passive threads choose before its last statement")
	for _, c := range tr.cases(f.mostWays) {
		heads = append(heads, way{{transition: c}})
	}
	f.giveUpIf(heads == nil, tooManyWays)
	return heads
}

func (f *fuser) product(heads, tails []way) (all []way) {
	if f.giveUpIf(len(heads)*len(tails) > f.mostWays, tooManyWays) {
		return []way{nil}
	}
	for _, head := range heads {
		for _, tail := range tails {
			all = append(all, slices.Concat(head, tail))
		}
	}
	return all
}

// fork pairs the ways of the two sides of a branch. Any pairing will do, since only one side runs.
func (f *fuser) fork(test *transition, cond *formula, join, until template.PC, before known) ([]way, known) {
	thens, afterThen := f.ways(test.Next[0], join, before)
	others, afterOther := f.ways(test.Next[1], join, before)
	heads := make([]way, max(len(thens), len(others)))
	for i := range heads {
		heads[i] = way{{transition: test}, {cond: cond, then: thens[i%len(thens)], otherwise: others[i%len(others)]}}
	}
	tails, after := f.ways(join, until, afterThen.hull(afterOther))
	return f.product(heads, tails), after
}

// join returns the first statement that lies on every path from a branch to the end of its way, or End if none does.
func (f *fuser) join(branch template.PC) template.PC {
	if _, found := f.joins[branch]; !found {
		f.joins[branch] = template.End
		for _, pc := range f.pathOut(branch, template.End) {
			if pc != branch && f.pathOut(branch, pc) == nil {
				f.joins[branch] = pc
				break
			}
		}
	}
	return f.joins[branch]
}

// pathOut returns a shortest path from a statement to one that ends a way, which avoids another, or nil.
func (f *fuser) pathOut(from, avoided template.PC) (path []template.PC) {
	cameFrom := map[template.PC]template.PC{from: template.End, avoided: template.End}
	for queue := []template.PC{from}; len(queue) > 0; queue = queue[1:] {
		for _, tr := range possible(f.byStatement[queue[0]]) {
			if tr.endsWay() {
				for pc := queue[0]; pc != template.End; pc = cameFrom[pc] {
					path = append(path, pc)
				}
				slices.Reverse(path)
				return path
			}
			if _, seen := cameFrom[tr.to]; !seen {
				cameFrom[tr.to], queue = queue[0], append(queue, tr.to)
			}
		}
	}
	return nil
}

// narrow folds what the bounds decide of a formula.
func (k known) narrow(f *formula) *formula {
	return f.rewritten(func(leaf *formula) *formula {
		bounds, narrower := k[leaf.ref]
		switch {
		case !narrower || leaf.op != template.Read:
			return leaf
		case bounds.min == bounds.max:
			return constant(template.Value(bounds.min), leaf.typ)
		}
		narrowed := *leaf
		narrowed.bounds = bounds
		return &narrowed
	})
}

// after returns the bounds after a transition that does not fail.
func (k known) after(tr *transition) known {
	next := maps.Clone(k)
	values := results(tr.active.updates)
	for _, u := range tr.active.updates {
		for _, cell := range u.cells() {
			next[cell.ref] = k.narrow(values[cell.ref]).bounds.clampedTo(cell.bounds)
		}
	}
	return next
}

// hull returns what is known after one of two paths. A nil k stands for no path.
func (k known) hull(other known) known {
	if k == nil {
		return other
	}
	both := known{}
	for ref, bounds := range k {
		if more, narrower := other[ref]; narrower {
			both[ref] = bounds.hull(more)
		}
	}
	return both
}
