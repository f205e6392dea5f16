package simulate

import (
	"slices"

	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
)

// Run is a path with what it computes.
type Run struct {
	Path flow.Path
	// States has the state before each move.
	States []State
	// Conditions must all hold for the path to be real.
	Conditions []Condition
}

// Condition is one condition of the guard of a move.
type Condition struct {
	Move         int
	Guard, Value *term.Term
}

// Path runs a path on its graph.
func Path(g *flow.Graph, path flow.Path) *Run {
	shared, locals := values{}, values{}
	for _, v := range g.Vars {
		if v.Shared {
			shared[v.Term] = v.Init
		} else {
			locals[v.Term] = v.Init
		}
	}
	run, state := &Run{Path: path}, newState(shared, locals, firstThreads(g.Replicated, path))
	for i, m := range path {
		run.States = append(run.States, state)
		read := state.reader(m.Thread, i)
		for _, c := range m.Edge.Guard {
			if value := read(c); value != term.True {
				run.Conditions = append(run.Conditions, Condition{i, c, value})
			}
		}
		state = state.assign(m.Thread, m.Edge.Assigns, read)
		if m.Edge.Child != nil {
			state = state.spawn(m.Thread)
		}
	}
	return run
}

func firstThreads(replicated bool, path flow.Path) int {
	if replicated {
		return path.Threads()
	}
	return 1
}

func valuesOf(conditions []Condition) []*term.Term {
	terms := make([]*term.Term, len(conditions))
	for i, c := range conditions {
		terms[i] = c.Value
	}
	return terms
}

// Feasible answers Sat if some inputs make the path real.
func (r *Run) Feasible(solver *smt.Solver) smt.Status {
	solver.Forget()
	return solver.Check(smt.Thorough, valuesOf(r.Conditions)...).Status
}

// Blame returns conditions that make the path spurious, in order. A path often
// has several faults, and the first one found may be the hardest to learn from,
// so these are the union of a few minimal cores.
func (r *Run) Blame(solver *smt.Solver) []Condition {
	const maxFalse, maxCores = 8, 3
	var blamed, rest []Condition
	for _, c := range slices.Backward(r.Conditions) {
		if c.Value != term.False {
			rest = append(rest, c)
		} else if len(blamed) < maxFalse {
			blamed = append(blamed, c)
		}
	}
	for range maxCores {
		effort := smt.Brief
		if len(blamed) == 0 {
			effort = smt.Thorough
		}
		result := solver.Check(effort, valuesOf(rest)...)
		if result.Status != smt.Unsat {
			break
		}
		core := solver.Minimise(nil, result.Core)
		inCore := func(c Condition) bool { return slices.Contains(core, c.Value) }
		for _, c := range rest {
			if inCore(c) {
				blamed = append(blamed, c)
			}
		}
		rest = slices.DeleteFunc(rest, func(c Condition) bool { return c.Value == core[0] })
	}
	slices.SortStableFunc(blamed, func(a, b Condition) int { return a.Move - b.Move })
	return blamed
}
