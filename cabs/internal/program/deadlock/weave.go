package deadlock

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/cast"
	"bboom/cabs/internal/program/ir"
)

// weaver adds the ghosts to a copy of a program. Its methods take the nodes of the original.
type weaver struct {
	*survey
	*parks
	bound
	manner
	debts   []*term.Term
	teams   []team
	copies  []*ir.Node // by ID
	hopeful []bool     // see mayRest
	// quiet is the condition that all other threads have parked or ended, and someParked that one has parked.
	quiet, someParked *term.Term
	// The variables that a thread may have parked because of, and those that one may sleep on for good.
	frozen, sleptOn map[*term.Term]bool
}

func addGhosts(s *survey, p *parks, how manner) *ir.Program {
	q := s.Clone()
	w := &weaver{survey: s, parks: p, manner: how, teams: s.findTeams(),
		copies: q.Nodes, hopeful: s.mayRest(p), frozen: map[*term.Term]bool{}, sleptOn: map[*term.Term]bool{}}
	w.prepare()
	for _, n := range s.Nodes {
		w.keepPromises(n)
		w.keepTrack(n)
	}
	w.markEndless()
	afterEnds := s.afterEnds()
	for _, n := range s.Nodes {
		switch {
		case n.Does(ir.Sleeps):
			w.letSleep(n)
		case p.nodes[n]:
			w.copies[n.ID].Next = []*ir.Node{choice(n, w.copies[n.ID].Next[0], w.park(n))}
		case isSpawn(n):
			w.countIn(n)
		case n.Kind == ir.End && afterEnds[n.ID]:
			w.letEnd(n)
		}
	}
	if s.Replicated {
		q.Entry = w.counting(s.Entry, q.Entry)
	}
	for _, n := range w.copies {
		if !n.Does(ir.Arrives) { // package races reads those
			n.Event = nil
		}
	}
	if w.loose {
		w.keepAccounts()
		w.skipLastJoins()
	}
	var vars []*ir.Var
	for _, v := range slices.Concat(s.Vars, s.declared) {
		vars = append(vars, new(*v))
	}
	q.Index(vars)
	if slices.ContainsFunc(s.Roles, func(r *cast.Role) bool { return !r.Single }) {
		q.Assumptions = append(slices.Clip(q.Assumptions), "at most 2^30 threads at once")
	}
	return q
}

func (w *weaver) prepare() {
	w.someParked = term.False
	for n := range w.nodes {
		for _, u := range usesOf(n) {
			w.sleptOn[u.state] = w.sleptOn[u.state] || n.Does(ir.Sleeps)
			w.frozen[u.state] = w.frozen[u.state] || n.Does(ir.Waits) && !w.parksLast(n)
		}
	}
	for _, n := range w.Where(func(n *ir.Node) bool { return w.nodes[n] && !w.parksLast(n) }) {
		w.someParked = term.Or(w.someParked, term.NonZero(w.parkedAs(w.roleOf[n.ID])))
	}
	w.quiet = term.And(isClear(w.running()), isClear(w.endless()))
	if w.loose {
		w.ignoreOtherChecks()
		w.tellReady()
		w.debts = w.findDebts()
		w.quiet = term.And(w.quiet, w.settled())
	}
	w.findBound()
}

// parksLast reports whether a wait is main's, and gives no other thread a reason. Then it needs no flags.
func (w *weaver) parksLast(n *ir.Node) bool {
	return n.Does(ir.Waits) && w.isMain(n) && w.abandon(n) == nil && !w.isJoined(firstRole) &&
		(!w.loose || !n.Event.Primitive.IsLock()) // it may have a debt to pay
}

// The ghosts stand for no node of the source, but have the place of one.

func step(at *ir.Node, cond *term.Term, then *ir.Node, assigns ...ir.Assign) *ir.Node {
	return &ir.Node{Kind: ir.Step, Cond: cond, Assigns: assigns, Next: []*ir.Node{then}, Place: at.Place}
}

func choice(at *ir.Node, ways ...*ir.Node) *ir.Node {
	return &ir.Node{Kind: ir.Branch, Next: ways, Place: at.Place}
}

func end(at *ir.Node) *ir.Node { return &ir.Node{Kind: ir.End, Place: at.Place} }

func fail(at *ir.Node) *ir.Node {
	return &ir.Node{
		Kind: ir.Assert, Cond: term.False, Message: "deadlock", Purpose: ir.Checks, Violation: ir.Deadlock,
		Next: []*ir.Node{end(at)}, Place: at.Place,
	}
}

// also adds to what a Step does.
func (w *weaver) also(n *ir.Node, cond *term.Term, assigns ...ir.Assign) {
	c := w.copies[n.ID]
	c.Cond, c.Assigns = term.And(c.Cond, cond), slices.Concat(c.Assigns, assigns)
}

func (w *weaver) keepPromises(n *ir.Node) {
	for _, a := range n.Assigns {
		if w.frozen[a.Var] {
			w.also(n, isClear(w.awaited(a.Var)))
		}
	}
	if n.Does(ir.Broadcasts) || n.Does(ir.Signals) && !w.loose {
		w.spareSleepers(n)
	}
}

