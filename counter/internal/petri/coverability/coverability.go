// Package coverability decides whether a net's goal can get a token.
//
// It reduces the net, and lets the searches of packages forward and backward take turns, for equal amounts of work.
// Either can answer alone. They also meet: once a marking found forward covers a need found backward, there is a run.
package coverability

import (
	"iter"

	"bboom/counter/internal/petri"
	"bboom/counter/internal/petri/backward"
	"bboom/counter/internal/petri/forward"
	"bboom/counter/internal/petri/reduce"
)

// Options says how to search. The zero value uses everything, for as long as it takes.
type Options struct {
	NoReduce, NoForward, NoBackward bool
	// Patience, unless zero, is the work after which the searches give up.
	Patience int
}

// Answer is a verdict, with a run if that is petri.Reachable.
type Answer struct {
	Verdict petri.Verdict
	Run     petri.Run
	// Method names the search that found it.
	Method string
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
	ahead := forward.New(n)
	var searches []iter.Seq2[int, *Answer]
	if !options.NoForward {
		searches = append(searches, inTurns("forward search", ahead.Run))
	}
	if !options.NoBackward {
		searches = append(searches, inTurns("backward search", func(meter petri.Meter) (petri.Verdict, petri.Run) {
			return backward.Search(n, func(b petri.Bag) (petri.Run, bool) { return ahead.RunTo(b, meter) }, meter)
		}))
	}
	return firstAnswer(searches, options.Patience, meter)
}
