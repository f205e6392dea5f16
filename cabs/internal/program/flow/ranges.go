package flow

import (
	"maps"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
)

// ranges has an interval for each local at each location, and one for each shared variable.
// While main is alone, the shared variables count as its locals.
//
// Every access to an array comes with a test of its index, and one through a pointer with a
// quotient. Intervals remove most of both, which predicates would otherwise have to.
type ranges struct {
	*Graph
	locals map[*Location]intervals // of the locations that can be reached; a local that is left out has any value
	shared intervals
	given  map[assignment]growth
	stale  map[*Location]bool
	// readers are the locations to look at again when a shared variable's interval grows.
	readers map[*term.Term][]*Location
}

type intervals map[*term.Term]term.Interval

type assignment struct {
	edge     *Edge
	variable *term.Term
}

// growth is what an assignment has given so far, and how often that has grown.
type growth struct {
	term.Interval
	times int
}

// After growing this often, an assignment jumps to what its guard allows, and then to the end of its type.
const (
	growthBeforeGuard = 3
	growthBeforeWhole = 7
)

// findRanges analyses a graph whose solo locations and live variables are marked. It returns nil if time is up.
func (g *Graph) findRanges() *ranges {
	r := &ranges{
		Graph: g, locals: map[*Location]intervals{}, shared: intervals{}, given: map[assignment]growth{},
		stale: map[*Location]bool{}, readers: map[*term.Term][]*Location{},
	}
	initial, constants := intervals{}, term.NewBounds(term.AnyValue)
	for _, v := range g.Vars {
		initial[v.Term], r.shared[v.Term] = constants.Of(v.Init), term.None
	}
	for _, e := range g.Edges() {
		for _, v := range term.Vars(e.Terms()...) {
			r.readers[v] = append(r.readers[v], e.From)
		}
	}
	for r.arrive(g.Entry, initial, true); len(r.stale) > 0; {
		for _, l := range g.Locations {
			if g.stopped() {
				return nil
			}
			if r.stale[l] {
				delete(r.stale, l)
				for _, e := range l.Out {
					r.follow(e)
				}
			}
		}
	}
	return r
}

func (known intervals) of(v *term.Term) term.Interval {
	if i, bounded := known[v]; bounded {
		return i
	}
	return term.AnyValue(v)
}

// owns reports whether a thread at a location has a variable to itself.
func (g *Graph) owns(l *Location, variable *term.Term) bool {
	v := g.Var(variable)
	return v != nil && (!v.Shared || l.solo)
}

// assuming returns the bounds at a location where some conditions hold, or nil if they cannot.
func (r *ranges) assuming(l *Location, conditions, forgotten []*term.Term) *term.Bounds {
	locals, reached := r.locals[l]
	if !reached {
		return nil
	}
	bounds := term.NewBounds(func(v *term.Term) term.Interval {
		switch {
		case slices.Contains(forgotten, v):
			return term.AnyValue(v)
		case r.owns(l, v):
			return locals.of(v)
		}
		return r.shared.of(v)
	})
	for range min(2, len(conditions)) { // i < n may come before n < 9
		for _, c := range conditions {
			if !bounds.Assume(c) {
				return nil
			}
		}
	}
	return bounds
}

func (r *ranges) follow(e *Edge) {
	bounds := r.assuming(e.From, e.Guard, nil)
	if bounds == nil || e.Fails() {
		return
	}
	after := maps.Clone(r.locals[e.From])
	for _, v := range term.Vars(e.Guard...) {
		if r.owns(e.From, v) {
			after[v] = bounds.Of(v)
		}
	}
	for _, a := range e.Assigns {
		if value := r.widen(e, a, bounds.Of(a.Value)); r.owns(e.From, a.Var) {
			after[a.Var] = value
		} else {
			r.share(a.Var, value)
		}
	}
	for _, next := range e.successors() {
		r.arrive(next, after, e.From.solo)
	}
}