func (w *weaver) keepTrack(n *ir.Node) {
	w.eachHandover(n, func(k *lock, assigns []ir.Assign, lost *term.Term) {
		w.also(n, term.True, assigns...)
		if w.unlessRefuted(n, lost) != term.False {
			// It is a choice of its own, so that the usual way writes nothing shared.
			c := w.copies[n.ID]
			loses := w.ghost("loses#"+k.state.Name(), ir.Local, flag)
			w.also(n, term.True, set(loses, lost))
			c.Next = []*ir.Node{choice(n, step(n, isClear(loses), c.Next[0]), step(n, term.NonZero(loses), c.Next[0], set(w.abandoned(k), term.True)))}
		}
	})
}

func (w *weaver) markEndless() {
	for _, n := range w.Nodes {
		if w.isMain(n) || !w.hopeful[n.ID] || n.Does(ir.Ends) || n.Does(ir.Sleeps) {
			continue
		}
		for i, successor := range n.Next {
			if c := w.copies[n.ID]; !w.hopeful[successor.ID] {
				c.Next[i] = w.giveUp(successor, c.Next[i])
			}
		}
	}
}

// giveUp raises endless on the way into a node, or just after it if it may be the test that leads there.
func (w *weaver) giveUp(n, c *ir.Node) *ir.Node {
	if n.Kind != ir.Step {
		return step(n, term.True, c, set(w.endless(), term.True))
	}
	test := *c
	test.Next = []*ir.Node{step(n, term.True, c.Next[0], set(w.endless(), term.True))}
	return &test
}

// counting adds a thread to those that run.
func (w *weaver) counting(at, then *ir.Node, assigns ...ir.Assign) *ir.Node {
	return step(at, term.Ult(w.running(), mostThreads), then, append(assigns, ir.Assign{Var: w.running(), Value: term.Add(w.running(), one)})...)
}

func (w *weaver) countIn(n *ir.Node) {
	spawn := new(*w.copies[n.ID])
	if cleared := w.disinherit(n); cleared != nil {
		spawn.Child = step(n.Child, term.True, spawn.Child, cleared...)
	}
	var notes []ir.Assign
	if !w.hopeful[n.Child.ID] {
		notes = append(notes, set(w.endless(), term.True))
	}
	if r := w.roleOf[n.Child.ID]; w.isTeam(r) {
		notes = append(notes, ir.Assign{Var: w.members(r), Value: term.Add(w.members(r), one)})
	}
	*w.copies[n.ID] = *w.orKeep(n, spawn, w.counting(n, spawn, notes...))
}

func (w *weaver) letEnd(n *ir.Node) {
	assigns := append(w.abandon(n), w.countOut(n)...)
	if w.loose {
		assigns = w.endEarly(n, assigns)
	}
	*w.copies[n.ID] = *step(n, term.True, w.rest(n), assigns...)
}

func (w *weaver) countOut(n *ir.Node) []ir.Assign {
	if w.isMain(n) {
		return nil
	}
	return []ir.Assign{{Var: w.running(), Value: term.Sub(w.running(), one)}}
}

// rest is what a thread does once it has parked or ended.
func (w *weaver) rest(n *ir.Node) *ir.Node {
	if w.roleOf[n.ID] != firstRole {
		return end(n)
	}
	return w.watch(n, term.And(w.someParked, w.someCause()))
}

func (w *weaver) watch(n *ir.Node, stuck *term.Term) *ir.Node {
	watch := step(n, term.And(w.quiet, stuck), fail(n))
	watch.Alone = !w.Replicated
	return watch
}

func (w *weaver) park(n *ir.Node) *ir.Node {
	blocked := term.And(n.Event.Blocked, w.reason(n, w.parks), w.needsNoKeptThread(n))
	if w.parksLast(n) {
		if w.followsTeams(n) {
			blocked = term.And(blocked, w.someCause())
		}
		return w.watch(n, blocked)
	}
	if w.loose && n.Does(ir.Waits) && w.roleOf[n.ID] != firstRole {
		blocked = term.And(blocked, term.NonZero(w.ready()))
	}
	assigns := slices.Concat(w.abandon(n), w.countOut(n), []ir.Assign{set(w.parkedAs(w.roleOf[n.ID]), term.True)})
	if n.Does(ir.Waits) {
		for _, u := range usesOf(n) {
			assigns = append(assigns, raise(w.awaited(u.state), u.when))
		}
	}
	if w.teams != nil && !w.followsTeams(n) {
		assigns = append(assigns, set(w.stalled(), term.True))
	}
	if n.Event.Primitive.IsLock() {
		assigns = append(assigns, w.forgive()...)
	}
	park := step(n, blocked, w.rest(n), assigns...)
	park.Bet = ir.Lingers
	if n.Does(ir.Waits) {
		park.Bet = ir.Parks
	}
	return park
}
