// Package verify is the refinement loop: abstract, check, simulate, refine.
package verify

import (
	"context"
	"fmt"
	"sync"
	"time"

	"bboom/cabs/internal/cegar/abstract"
	"bboom/cabs/internal/cegar/predicate"
	"bboom/cabs/internal/cegar/refine"
	"bboom/cabs/internal/cegar/simulate"
	"bboom/cabs/internal/logic/smt"
	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/run/concrete"
	"bboom/cabs/internal/run/probe"
	"bboom/internal/base/report"
)

// Checker decides Boolean programs, for a bound that counts every thread.
type Checker interface {
	Check(ctx context.Context, write func() (program string, err error), threads report.Threads) (report.Result, error)
}

// Config says what to decide and how. Thread counts in this package leave main out, unless they are called totals.
type Config struct {
	Threads   report.Threads
	Oblivious bool // copy the locals for each thread; Threads must be a number
	abstract.Options
	// RefineOnly turns off the concrete searches that otherwise help out when refinement is slow.
	RefineOnly bool
	// ProofsOnly runs each method but refinement to its end, and heeds no failure. It lets tests see a false proof.
	ProofsOnly bool
	// AnyAnswer takes the first verdict, however it was reached and with however many threads.
	AnyAnswer bool
	// MaxMemory, unless zero, is the bytes at which the context will end.
	MaxMemory uint64
	// Rolled, unless nil, returns a program with the same failures in which no loop is unrolled.
	Rolled func(context.Context) (*ir.Program, error)

	Checker Checker
	Solver  *smt.Solver
	// The callbacks may be nil.
	OnProgress func(Progress)
	OnProgram  func(round int, program string) error
	OnRound    func(Round)
}

// Round is one pass of the loop.
type Round struct {
	Number, Predicates, Lemmas int
	Outcome                    string
}

// Method says in words what reached a verdict.
type Method string

// The methods.
const (
	Abstraction Method = "predicate abstraction"
	Exhaustion  Method = "exhaustive execution"
	RandomRuns  Method = "random execution"
)

// Outcome is a verdict with its evidence.
type Outcome struct {
	Verdict  report.Verdict
	Threads  report.Threads
	Method   Method
	Reason   string
	SafeUpTo report.Threads
	Warnings []string

	Program *abstract.Program // the last one that was checked, if any
	Failure *Failure
	Effort
}

// Failure is a real failure, which the concrete interpreter has replayed.
type Failure struct {
	*concrete.Trace
	Path    flow.Path
	Nodes   []simulate.Step // the schedule that was replayed
	program *ir.Program
}

// Film returns the states between the nodes.
func (f *Failure) Film() *simulate.Film { return simulate.NewFilm(f.program, f.Nodes) }

// bound is the -n that allows the failure: at least 1, even if main fails alone.
func (f *Failure) bound() report.Threads { return report.Threads(max(1, f.Threads)) }

// Effort is the work that a run took.
type Effort struct {
	Rounds, Lemmas                  int
	Abstracting, Checking, Refining time.Duration
}

type verifier struct {
	Config
	Outcome
	graph      *flow.Graph
	original   *flow.Graph // for concrete runs: refinement never changes it
	table      *predicate.Table
	abstractor *abstract.Abstractor
	refiner    *refine.Refiner
	began      time.Time
	confirming bool // a failure has been found, and is not replayed yet
}

// finding is what one search found: for Unsafe a path, for Unknown a reason.
type finding struct {
	verdict report.Verdict
	method  Method
	reason  string
	path    flow.Path
	// safeUpTo is what a lane has proved on its way.
	safeUpTo report.Threads
}

func (f finding) decided() bool { return f.verdict == report.Safe || f.verdict == report.Unsafe }

// Run decides a program. The end of the context gives Unknown, and is no error.
func Run(ctx context.Context, program *ir.Program, config Config) (Outcome, error) {
	v := &verifier{Config: config, began: time.Now()}
	found, err := v.decide(ctx, program)
	stopped := err != nil && ctx.Err() != nil
	switch {
	case stopped:
		return v.progress().Stopped(context.Cause(ctx)), nil
	case err != nil:
		return Outcome{}, err
	case v.Failure != nil:
		return v.progress().failed(), nil
	case found.verdict == report.Safe:
		outcome := v.progress().outcome
		outcome.Verdict, outcome.Method = report.Safe, found.method
		return outcome, nil
	}
	return v.progress().undecided(found.reason), nil
}