func (r *ranges) widen(e *Edge, a ir.Assign, now term.Interval) term.Interval {
	old, seen := r.given[assignment{e, a.Var}]
	if seen {
		now = now.Join(old.Interval)
	}
	if seen && now == old.Interval {
		return now
	}
	limit := now
	if old.times >= growthBeforeWhole {
		limit = term.AnyValue(a.Var)
	} else if old.times >= growthBeforeGuard {
		limit = now.Join(r.allowedByGuard(e, a))
	}
	if now.Low < old.Low {
		now.Low = limit.Low
	}
	if now.High > old.High {
		now.High = limit.High
	}
	r.given[assignment{e, a.Var}] = growth{now, old.times + 1}
	return now
}

// allowedByGuard bounds the new value of a variable as if nothing were known of its old one. A copy of a counter does not jump.
func (r *ranges) allowedByGuard(e *Edge, a ir.Assign) term.Interval {
	if loose := r.assuming(e.From, e.Guard, []*term.Term{a.Var}); loose != nil && !a.Var.Sort().Array {
		return loose.Of(a.Value)
	}
	return term.None
}

func (r *ranges) share(v *term.Term, value term.Interval) {
	if joined := r.shared[v].Join(value); joined != r.shared[v] {
		r.shared[v] = joined
		for _, l := range r.readers[v] {
			r.stale[l] = true
		}
	}
}

// arrive adds the values of a thread that comes to a location. If it was alone, they include the shared ones.
func (r *ranges) arrive(l *Location, values intervals, wasAlone bool) {
	if wasAlone && !l.solo {
		for _, v := range r.Vars {
			if v.Shared {
				r.share(v.Term, values.of(v.Term))
			}
		}
	}
	known, reached := r.locals[l]
	if !reached {
		known = maps.Clone(values)
		maps.DeleteFunc(known, func(v *term.Term, _ term.Interval) bool { return !r.owns(l, v) || !l.Live(r.Var(v)) })
		r.locals[l], r.stale[l] = known, true
	}
	for v, old := range known {
		if joined := old.Join(values.of(v)); joined != old {
			known[v], r.stale[l] = joined, true
		}
	}
}

// useRanges drops the steps that cannot be taken, and simplifies the others.
func (g *Graph) useRanges() (changed bool) {
	r := g.findRanges()
	for _, l := range g.Locations {
		if r == nil || g.stopped() {
			break
		}
		l.Out = slices.DeleteFunc(l.Out, func(e *Edge) bool {
			if r.assuming(l, e.Guard, nil) == nil {
				changed = true
				return true
			}
			// A condition that is itself simplified must not be the reason for it.
			bounds := r.assuming(l, slices.DeleteFunc(slices.Clone(e.Guard), simplifiable), nil)
			if before := e.Terms(); bounds != nil {
				e.rewrite(bounds.Simplifier())
				changed = changed || !slices.Equal(before, e.Terms())
			}
			return false
		})
	}
	return changed
}

func simplifiable(c *term.Term) bool {
	return term.Contains(func(t *term.Term) bool {
		return t.Op() == term.OpIte || t.Op() == term.OpAnd || t.Op() == term.OpOr || term.Divisor(t) > 1
	}, c)
}

// fewEdges is the size up to which a program without arrays is left to the predicates, whose proof a reader can follow.
const fewEdges = 48

func (g *Graph) wantsRanges() bool {
	root := g.Source.Written()
	varies := func(array *ir.Var) bool { // one that has a single value throughout is only a constant
		return array.Init == nil || array.Init.Op() != term.OpConstArray ||
			slices.ContainsFunc(root.Nodes, func(n *ir.Node) bool { return n.ValueOf(array.Term) != array.Term })
	}
	return g.derived || len(g.Edges()) > fewEdges || slices.ContainsFunc(root.Vars, func(v *ir.Var) bool { return v.Term.Sort().Array && written(v) && varies(v) })
}
