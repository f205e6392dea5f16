package oracle

import (
	"errors"
	"slices"

	"bboom/internal/base/report"
)

// ErrTooLarge is the answer for a program with more states than brute force should try.
var ErrTooLarge = errors.New("too large")

// Violations is a set, in alphabetical order.
type Violations []report.Violation

func (set *Violations) add(violations ...report.Violation) {
	for _, v := range violations {
		if i, found := slices.BinarySearch(*set, v); !found {
			*set = slices.Insert(*set, i, v)
		}
	}
}

// Answer is all that can go wrong with some number of threads.
// A step that fails is not taken, so it does not depend on what is checked.
type Answer struct {
	Violations Violations
	// States counts those outside atomic sections, in all divisions and without symmetry.
	States int
	// ProgressFails is whether evaluating a claim of progress fails somewhere. Then the language does not say who starves.
	ProgressFails bool
}

var checkFor = map[report.Violation]report.Checks{
	report.Assertion: report.CheckSafety, report.Range: report.CheckSafety, report.Invariant: report.CheckSafety,
	report.Deadlock: report.CheckDeadlock, report.Starvation: report.CheckProgress,
}

// Reportable returns the violations of which a checker must report one: those of the first of the checks that has any.
func (a Answer) Reportable(checks report.Checks) (reportable Violations) {
	for _, check := range []report.Checks{report.CheckSafety, report.CheckDeadlock, report.CheckProgress} {
		for _, v := range a.Violations {
			if checks.OrAll().Has(check) && checkFor[v] == check {
				reportable.add(v)
			}
		}
		if len(reportable) > 0 {
			break
		}
	}
	return reportable
}

// LeastThreads is the smallest n that Check takes.
func (p *Program) LeastThreads() report.Threads { return report.Threads(max(1, p.openProcesses())) }

// Check explores every state with n threads, as -n counts them. Its only error is ErrTooLarge.
func (p *Program) Check(n report.Threads) (answer Answer, err error) {
	graphs, err := p.explore(n)
	return judge(graphs), err
}

func judge(graphs []*graph) (answer Answer) {
	for _, g := range graphs {
		answer.States += len(g.nodes)
		answer.Violations.add(g.violations...)
		answer.ProgressFails = answer.ProgressFails || g.progressFails
	}
	return answer
}

// explore returns a graph for each division of n.
func (p *Program) explore(n report.Threads) (graphs []*graph, err error) {
	w := newWorld(p)
	w.bound = int(n)
	if p.processes[0].body.has(spawnStmt) {
		n = 1
	}
	for _, cast := range w.casts(p.processes, int(n)) {
		g, err := w.graphOf(cast)
		if err != nil {
			return nil, err
		}
		graphs = append(graphs, g)
	}
	return graphs, nil
}

// casts lists each way to man some processes, with spare threads for those that take any number.
func (w *world) casts(processes []*process, spare int) (casts [][]*role) {
	if len(processes) == 0 {
		if spare == 0 || w.Fixed() {
			return [][]*role{nil}
		}
		return nil
	}
	extend := func(roles []*role, left int) {
		for _, rest := range w.casts(processes[1:], left) {
			casts = append(casts, slices.Concat(roles, rest))
		}
	}
	switch p := processes[0]; p.multiplicity {
	case single:
		extend([]*role{w.role(p, nil)}, spare)
	case numbered:
		var roles []*role
		for self := range w.constant(p.copies, nil) {
			roles = append(roles, w.role(p, &scope{name: "self", meaning: number(self)}))
		}
		extend(roles, spare)
	case anyNumber:
		for copies := 1; copies <= spare; copies++ {
			extend(slices.Repeat([]*role{w.role(p, nil)}, copies), spare-copies)
		}
	}
	return casts
}
