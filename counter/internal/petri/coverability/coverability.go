// Package coverability decides whether a net's goal can get a token.
//
// It reduces the net, and lets the searches of packages forward and backward take turns, for equal amounts of work,
// except that one which is getting nearer to a run goes on. Each can answer alone. They also meet: once a marking
// found forward covers a need found backward, there is a run.
package coverability

import (
	"slices"

	"bboom/counter/internal/petri"
	"bboom/counter/internal/petri/backward"
	"bboom/counter/internal/petri/forward"
	"bboom/counter/internal/petri/reduce"
)

// Search is one way to decide a net.
type Search uint8

// The searches.
const (
	Forward Search = iota
	Backward
	Guessing
)

func (s Search) String() string {
	return [...]string{"forward search", "backward search", "widened backward search"}[s]
}

// guessingDelay is the work that the other searches do first. They decide most nets with less.
const guessingDelay = 20_000

// Options says how to search. The zero value uses everything, for as long as it takes.
type Options struct {
	NoReduce bool
	// Only, unless nil, has the searches to use.
	Only []Search
	// Patience, unless zero, is the work after which the searches give up.
	Patience int
}

// Answer is a verdict, with a run if that is petri.Reachable.
type Answer struct {
	Verdict petri.Verdict
	Run     petri.Run
	// By is the search that found it.
	By Search
}

// Decide answers for a net.
func Decide(n *petri.Net, options Options, meter petri.Meter) Answer {
	if options.NoReduce {
		return search(n, options, meter)
	}
	reduction := reduce.Of(n, meter)
	answer := search(reduction.Net, options, meter)
	if answer.Verdict == petri.Reachable {
		run, lifted := reduction.Lift(answer.Run)
		if !lifted {
			return Answer{}
		}
		answer.Run = run
	}
	return answer
}

func search(n *petri.Net, options Options, meter petri.Meter) Answer {
	meter(len(n.Rules) / 8)
	ahead := forward.New(n)
	plain := &runner{Search: Backward}
	plain.run = func(meter petri.Meter) (petri.Verdict, petri.Run) {
		searcher := backward.New(n, ahead, meter)
		plain.nearest = searcher.Nearest
		return searcher.Search()
	}
	runners := []*runner{
		{Search: Forward, run: ahead.Run},
		plain,
		{Search: Guessing, run: func(meter petri.Meter) (petri.Verdict, petri.Run) { return backward.New(n, ahead, meter).Guess() }, done: guessingDelay},
	}
	runners = slices.DeleteFunc(runners, func(r *runner) bool { return options.Only != nil && !slices.Contains(options.Only, r.Search) })
	return firstAnswer(runners, options.Patience, meter)
}
