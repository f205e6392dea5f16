// Package probe makes random runs of a graph. They show which variables have few values,
// and find failures that lie too deep, or need too many threads, for the methods that leave nothing out.
package probe

import (
	"context"
	"math/rand/v2"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/run/guess"
	"bboom/cabs/internal/run/vm"
)

// Walker makes random runs. Its seed is fixed, so they are the same every time.
type Walker struct {
	machine *vm.Machine
	random  *rand.Rand
	inputs  guesses
	observe func(variable *term.Term, value uint64)

	runs, turns int // so far
	mostThreads int
	spent       map[int][lengths]int // turns, by the number of threads
	plan
	path    flow.Path
	effects []vm.Write
}

// NewWalker returns a Walker for a graph.
func NewWalker(g *flow.Graph) *Walker {
	w := &Walker{random: rand.New(rand.NewPCG(0, 0)), spent: map[int][lengths]int{}}
	w.machine = vm.New(g, &w.inputs)
	var terms []*term.Term
	for _, step := range w.machine.Steps {
		terms = append(terms, step.Terms()...)
	}
	w.inputs.Guesser = guess.New(w.random, terms)
	return w
}

// The lengths of runs: for each thread in the shortest, and in all in the longest. Each is four times the last.
const (
	shortRun  = 64
	lengths   = 8
	maxLength = 1 << 21
	// Each length gets one share of the time, but the shortest more: most failures are near, and their traces are the easier to read.
	shortShares = 4
)

// Hunt makes runs of at least the given number of steps in all, and returns a failing one or nil.
func (w *Walker) Hunt(ctx context.Context, threads, steps int) flow.Path {
	spent := w.spent[threads]
	length := func(class int) int { return min(shortRun*threads<<(2*class), maxLength) }
	defer func() { w.spent[threads] = spent }()
	for end := w.turns + steps; w.turns < end && ctx.Err() == nil; {
		class := 0
		for c := range spent {
			if spent[c]+length(c)/4 < spent[class]+length(class)/4 {
				class = c
			}
		}
		before := w.turns
		if w.run(ctx, threads, length(class)) {
			return w.calm(ctx, threads)
		}
		w.turns++
		cost := w.turns - before
		if class == 0 {
			cost = 1 + cost/shortShares
		}
		spent[class] += cost
	}
	return nil
}

// calm returns the failure of the last run, or one like it in which threads take turns less often.
// A trace can show many rounds of a loop as one step only where no other thread comes between.
func (w *Walker) calm(ctx context.Context, threads int) flow.Path {
	const fewSwitches, runs, runsPerScale = 12, 24, 6
	best, length := w.machine.Graph.Trim(w.path), len(w.path)
	for i := 0; i < runs && switches(best) > fewSwitches; i++ {
		w.plan = w.newPlan()
		w.how, w.meanBurst = bursts, 1+length/threads>>(i/runsPerScale)
		if w.follow(ctx, 2*length) && switches(w.path) < switches(best) {
			best = w.machine.Graph.Trim(w.path)
		}
	}
	return best
}

func switches(path flow.Path) (count int) {
	for i := 1; i < len(path); i++ {
		if path[i].Thread != path[i-1].Thread {
			count++
		}
	}
	return count
}

// MostThreads returns the most threads that a run has started, main included.
func (w *Walker) MostThreads() int { return w.mostThreads }

// run reports whether it has ended in a failure.
func (w *Walker) run(ctx context.Context, threads, steps int) bool {
	w.machine.Bound = threads
	w.runs++
	w.plan, w.inputs.below = w.newPlan(), 0
	// An input often says how many threads to start, and a run that asks for more than the bound never gets past the joins.
	if w.runs%3 == 0 {
		w.inputs.below = uint64(threads)
	}
	return w.follow(ctx, steps)
}

// follow makes a run by the plan.
func (w *Walker) follow(ctx context.Context, steps int) bool {
	const turnsPerLook = 1 << 10
	m, t := w.machine, 0
	m.Start(m.Bound)
	w.path = w.path[:0]
	for end := w.turns + 2*steps; len(w.path) < steps && w.turns < end && w.idle < 5*m.Threads(); w.turns++ {
		if w.turns%turnsPerLook == 0 && ctx.Err() != nil {
			break
		}
		step := w.pick(t, false)
		if step != nil && !step.Fails() {
			w.take(t, step)
			if failure := w.pick(t, true); failure != nil {
				step = failure
			}
		}
		w.idle++
		switch {
		case step == nil:
		case step.Fails():
			w.path = append(w.path, w.inputs.move(t, step))
			return true
		case step.Child == nil || m.Threads() < m.Bound:
			w.idle = 0
		}
		if !m.At(t).Atomic {
			t = w.next(t)
		}
	}
	return false
}

// pick returns a step that the machine has just found enabled, or nil.
func (w *Walker) pick(t int, onlyFailures bool) *vm.Step {
	const guesses = 4
	steps := w.machine.At(t).Steps
	first := 0
	if len(steps) > 1 && !onlyFailures {
		first = w.random.IntN(len(steps))
	}
	for i := range steps {
		step := steps[(first+i)%len(steps)]
		if onlyFailures && !step.Fails() || w.shuns(step) {
			continue
		}
		for range guesses {
			w.inputs.made = w.inputs.made[:0]
			if w.machine.Enabled(t, step) {
				return step
			}
			if len(w.inputs.made) == 0 {
				break
			}
		}
	}
	return nil
}

func (w *Walker) take(t int, step *vm.Step) {
	w.effects = w.machine.Effects(step, w.effects[:0])
	w.machine.Take(t, step, w.effects)
	w.machine.Commit()
	w.mostThreads = max(w.mostThreads, w.machine.Threads())
	w.path = append(w.path, w.inputs.move(t, step))
	if w.observe != nil {
		for i, a := range step.Assigns {
			w.observe(a.Var, w.effects[i].Value.Bits)
		}
	}
}
