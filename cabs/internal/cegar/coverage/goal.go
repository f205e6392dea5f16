package coverage

import (
	"cmp"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
	"bboom/internal/base/report"
)

// goal is one assertion of the source, or the checks of one statement, over all its inlined copies.
type goal struct {
	site
	nodes   []*ir.Node // it is reached when a thread comes to any of these
	guarded bool       // some are the tests before an unconditional failure
	// failures has the copies that fail unconditionally, and passes is whether there is another.
	failures []*ir.Node
	passes   bool

	reach reach
	needs report.Threads // if not zero, a larger -n with which it is reached
}

type site struct {
	place ir.Place
	check bool // --check added it, or looks at its accesses or its wait
}

// reach is what is known about a goal.
type reach uint8

const (
	undecided reach = iota
	reached
	neverWithinBound
	never
)

// goalsOf returns the goals of a program that is safe within a bound, in the order of the source.
func goalsOf(p *ir.Program, bound report.Threads) []*goal {
	var goals []*goal
	bySite, guards := map[site]*goal{}, newGuards(p)
	for _, n := range p.Nodes {
		if len(n.Accesses) == 0 && !n.MayWait() && (n.Kind != ir.Assert || n.Purpose == ir.Guards) {
			continue
		}
		at := site{n.Place, n.Kind != ir.Assert || n.Purpose == ir.Checks}
		if bySite[at] == nil {
			bySite[at] = &goal{site: at}
			goals = append(goals, bySite[at])
		}
		g := bySite[at]
		if failsAlways(n) {
			g.failures = append(g.failures, n)
			guards.aim(g, n)
		} else {
			g.nodes, g.passes = append(g.nodes, n), true
		}
	}
	for _, g := range goals {
		if len(g.nodes) == 0 {
			*g = *g.failure(bound)
		}
	}
	slices.SortStableFunc(goals, func(a, b *goal) int {
		return cmp.Or(cmp.Compare(a.place.File, b.place.File), cmp.Compare(a.place.Line, b.place.Line), cmp.Compare(a.place.Col, b.place.Col))
	})
	return goals
}

// failure returns the goal of coming to the failure itself, which the proof has ruled out within the bound.
func (g *goal) failure(bound report.Threads) *goal {
	return &goal{site: g.site, nodes: g.failures, reach: neverWith(bound)}
}

func neverWith(threads report.Threads) reach {
	if threads == report.Any {
		return never
	}
	return neverWithinBound
}

func failsAlways(n *ir.Node) bool { return n.Kind == ir.Assert && n.Cond == term.False }

// guards finds the tests that decide whether a thread comes to an unconditional failure.
type guards struct {
	before [][]*ir.Node
	// escapes counts, by node, the successors from which a thread can avoid failing. A node with none is doomed.
	escapes []int
	// tests has the branches of each statement. In a && b, the test is reached even if b never is.
	tests map[ir.Place][]*ir.Node
	seen  map[visit]bool
	aimed map[aim]bool
}

type visit struct {
	goal *goal
	node *ir.Node
}

type aim struct {
	goal *goal
	test ir.Place
}

func newGuards(p *ir.Program) *guards {
	g := &guards{
		before: p.Predecessors(), escapes: make([]int, len(p.Nodes)),
		tests: map[ir.Place][]*ir.Node{}, seen: map[visit]bool{}, aimed: map[aim]bool{},
	}
	var doomed []*ir.Node
	for _, n := range p.Nodes {
		if failsAlways(n) {
			doomed = append(doomed, n)
			continue
		}
		g.escapes[n.ID] = max(1, len(n.Next))
		if len(n.Next) > 1 {
			g.tests[n.Place] = append(g.tests[n.Place], n)
		}
	}
	for ; len(doomed) > 0; doomed = doomed[1:] {
		for _, n := range g.before[doomed[0].ID] {
			if n.Child == doomed[0] || g.escapes[n.ID] == 0 {
				continue
			}
			g.escapes[n.ID]--
			if g.escapes[n.ID] == 0 {
				doomed = append(doomed, n)
			}
		}
	}
	return g
}

// aim adds to a goal the last tests at which a thread could avoid a failure.
func (g *guards) aim(at *goal, failure *ir.Node) {
	for work := []*ir.Node{failure}; len(work) > 0; work = work[1:] {
		n := work[0]
		for _, earlier := range g.before[n.ID] {
			switch {
			case earlier.Child == n: // the parent's tests are not this thread's
			case g.escapes[earlier.ID] > 0 && !g.aimed[aim{at, earlier.Place}]:
				g.aimed[aim{at, earlier.Place}] = true
				at.nodes, at.guarded = append(at.nodes, g.tests[earlier.Place]...), true
			case g.escapes[earlier.ID] == 0 && !g.seen[visit{at, earlier}]:
				g.seen[visit{at, earlier}] = true
				work = append(work, earlier)
			}
		}
	}
}
