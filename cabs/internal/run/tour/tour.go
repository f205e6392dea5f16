// Package tour makes random runs of a program as it was written, to see which nodes they come to.
// Unlike probe it needs no merged steps, which take long to make and hide the nodes within them.
package tour

import (
	"context"
	"math/rand/v2"
	"slices"

	"bboom/cabs/internal/logic/term"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/run/concrete"
	"bboom/cabs/internal/run/guess"
	"bboom/internal/base/report"
)

// Tourist runs one program. Its seed is fixed, so its runs are the same every time.
type Tourist struct {
	program *ir.Program
	assigns [][]ir.Assign // by node: those that can matter
	slots   map[*term.Term]slot
	initial map[ir.Class][]term.Value
	random  *rand.Rand
	guesser guess.Guesser
}

// slot is a variable's place among those of its class.
type slot struct {
	class ir.Class
	index int
}

// New returns a Tourist. It fails only if the context ends.
func New(ctx context.Context, p *ir.Program) (*Tourist, error) {
	live, err := p.LivenessWithin(ctx)
	if err != nil {
		return nil, err
	}
	t := &Tourist{program: p, slots: map[*term.Term]slot{}, initial: map[ir.Class][]term.Value{}, random: rand.New(rand.NewPCG(0, 0))}
	for _, v := range p.Vars {
		t.slots[v.Term] = slot{v.Class, len(t.initial[v.Class])}
		if v.Class != ir.Input {
			t.initial[v.Class] = append(t.initial[v.Class], term.Eval(v.Init, nil))
		}
	}
	var terms []*term.Term
	for _, n := range p.Nodes {
		t.assigns, terms = append(t.assigns, live.Assigns(n)), append(terms, n.Terms()...)
	}
	t.guesser = guess.New(t.random, terms)
	return t, nil
}

// Plan says which runs to make.
type Plan struct {
	Threads            report.Threads // as -n counts them
	Steps, StepsPerRun int
	// Start, if any, is a schedule that concrete.Replay accepts. Every run begins with it, but for its last move.
	Start []concrete.Move
	// Arrive hears of each node that a thread comes to, and of the -n that this took. It ends the tour by returning false.
	Arrive func(*ir.Node, report.Threads) (more bool)
}

// Summary is how the runs of a tour ended.
type Summary struct {
	CutShort bool     // a longer run might have come further
	Failed   *ir.Node // an assertion that failed, if any
}

// Runs differ in how long a thread goes on, and in how many there are if the program does not start them itself.
var (
	meanBursts = []int{8, 1, 64}
	crowds     = []report.Threads{2, 1, 4, 16, 128}
)

// setupSteps is what starting a run counts as.
const setupSteps = 64

// Tour makes runs until the steps are used up or the context ends.
func (t *Tourist) Tour(ctx context.Context, plan Plan) Summary {
	var summary Summary
	for i, left := 0, plan.Steps; left > 0 && ctx.Err() == nil; i++ {
		r := t.newRun(ctx, plan, crowds[i%len(crowds)])
		r.follow(plan.Start)
		r.wander(meanBursts[i%len(meanBursts)])
		left -= setupSteps + r.steps
		summary.CutShort = summary.CutShort || r.steps >= plan.StepsPerRun
		if r.failed != nil {
			summary.Failed = r.failed
		}
		if r.satisfied {
			break
		}
	}
	return summary
}

// wander lets random threads take turns, until all wait or the run is over.
func (r *run) wander(meanBurst int) {
	const patience = 3 // a thread may wait only because its inputs were guessed badly
	turn := r.random.IntN(len(r.threads))
	for idle := 0; len(r.active) > 0 && idle < patience*len(r.active) && !r.over(); {
		turn %= len(r.active)
		mover, moved := r.active[turn], false
		for burst := 1 + r.random.IntN(2*meanBurst-1); burst > 0 && r.advance(mover); burst-- {
			moved = true
		}
		if mover.ended() {
			r.active = slices.Delete(r.active, turn, turn+1)
		}
		if moved {
			turn, idle = r.random.IntN(max(1, len(r.active))), 0
		} else {
			turn, idle = turn+1, idle+1
		}
	}
}
