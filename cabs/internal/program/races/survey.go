package races

import (
	"context"
	"maps"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/cast"
	"bboom/cabs/internal/program/ir"
)

// maxStates bounds the states of knowledge that are kept apart at one point.
const maxStates = 16

// survey follows each thread's knowledge along the graph. Whenever a thread is at a point, one of the point's states holds.
// Nothing is known of a variable that another thread may write, except within an atomic section.
type survey struct {
	*cast.Cast
	live    *ir.Liveness
	fresh   freshness
	locks   map[*term.Term]*lock
	namings map[*term.Term]naming
	states  map[cast.Point][]*knowledge
	stale   map[cast.Point]bool
	vars    map[*term.Term][]*term.Term // memoises term.Vars
	// overfull says that some states were merged only for want of room.
	overfull bool
}

func newSurvey(ctx context.Context, c *cast.Cast) (*survey, error) {
	live, err := c.LivenessWithin(ctx, sharedVariables(c)...)
	if err != nil {
		return nil, err
	}
	s := &survey{Cast: c, live: live, locks: likelyLocks(c), vars: map[*term.Term][]*term.Term{}}
	s.fresh, err = findFresh(ctx, c.Program, live)
	if err != nil {
		return nil, err
	}
	s.namings = s.findNamings()
	if err := s.follow(ctx); err != nil || !s.overfull || !slices.Contains(slices.Collect(maps.Values(s.namings)), choosing) {
		return s, err
	}
	// The choices may have left no room for states with other locks, which matter more.
	s.locks, s.namings = likelyLocks(c), nil
	return s, s.follow(ctx)
}

func (s *survey) follow(ctx context.Context) error {
	s.states, s.stale = map[cast.Point][]*knowledge{}, map[cast.Point]bool{}
	first := s.initial()
	if s.Crowded[s.Entry.ID] {
		s.openSemaphores(first)
	}
	s.arrive(cast.Point{Role: s.Roles[0], Node: s.Entry}, first)
	return s.settle(ctx)
}

func (s *survey) volatile(v *term.Term) bool { return len(s.Writers[v]) > 0 }

func (s *survey) isInput(v *term.Term) bool { return s.Var(v).Class == ir.Input }

func (s *survey) isSemaphore(v *term.Term) bool { return s.locks[v] != nil && s.locks[v].semaphore }

func sharedVariables(c *cast.Cast) (shared []*term.Term) {
	for _, v := range c.Vars {
		if v.Class == ir.Shared {
			shared = append(shared, v.Term)
		}
	}
	return shared
}

func (s *survey) initial() *knowledge {
	k := &knowledge{values: map[*term.Term]*term.Term{}, facts: map[*term.Term]*term.Term{}, choices: choices{}}
	for _, v := range s.Vars {
		if v.Class != ir.Input && (!s.volatile(v.Term) || s.isSemaphore(v.Term)) && v.Init.Size() <= maxTermSize {
			k.values[v.Term] = v.Init
		}
	}
	return k
}

func (s *survey) settle(ctx context.Context) error {
	for len(s.stale) > 0 {
		for at := range s.Points {
			if !s.stale[at] {
				continue
			}
			if err := ctx.Err(); err != nil {
				return err
			}
			delete(s.stale, at)
			for _, k := range slices.Clone(s.states[at]) {
				for _, part := range s.split(at.Node, k.clone()) {
					s.pass(at, part)
				}
			}
		}
	}
	return nil
}

func (s *survey) pass(at cast.Point, k *knowledge) {
	n := at.Node
	if n.Kind == ir.Step {
		if !k.assume(n.Cond) {
			return
		}
		s.choose(n, k)
		s.assign(n, k)
	}
	after := s.Successors(at)
	for i, to := range after {
		own := k
		if i+1 < len(after) {
			own = k.clone()
		}
		if s.Crowded[to.Node.ID] && !s.Crowded[n.ID] {
			s.openSemaphores(own)
		}
		if i == len(n.Next) { // a child inherits no lock
			own.held = nil
		}
		s.arrive(to, own)
	}
}

