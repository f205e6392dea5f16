package oracle

import (
	"slices"

	"bboom/internal/base/report"
)

type nodeSet map[*node]bool

// plainLocals lists those that a thread must have for a claim of progress to apply to it.
func (w *world) plainLocals(p *property) []string {
	return slices.Concat(w.localsIn(p.condition, nil, nameOp), w.localsIn(p.goal, nil, nameOp))
}

func (g *graph) checkProgress(p *property) {
	needed, threads := g.plainLocals(p), 0
	for _, n := range g.nodes {
		threads = max(threads, len(n.threads))
	}
	for chosen := range threadID(threads) {
		var wanting []*node
		unserved := nodeSet{}
		for _, n := range g.nodes {
			if int(chosen) >= len(n.threads) || !n.threads[chosen].hasAll(needed) {
				continue
			}
			wants, conditionFails := g.test(p.condition, n, chosen)
			served, goalFails := g.test(p.goal, n, chosen)
			g.progressFails = g.progressFails || conditionFails || goalFails
			unserved[n] = !served
			if wants {
				wanting = append(wanting, n)
			}
		}
		if slices.ContainsFunc(components(wanting, unserved), canStayFairly) {
			g.violations.add(report.Starvation)
		}
	}
}

// canStayFairly reports whether a weakly fair run can stay in a component for ever: each thread
// takes a step within it, or has none in one of its states. That covers a state in which nobody has a step.
func canStayFairly(component []*node) bool {
	inside := nodeSet{}
	for _, n := range component {
		inside[n] = true
	}
	for runner := range threadID(len(component[0].threads)) {
		excuses := func(n *node) bool {
			hasStep := slices.ContainsFunc(n.edges, func(e edge) bool { return e.runner == runner })
			return !hasStep || slices.ContainsFunc(n.edges, func(e edge) bool { return e.runner == runner && inside[e.to] })
		}
		if !slices.ContainsFunc(component, excuses) {
			return false
		}
	}
	return true
}

// components returns the strongly connected components of what the roots reach within a set, by Kosaraju's two searches.
func components(roots []*node, within nodeSet) (all [][]*node) {
	var finished []*node
	predecessors, unplaced := map[*node][]*node{}, nodeSet{}
	var forwards func(*node)
	forwards = func(n *node) {
		if !within[n] || unplaced[n] {
			return
		}
		unplaced[n] = true
		for _, e := range n.edges {
			predecessors[e.to] = append(predecessors[e.to], n)
			forwards(e.to)
		}
		finished = append(finished, n)
	}
	for _, root := range roots {
		forwards(root)
	}
	for _, first := range slices.Backward(finished) {
		var component []*node
		for queue := []*node{first}; len(queue) > 0; queue = queue[1:] {
			if n := queue[0]; unplaced[n] {
				unplaced[n] = false
				component, queue = append(component, n), append(queue, predecessors[n]...)
			}
		}
		if len(component) > 0 {
			all = append(all, component)
		}
	}
	return all
}
