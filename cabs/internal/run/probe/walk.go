package probe

import (
	"context"
	"maps"
	"math/rand/v2"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/run/guess"
	"bboom/internal/base/report"
)

// Walker makes random runs. Its seed is fixed, so they are the same every time.
type Walker struct {
	*machine
	random      *rand.Rand
	guesser     guess.Guesser
	observe     func(variable *term.Term, value uint64)
	guessed     inputs
	runs, turns int // so far
}

// NewWalker returns a Walker for a graph.
func NewWalker(g *flow.Graph) *Walker {
	var terms []*term.Term
	for _, e := range g.Edges() {
		terms = append(terms, e.Terms()...)
	}
	random := rand.New(rand.NewPCG(0, 0))
	return &Walker{machine: newMachine(g, 1), random: random, guesser: guess.New(random, terms)}
}

// Domains returns the values that short runs give to the variables that take few. They are a guess, not a bound.
func (w *Walker) Domains(ctx context.Context, bound report.Threads) map[*term.Term][]uint64 {
	const runs, threads, steps, maxValues = 9, 10, 600, 72
	seen := map[*term.Term]map[uint64]bool{}
	w.observe = func(v *term.Term, value uint64) {
		if seen[v] == nil {
			seen[v] = map[uint64]bool{}
		}
		if len(seen[v]) <= maxValues {
			seen[v][value] = true
		}
	}
	for _, v := range w.graph.Vars {
		if v.Init.IsConst() && w.graph.Entry.Live(v) {
			w.observe(v.Term, v.Init.Uint())
		}
	}
	for i := 0; i < runs && ctx.Err() == nil; i++ {
		w.run(ctx, atMost(bound, threads), steps)
	}
	// A counter with a far bound, or none, goes on growing in longer runs with more threads.
	sizes := map[*term.Term]int{}
	for v, values := range seen {
		sizes[v] = len(values)
	}
	for range schedules {
		w.run(ctx, atMost(bound, 3*threads), 3*steps)
	}
	w.observe = nil
	domains := map[*term.Term][]uint64{}
	for v, values := range seen {
		if len(values) <= min(maxValues, sizes[v]+sizes[v]/2) && !v.Sort().Array && !w.takesInput(v) {
			domains[v] = slices.Sorted(maps.Keys(values))
		}
	}
	return domains
}

func atMost(bound report.Threads, threads int) int {
	if bound == report.Any {
		return threads
	}
	return min(int(bound), threads)
}

// takesInput is for a variable that the runs gave few values only because they guess few.
func (w *Walker) takesInput(v *term.Term) bool {
	for e, inputs := range w.inputs {
		for _, a := range e.Assigns {
			if a.Var == v && slices.Contains(inputs, a.Value) && !slices.Contains(term.Vars(e.Guard...), a.Value) {
				return true
			}
		}
	}
	return false
}

// Hunt makes runs of about the given number of steps in all, and returns a failing one or nil.
func (w *Walker) Hunt(ctx context.Context, threads, steps int) flow.Path {
	const shortRun, runsPerLength = 64, 6
	for length := shortRun; steps > 0 && ctx.Err() == nil; length = min(2*length, steps+1) {
		// Short runs are tried more often, since their traces are the easier to read.
		for range max(runsPerLength, steps/4/length) {
			before := w.turns
			path, failed := w.run(ctx, threads, min(length*threads, steps))
			if failed {
				return path
			}
			steps -= w.turns - before
			if steps <= 0 || ctx.Err() != nil {
				return nil
			}
		}
	}
	return nil
}

// schedule is a way to pick the next thread.
type schedule int

const (
	uniform  schedule = iota
	bursts            // a thread runs on for a while
	lockstep          // every thread starts, and then all take turns, so that many stand at one place
	schedules
)

func (w *Walker) run(ctx context.Context, threads, steps int) (path flow.Path, failed bool) {
	w.bound = threads
	w.runs++
	s, how, t := w.start(), schedule(w.runs)%schedules, 0
	for idle, end := 0, w.turns+2*steps; len(path) < steps && w.turns < end && idle < 4*len(s.threads) && ctx.Err() == nil; w.turns++ {
		move, given := w.pick(&s, t, false)
		if move.Edge != nil && !move.Edge.Fails() {
			s, path = w.after(&s, move, given), append(path, move)
			w.record(&s, move)
			if failure, _ := w.pick(&s, t, true); failure.Edge != nil {
				move = failure
			}
		}
		idle++
		switch {
		case move.Edge == nil:
		case move.Edge.Fails():
			return append(path, move), true
		case move.Edge.Child == nil || len(s.threads) < threads:
			idle = 0
		}
		if !s.threads[t].at.Atomic {
			t = w.next(&s, t, how, idle)
			for skipped := 0; len(s.threads[t].at.Out) == 0 && skipped < len(s.threads); skipped++ {
				t = (t + 1) % len(s.threads)
			}
		}
	}
	return path, false
}

func (w *Walker) next(s *state, last int, how schedule, idle int) int {
	const meanBurst = 12
	switch {
	case how == lockstep && idle == 0 && last == 0 && len(s.threads) < w.bound && w.random.IntN(4*w.bound) > 0:
		return 0
	case how == lockstep || idle > 0:
		return (last + 1) % len(s.threads)
	case how == bursts && w.random.IntN(meanBurst) > 0:
		return last
	}
	return w.random.IntN(len(s.threads))
}

// pick returns an enabled move of a thread, or one without an edge.
func (w *Walker) pick(s *state, t int, onlyFailures bool) (flow.Move, inputs) {
	const guesses = 4
	out := s.threads[t].at.Out
	first := w.random.IntN(max(1, len(out)))
	for i := range out {
		move := flow.Move{Thread: t, Edge: out[(first+i)%len(out)]}
		if onlyFailures && !move.Edge.Fails() {
			continue
		}
		for range guesses {
			given := w.guess(move.Edge)
			if w.enabled(s, move, given) {
				return move, given
			}
			if len(given) == 0 {
				break
			}
		}
	}
	return flow.Move{}, nil
}

// guess returns inputs that are valid until the next guess.
func (w *Walker) guess(e *flow.Edge) inputs {
	w.guessed = w.guessed[:0]
	for _, input := range w.inputs[e] {
		w.guessed = append(w.guessed, w.guesser.Value(input))
	}
	return w.guessed
}

func (w *Walker) record(s *state, move flow.Move) {
	if w.observe == nil {
		return
	}
	read := w.reader(s, move, nil)
	for _, a := range move.Edge.Assigns {
		w.observe(a.Var, read(a.Var).Bits)
	}
}
