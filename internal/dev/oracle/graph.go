package oracle

import (
	"strings"

	"bboom/internal/base/report"
)

// maxStates bounds one graph, so that a check takes a fraction of a second.
const maxStates = 4000

// graph has the reachable states of one division, and what goes wrong in them.
type graph struct {
	*world
	nodes         []*node
	violations    Violations
	progressFails bool
}

type node struct {
	*state
	edges    []edge
	deadlock bool
}

type edge struct {
	runner threadID
	to     *node
}

func (w *world) graphOf(cast []*role) (*graph, error) {
	g := &graph{world: w}
	known := map[stateKey]*node{}
	nodeOf := func(s *state) *node {
		key := s.key()
		if known[key] == nil {
			known[key] = &node{state: s}
			g.nodes = append(g.nodes, known[key])
		}
		return known[key]
	}
	w.initialStates(cast, func(s *state) bool {
		nodeOf(s)
		return len(g.nodes) <= maxStates
	})
	for i := 0; i < len(g.nodes); i++ {
		if len(g.nodes) > maxStates {
			return nil, ErrTooLarge
		}
		g.expand(g.nodes[i], nodeOf)
	}
	for _, p := range w.properties {
		if p.goal == nil {
			g.checkInvariant(p.condition)
		} else {
			g.checkProgress(p)
		}
	}
	return g, nil
}

// expand finds a node's edges, the steps that fail in it, and whether it is a deadlock.
func (g *graph) expand(n *node, nodeOf func(*state) *node) {
	allWait, allRest := true, true
	for id, t := range n.threads {
		if !t.live() {
			continue
		}
		found := g.waysOf(threadID(id), n.state)
		g.violations.add(found.failures...)
		for _, next := range found.steps {
			n.edges = append(n.edges, edge{threadID(id), nodeOf(next)})
		}
		allWait = allWait && found.waits()
		allRest = allRest && t.place.atLabel(func(label string) bool { return strings.HasPrefix(label, "end") })
	}
	n.deadlock = allWait && !allRest
	if n.deadlock {
		g.violations.add(report.Deadlock)
	}
}

// test evaluates a part of a property for a thread, which is nobody for an invariant.
func (g *graph) test(e *expr, n *node, chosen threadID) (holds, fails bool) {
	v := view{attempt: &attempt{world: g.world}, now: n.state, active: chosen, subject: chosen, inProperty: true}
	holds = v.holds(e)
	if v.failure != "" {
		g.violations.add(v.failure)
	}
	return holds, v.failure != ""
}

func (g *graph) checkInvariant(condition *expr) {
	for _, n := range g.nodes {
		if holds, fails := g.test(condition, n, nobody); !holds && !fails {
			g.violations.add(report.Invariant)
		}
	}
}
