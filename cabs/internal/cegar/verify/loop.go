package verify

import (
	"context"
	"fmt"

	"bboom/cabs/internal/cegar/abstract"
	"bboom/cabs/internal/cegar/simulate"
	"bboom/cabs/internal/logic/smt"
	"bboom/internal/base/report"
	"bboom/internal/base/text"
)

// Refinement that has gone this far is counting the iterations of a loop, and will not stop.
const (
	maxRounds     = 300
	maxPredicates = 400
)

func unknown(format string, args ...any) finding {
	return finding{verdict: report.Unknown, reason: fmt.Sprintf(format, args...)}
}

// loop refines until it has a verdict or is stuck. It calls answered whenever the checker has.
func (v *verifier) loop(ctx context.Context, threads report.Threads, answered func()) (finding, error) {
	v.Solver.Within(ctx)
	for v.Rounds < maxRounds && len(v.table.Tracked) <= maxPredicates {
		v.publish()
		result, err := v.check(ctx, threads)
		if err != nil {
			return finding{}, err
		}
		answered()
		switch result.Verdict {
		case report.Safe:
			v.SafeUpTo = max(v.SafeUpTo, threads)
			v.tell("no assertion fails")
			return finding{verdict: report.Safe, method: Abstraction}, nil
		case report.Unknown:
			v.SafeUpTo = max(v.SafeUpTo, v.besidesMain(int(result.SafeUpTo)))
			v.tell("the model checker has no verdict")
			return unknown("the model checker gave up in round %d (it counts main as a thread): %s", v.Rounds, result.Reason), nil
		}
		if threads == report.Any { // then no fewer threads can fail, even in the abstraction
			v.SafeUpTo = max(v.SafeUpTo, v.besidesMain(int(result.Threads))-1)
		}
		v.publish()
		if found, err := v.examine(result); err != nil || found != nil {
			return *found, err
		}
	}
	return unknown("refinement did not converge in %d rounds; the last predicate of %d was %s",
		v.Rounds, len(v.table.Tracked), v.lastPredicate()), nil
}

func (v *verifier) lastPredicate() string {
	if len(v.table.Tracked) == 0 {
		return "none"
	}
	return v.graph.Source.Format(v.table.Tracked[len(v.table.Tracked)-1].Term)
}

func (v *verifier) check(ctx context.Context, threads report.Threads) (report.Result, error) {
	stop := func() {}
	defer func() { stop() }()
	return v.Checker.Check(ctx, func() (string, error) {
		program, err := v.nextProgram()
		stop = measure(&v.Checking)
		return program, err
	}, v.total(threads))
}

// nextProgram begins a round, and returns its Boolean program.
func (v *verifier) nextProgram() (string, error) {
	stop := measure(&v.Abstracting)
	program := v.abstractor.Abstract()
	stop()
	if err := v.Solver.Err(); err != nil {
		return "", err
	}
	v.Rounds++
	v.Program, v.Lemmas = program, v.abstractor.Lemmas()
	if v.OnProgram != nil {
		if err := v.OnProgram(v.Rounds, program.Text); err != nil {
			return "", err
		}
	}
	v.publish()
	return program.Text, nil
}

// examine simulates an abstract failure, and refines it away if it is spurious. It returns nil if the loop can go on.
func (v *verifier) examine(result report.Result) (*finding, error) {
	defer measure(&v.Refining)()
	trace, err := v.Program.Read(v.graph, result)
	if err != nil {
		return &finding{}, err
	}
	run := simulate.Path(v.graph, trace.Path)
	found := unknown("the solver cannot tell whether the trace of round %d is real", v.Rounds)
	switch run.Feasible(v.Solver) {
	case smt.Sat:
		v.tell("a real failure " + v.describe(trace))
		found = finding{verdict: report.Unsafe, method: Abstraction, path: trace.Path}
	case smt.Unsat:
		v.tell("a spurious failure " + v.describe(trace))
		progress, stuck := v.refiner.Refine(trace, run)
		if progress {
			return nil, nil
		}
		found = unknown("refinement is stuck in round %d: no predicate that it can find rules out a spurious path through %v (%s)",
			v.Rounds, stuck.Place, stuck.Place.Text())
	}
	return &found, v.Solver.Err()
}

func (v *verifier) describe(trace *abstract.Trace) string {
	threads := "main alone"
	if n := v.besidesMain(trace.Path.Threads()); n > 0 {
		threads = text.Count(n, "thread")
	}
	return fmt.Sprintf("at line %d, with %s", trace.Path[len(trace.Path)-1].Edge.Place.Line, threads)
}

func (v *verifier) tell(outcome string) {
	if v.OnRound != nil {
		v.OnRound(Round{v.Rounds, len(v.Program.Predicates), v.Lemmas, outcome})
	}
}
