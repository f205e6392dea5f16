package deadlock

import (
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/cast"
	"bboom/cabs/internal/program/ir"
)

// lock is a variable, or an array of them, that blocks a thread only if some thread has acquired it and not released it.
// That is true of a semaphore too, if it starts above 0.
type lock struct {
	state     *term.Term
	primitive ir.Primitive
	rank      int // its place in locks.all, and in the order of locks
}

// single reports whether a thread can hold the lock only once.
func (k *lock) single() bool {
	return !k.state.Sort().Array && k.primitive != ir.RWLock && k.primitive != ir.Semaphore
}

// locks is what the graph shows of who holds what.
type locks struct {
	all     []*lock
	byState map[*term.Term]*lock
	depths  []depths // by ID, before the node
	// nested has, for each lock, those that a thread may wait for while it holds that one.
	nested map[*lock][]*lock
	order  order
	places map[*term.Term]recordPlace // by ghost
}

// depths has, by rank, how many of a lock's elements a thread keeps a record of. Nodes share it, so it is never changed.
type depths []uint8

const maxDepth = 3

// use is what an event does with one variable.
type use struct {
	state, when *term.Term
	index       *term.Term // nil unless state is an array
	class       ir.Class
}

func usesOf(n *ir.Node) (uses []use) {
	if n.Event == nil {
		return nil
	}
	for _, w := range n.Event.Candidates() {
		i := slices.IndexFunc(uses, func(u use) bool { return u.state == w.State })
		if i < 0 {
			uses = append(uses, use{w.State, w.When, w.Index, w.Class()})
			continue
		}
		uses[i].when = term.Or(uses[i].when, w.When)
		if w.Index != nil {
			uses[i].index = term.Ite(w.When, w.Index, uses[i].index)
		}
	}
	return uses
}

func changesHands(n *ir.Node) bool { return n.Does(ir.Acquires) || n.Does(ir.Releases) }

func (s *survey) findLocks() {
	s.byState, s.places = map[*term.Term]*lock{}, map[*term.Term]recordPlace{}
	users, writes := map[*term.Term][]*ir.Node{}, map[*term.Term][]*term.Term{}
	for _, n := range s.Nodes {
		if changesHands(n) || n.Does(ir.Waits) {
			for _, u := range usesOf(n) {
				users[u.state] = append(users[u.state], n)
			}
			continue
		}
		for _, a := range n.Assigns {
			writes[a.Var] = including(writes[a.Var], written(a.Var, a.Value)...)
		}
	}
	for _, v := range s.Vars {
		if users[v.Term] != nil && s.isLock(v, users[v.Term], writes[v.Term]) {
			k := &lock{v.Term, users[v.Term][0].Event.Primitive, len(s.all)}
			s.all, s.byState[v.Term] = append(s.all, k), k
		}
	}
}

// written returns the values that an assignment may put into a variable or its elements.
func written(variable, value *term.Term) (scalars []*term.Term) {
	seen := map[*term.Term]bool{variable: true}
	for open := []*term.Term{value}; len(open) > 0; open = open[1:] {
		t := open[0]
		switch {
		case seen[t]:
		case t.Op() == term.OpIte:
			open = append(open, t.Arg(1), t.Arg(2))
		case t.Op() == term.OpStore:
			open = append(open, t.Arg(0), t.Arg(2))
		case t.Op() == term.OpConstArray:
			scalars = including(scalars, t.Arg(0))
		default:
			scalars = including(scalars, t)
		}
		seen[t] = true
	}
	return scalars
}

// isLock looks at all the writes that are not the library's own. They must free it, or be what memory holds at first.
// The front end lists as assumed that no lock is used in that state, which it would be if nothing ever freed it.
func (s *survey) isLock(v *ir.Var, users []*ir.Node, writes []*term.Term) bool {
	primitive := users[0].Event.Primitive
	counts := primitive == ir.Semaphore
	frees := func(value *term.Term) bool { return value.IsConst() && (value.Uint() != 0) == counts }
	blank := func(value *term.Term) bool { return s.Var(value) != nil && s.Var(value).Class == ir.Input }
	switch {
	case slices.ContainsFunc(users, func(n *ir.Node) bool { return n.Event.Primitive != primitive }),
		slices.ContainsFunc(writes, func(value *term.Term) bool { return !frees(value) && !blank(value) }),
		slices.ContainsFunc(written(nil, v.Init), func(value *term.Term) bool { return !value.IsConst() || value.Uint() != 0 }):
		return false
	case counts:
		return slices.ContainsFunc(writes, frees) && s.givenBack(users)
	}
	return primitive.IsLock() && (len(writes) == 0 || slices.ContainsFunc(writes, frees))
}

// givenBack reports whether every role that takes from a semaphore also gives to it. Records of any other are of no use.
func (s *survey) givenBack(users []*ir.Node) bool {
	return !slices.ContainsFunc(users, func(takes *ir.Node) bool {
		return takes.Does(ir.Acquires) && !slices.ContainsFunc(users, func(n *ir.Node) bool {
			return n.Does(ir.Releases) && s.roleOf[n.ID] == s.roleOf[takes.ID]
		})
	})
}

// findDepths is hopeful: it takes every release to be of something that the thread holds. The ghosts check that.
// It does not follow the edges that close the given loops.
func (s *survey) findDepths(balanced *cast.Loops) {
	none := make(depths, len(s.all))
	s.depths = make([]depths, len(s.Nodes))
	var work []*ir.Node
	arrive := func(n *ir.Node, d depths) {
		if old := s.depths[n.ID]; old != nil {
			d = old.atLeast(d)
			if slices.Equal(d, old) {
				return
			}
		}
		s.depths[n.ID], work = d, append(work, n)
	}
	for arrive(s.Entry, none); len(work) > 0; work = work[1:] {
		n := work[0]
		after := s.depthsAfter(n)
		for _, successor := range n.Next {
			if !balanced.Closes(n, successor) {
				arrive(successor, after)
			}
		}
		if isSpawn(n) {
			arrive(n.Child, none)
		}
	}
}

func (d depths) atLeast(other depths) depths {
	most := slices.Clone(d)
	for i := range most {
		most[i] = max(d[i], other[i])
	}
	return most
}

func (s *survey) depthsAfter(n *ir.Node) depths {
	if !changesHands(n) {
		return s.depths[n.ID]
	}
	after := slices.Clone(s.depths[n.ID])
	for _, u := range usesOf(n) {
		switch k := s.byState[u.state]; {
		case k == nil:
		case n.Does(ir.Acquires):
			after[k.rank] = min(after[k.rank]+1, maxDepth)
		case k.single() && u.when == term.True:
			after[k.rank] = 0
		case after[k.rank] > 0:
			after[k.rank]--
		}
	}
	return after
}

// heldAt returns the locks that a thread may have a record of before a node.
func (s *survey) heldAt(n *ir.Node) []*lock {
	return slices.DeleteFunc(slices.Clone(s.all), func(k *lock) bool { return s.depths[n.ID][k.rank] == 0 })
}
