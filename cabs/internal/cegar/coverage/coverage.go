// Package coverage finds the assertions of a safe program that hold only because no run comes to them.
//
// A few random runs reach most assertions. For the rest it asks verify about a
// copy of the program in which coming to them is the only failure: a proof shows
// that they are never reached, and a trace is the start of further random runs.
// An unconditional failure is meant to be unreachable, so the test that guards it stands in for it, if there is one.
package coverage

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"bboom/cabs/internal/cegar/abstract"
	"bboom/cabs/internal/cegar/verify"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/run/concrete"
	"bboom/cabs/internal/run/tour"
	"bboom/internal/base/report"
)

// Survey is what is known about the assertions of a program. Its Report may be read while it runs.
type Survey struct {
	program   *ir.Program
	config    verify.Config
	goals     []*goal
	stageTime time.Duration
	tourist   *tour.Tourist
	unsound   bool     // the mode proves nothing, so assertions may fail and need not be looked for
	failed    *ir.Node // an assertion that failed within the bound, against the proof

	mutex sync.Mutex // held by Run to change a goal, and by Report
}

// New returns a Survey of a program that was proved safe with the given configuration.
func New(p *ir.Program, proved verify.Config) *Survey {
	config := verify.Config{Threads: proved.Threads, Checker: proved.Checker, MaxMemory: proved.MaxMemory, AnyAnswer: true}
	config.MaxCubeLength = proved.MaxCubeLength
	if !p.Threaded() {
		config.Threads = report.Any
	}
	return &Survey{program: p, config: config, goals: goalsOf(p, config.Threads), stageTime: stageTime, unsound: proved.Mixing != abstract.Broadcast}
}

// effort is the length of a tour in steps, so that its result does not depend on the machine.
type effort struct{ steps, stepsPerRun int }

var (
	shortRuns  = effort{30_000, 2000}
	longerRuns = effort{600_000, 300_000}
	longestRun = effort{50_000_000, 50_000_000}
)

// stageTime limits each of the longest run, the search, and the question whether the bound is to blame.
// What only --check covers gets a sixth of it.
const stageTime = 2 * time.Second

// Run finds out what it can before the context ends. It fails only if a run contradicts the proof.
func (s *Survey) Run(ctx context.Context) error {
	if s.unsound || len(s.pursued()) == 0 && s.config.Threads == report.Any {
		return nil
	}
	if tourist, err := tour.New(ctx, s.program); err == nil {
		s.tourist = tourist
		s.explore(ctx)
	}
	if s.failed != nil {
		return fmt.Errorf("%w: the assertion at %v was proved, but fails in a random run", report.ErrInternal, s.failed.Place)
	}
	return nil
}

func (s *Survey) explore(ctx context.Context) {
	within := question{s, s.config.Threads}
	cutShort := within.tour(ctx, s.goals, shortRuns, nil)
	if cutShort {
		cutShort = within.tour(ctx, s.pursued(), longerRuns, nil)
	}
	s.tourBeyond(ctx, s.goals, shortRuns)
	s.tourToFailures(ctx)
	search := func(ctx context.Context) { within.search(ctx, s.pursued()) }
	patience := s.stageTime
	if !slices.ContainsFunc(s.pursued(), isAssertion) {
		patience, cutShort = s.stageTime/6, false
	}
	if cutShort { // by a loop that spins, which is soon proved, or by a long one, which only a run gets through
		during(ctx, s.stageTime/6, search)
		during(ctx, s.stageTime, func(ctx context.Context) { within.tour(ctx, s.pursued(), longestRun, nil) })
	}
	during(ctx, patience, search)
	if s.config.Threads != report.Any {
		during(ctx, patience, func(ctx context.Context) {
			s.tourBeyond(ctx, s.pursued(), longerRuns)
			question{s, report.Any}.search(ctx, s.pursued())
		})
	}
}

// tourBeyond tries few threads first, to name a small -n.
func (s *Survey) tourBeyond(ctx context.Context, goals []*goal, e effort) {
	if n := s.config.Threads; n != report.Any {
		for _, threads := range []report.Threads{n + 1, 2 * (n + 1), report.Any} {
			question{s, threads}.tour(ctx, goals, e, nil)
		}
	}
}

// tourToFailures looks for unconditional failures whose tests are reached, and that only the bound keeps a run from.
func (s *Survey) tourToFailures(ctx context.Context) {
	tested := where(s.goals, func(g *goal) bool { return g.guarded && !g.passes && g.reach == reached })
	failures := make([]*goal, len(tested))
	for i, g := range tested {
		failures[i] = g.failure(s.config.Threads)
	}
	s.tourBeyond(ctx, failures, shortRuns)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for i, f := range failures {
		if f.needs > 0 {
			*tested[i] = *f
		}
	}
}

func during(ctx context.Context, limit time.Duration, work func(context.Context)) {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	work(ctx)
}

// pursued returns the unreached goals that the user should hear of. Checks in dead code are
// common, so they count only if the bound hides them, or if the verdict rests on little else.
func (s *Survey) pursued() []*goal {
	if s.unsound {
		return nil
	}
	unreached := where(s.goals, func(g *goal) bool { return g.reach != reached })
	hollow := 2*len(unreached) > len(s.goals) && !slices.ContainsFunc(s.goals, isAssertion)
	return where(unreached, func(g *goal) bool { return !g.check || hollow || g.needs > 0 })
}

func isAssertion(g *goal) bool { return !g.check }

func where(goals []*goal, wanted func(*goal) bool) []*goal {
	return slices.DeleteFunc(slices.Clone(goals), func(g *goal) bool { return !wanted(g) })
}

// question asks which goals a number of threads can reach: the user's bound, or more.
type question struct {
	*Survey
	threads report.Threads
}

func (q question) beyond() bool { return q.threads != q.config.Threads }

func (q question) open(g *goal) bool {
	if q.beyond() {
		return g.reach != reached && g.reach != never && g.needs == 0
	}
	return g.reach == undecided
}

func (q question) noteReached(g *goal, threads report.Threads) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	if q.beyond() && threads > q.config.Threads {
		g.needs = threads
	} else {
		g.reach = reached
	}
}

func (q question) noteNever(g *goal) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	g.reach = neverWith(q.threads)
}

// tour makes random runs until the goals are reached. It reports whether longer ones might reach more.
func (q question) tour(ctx context.Context, goals []*goal, e effort, start []concrete.Move) (cutShort bool) {
	goals = where(goals, q.open)
	left, size := len(goals), len(q.program.Nodes)
	if left == 0 {
		return false
	}
	waiting := make([][]*goal, size)
	for _, g := range goals {
		for _, n := range g.nodes {
			waiting[n.ID] = append(waiting[n.ID], g)
		}
	}
	plan := tour.Plan{Threads: q.threads, Steps: e.steps + 16*size, StepsPerRun: e.stepsPerRun + 4*size, Start: start}
	plan.Arrive = func(n *ir.Node, threads report.Threads) bool {
		for _, g := range waiting[n.ID] {
			if q.open(g) {
				q.noteReached(g, threads)
				left--
			}
		}
		waiting[n.ID] = nil
		return left > 0
	}
	summary := q.tourist.Tour(ctx, plan)
	if summary.Failed != nil && !q.beyond() {
		q.failed = summary.Failed
	}
	return summary.CutShort
}