func (s *survey) assign(n *ir.Node, k *knowledge) {
	if n.Cond == term.True && len(n.Assigns) == 0 {
		return
	}
	values := map[*term.Term]*term.Term{}
	for _, a := range n.Assigns {
		if value := k.simplify(a.Value); value != a.Var {
			values[a.Var] = value
		}
	}
	for _, a := range n.Assigns {
		if l := s.locks[a.Var]; l != nil && values[a.Var] != nil {
			l.written(k, values[a.Var], s.Crowded[n.ID] && (l.semaphore || !s.fresh.keepsTo(n, s.Var(a.Var), a.Value)))
		}
	}
	changes := s.mentions(func(v *term.Term) bool { return values[v] != nil || s.isInput(v) })
	k.forget(changes)
	s.keepRange(n, k)
	for v, value := range values {
		// A shared variable keeps its name, which means the same to all threads.
		if value.Size() <= maxTermSize && (s.Var(v).Class == ir.Local && !changes(value) || value.IsConst() || s.isSemaphore(v) && atMostOne(value)) {
			k.values[v] = value
		}
	}
}

// keepRange passes what a step assumes of an input, such as that rand() is not negative, on to a local that names a lock.
func (s *survey) keepRange(n *ir.Node, k *knowledge) {
	for _, a := range n.Assigns {
		if s.namings[a.Var] == 0 || a.Value.Op() != term.OpVar || !s.isInput(a.Value) {
			continue
		}
		for _, c := range term.Conjuncts(n.Cond) {
			if slices.Equal(s.varsOf(c), []*term.Term{a.Value}) {
				k.learn(term.Literal(term.Substitute(c, map[*term.Term]*term.Term{a.Value: a.Var})))
			}
		}
	}
}

// mentions returns the test whether a term has one of some variables.
func (s *survey) mentions(wanted func(variable *term.Term) bool) func(*term.Term) bool {
	return func(t *term.Term) bool { return slices.ContainsFunc(s.varsOf(t), wanted) }
}

func (s *survey) varsOf(t *term.Term) []*term.Term {
	vars, known := s.vars[t]
	if !known {
		vars = term.Vars(t)
		s.vars[t] = vars
	}
	return vars
}

func (s *survey) arrive(at cast.Point, k *knowledge) {
	n, states := at.Node, s.states[at]
	if !s.Atomic[n.ID] {
		k.cases = nil
		k.forget(s.mentions(func(v *term.Term) bool { return s.volatile(v) && (s.Crowded[n.ID] || !s.isSemaphore(v)) }))
	}
	s.dropDead(n, k)
	i := slices.IndexFunc(states, k.alike)
	s.overfull = s.overfull || i < 0 && len(states) == maxStates
	if i < 0 && len(states) < maxStates {
		s.states[at], s.stale[at] = append(states, k), true
	} else if states[max(0, i)].meet(k) {
		s.stale[at] = true
	}
}

// dropDead forgets what nothing will ask about.
func (s *survey) dropDead(n *ir.Node, k *knowledge) {
	dead := func(v *term.Term) bool { return s.Var(v).Class == ir.Local && !s.live.Before(n, v) }
	maps.DeleteFunc(k.values, func(v, _ *term.Term) bool { return dead(v) })
	maps.DeleteFunc(k.choices, func(v, _ *term.Term) bool { return dead(v) })
	if len(k.facts) == 0 {
		return
	}
	sources := map[*term.Term]bool{}
	for _, value := range k.values {
		for _, v := range s.varsOf(value) {
			sources[v] = true
		}
	}
	useless := s.mentions(func(v *term.Term) bool { return dead(v) && !sources[v] })
	maps.DeleteFunc(k.facts, func(atom, _ *term.Term) bool { return useless(atom) })
}
