package coverability

import (
	"iter"
	"slices"

	"bboom/counter/internal/petri"
)

// turn is the work that a search does before the next has its own.
const turn = 500

// runner is a search that takes turns with others.
type runner struct {
	Search
	run func(petri.Meter) (petri.Verdict, petri.Run)
	// nearest, unless nil, tells how far it still has to go.
	nearest func() float64
	// done is the work of its turns that brought it no nearer, and resume is nil until its first turn.
	done   int
	resume func() (int, *Answer, bool)
}

// dismissal unwinds a search that is no longer wanted, from within its meter.
type dismissal struct{}

// turns yields the work of each turn, and with the last the answer.
func (r *runner) turns(yield func(int, *Answer) bool) {
	defer func() {
		if cause := recover(); cause != nil && cause != (dismissal{}) {
			panic(cause)
		}
	}()
	work := 0
	verdict, run := r.run(func(units int) {
		work += units
		if work < turn {
			return
		}
		if !yield(work, nil) {
			panic(dismissal{})
		}
		work = 0
	})
	yield(work, &Answer{verdict, run, r.Search})
}

func (r *runner) takeTurn() (work int, answer *Answer) {
	var before float64
	if r.nearest != nil {
		before = r.nearest()
	}
	work, answer, _ = r.resume()
	if r.nearest == nil || r.nearest() >= before {
		r.done += work
	}
	return work, answer
}

// firstAnswer gives each turn to the search that has done least. Only one runs at a time, so they may share memory.
func firstAnswer(runners []*runner, patience int, meter petri.Meter) Answer {
	for total := 0; len(runners) > 0 && (patience == 0 || total < patience); {
		r := slices.MinFunc(runners, func(a, b *runner) int { return a.done - b.done })
		if r.resume == nil {
			resume, stop := iter.Pull2(r.turns)
			defer stop()
			r.resume = resume
		}
		work, answer := r.takeTurn()
		total += work
		meter(work)
		switch {
		case answer == nil:
		case answer.Verdict != petri.GaveUp:
			return *answer
		default:
			runners = slices.DeleteFunc(runners, func(other *runner) bool { return other == r })
		}
	}
	return Answer{}
}