func (v *verifier) decide(ctx context.Context, program *ir.Program) (finding, error) {
	if err := v.prepare(ctx, program); err != nil {
		return finding{}, err
	}
	found, err := v.race(ctx, v.Config.Threads)
	if err == nil && found.verdict == report.Unsafe {
		err = v.confirm(ctx, found)
	}
	if err == nil && v.Failure != nil && v.Config.Threads == report.Any && !v.AnyAnswer {
		err = v.reduceThreads(ctx)
	}
	return found, err
}

func (v *verifier) prepare(ctx context.Context, program *ir.Program) error {
	defer measure(&v.Abstracting)()
	if v.Mixing == abstract.Broadcast {
		v.graph = flow.Reduced(program, v.Solver)
	} else {
		v.graph = flow.Literal(program, v.Solver)
	}
	if err := v.Solver.Err(); err != nil {
		return err
	}
	hints := program.Predicates
	if v.Oblivious {
		v.graph, hints = v.graph.Unfold(int(v.total(v.Config.Threads)), hints)
	}
	v.RefineOnly = v.RefineOnly || v.Oblivious || v.Mixing != abstract.Broadcast
	return v.seed(ctx, hints)
}

// seed readies the loop for v.graph.
func (v *verifier) seed(ctx context.Context, hints []*term.Term) error {
	v.table = predicate.NewTable(v.graph)
	for _, hint := range hints {
		v.table.Track(v.table.Lookup(hint))
	}
	v.abstractor = abstract.New(v.table, v.Solver, v.Options)
	v.original = v.graph.Clone()
	v.refiner = refine.New(v.table, v.abstractor, v.Solver, sync.OnceValue(func() map[*term.Term][]uint64 {
		return probe.NewWalker(v.original).Domains(ctx, v.total(v.Config.Threads))
	}))
	v.refiner.MaxThreads = int(v.total(v.Config.Threads))
	v.refiner.Seed()
	return v.Solver.Err()
}

func measure(total *time.Duration) (stop func()) {
	start := time.Now()
	return func() { *total += time.Since(start) }
}

// total counts main too. A main that starts no thread is alone, whatever the bound.
func (v *verifier) total(threads report.Threads) report.Threads {
	switch {
	case !v.graph.Replicated && !v.graph.Spawns():
		return 1
	case threads == report.Any || v.graph.Source.Replicated:
		return threads
	}
	return threads + 1
}

func (v *verifier) besidesMain(total int) report.Threads {
	if v.graph.Source.Replicated {
		return report.Threads(total)
	}
	return report.Threads(total - 1)
}

// confirm has the concrete interpreter replay a path on the program as it was written.
func (v *verifier) confirm(ctx context.Context, found finding) error {
	v.Solver.Within(ctx)
	v.confirming = true
	v.publish()
	nodes, err := simulate.Witness(v.graph.Source, found.path, v.Solver)
	if err != nil {
		return err
	}
	schedule := make([]concrete.Move, len(nodes))
	for i, n := range nodes {
		schedule[i] = concrete.Move{Thread: n.Thread, Node: n.Node, Inputs: n.Inputs}
	}
	trace, err := concrete.Replay(ctx, v.graph.Source, schedule)
	if err != nil {
		return fmt.Errorf("%w: a failure does not replay: %w", report.ErrInternal, err)
	}
	v.Failure, v.Method = &Failure{trace, v.graph.Adopt(found.path), nodes, v.graph.Source}, found.method
	v.publish()
	return nil
}

// FewerThreadsPatience is how long a failure is held back for the sake of one with fewer threads.
const FewerThreadsPatience = time.Second

// reduceThreads goes on below a failure that a concrete run found, until fewer threads are proved safe.
func (v *verifier) reduceThreads(ctx context.Context) error {
	patience, cancel := context.WithTimeout(ctx, FewerThreadsPatience)
	defer cancel()
	for v.Failure.bound() > v.SafeUpTo+1 {
		found, err := v.race(patience, v.Failure.bound()-1)
		if err == nil && found.verdict == report.Unsafe {
			err = v.confirm(patience, found)
		}
		switch {
		case err != nil && patience.Err() == nil:
			return err
		case err != nil || found.verdict == report.Unknown:
			return nil
		}
	}
	return nil
}
