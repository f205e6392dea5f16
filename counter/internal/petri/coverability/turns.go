package coverability

import (
	"iter"
	"slices"

	"bboom/counter/internal/petri"
)

// turn is the work that a search does before the next has its own.
const turn = 500

// dismissal unwinds a search that is no longer wanted, from within its meter.
type dismissal struct{}

// inTurns makes a search yield its work after each turn, and at last its answer.
func inTurns(method string, search func(petri.Meter) (petri.Verdict, petri.Run)) iter.Seq2[int, *Answer] {
	return func(yield func(int, *Answer) bool) {
		defer func() {
			if cause := recover(); cause != nil && cause != (dismissal{}) {
				panic(cause)
			}
		}()
		work := 0
		verdict, run := search(func(units int) {
			work += units
			if work < turn {
				return
			}
			if !yield(work, nil) {
				panic(dismissal{})
			}
			work = 0
		})
		yield(work, &Answer{verdict, run, method})
	}
}

// firstAnswer gives each turn to the search that has done least. Only one runs at a time, so they may share memory.
func firstAnswer(searches []iter.Seq2[int, *Answer], patience int, meter petri.Meter) Answer {
	type runner struct {
		resume func() (int, *Answer, bool)
		done   int
	}
	var runners []*runner
	for _, search := range searches {
		resume, stop := iter.Pull2(search)
		defer stop()
		runners = append(runners, &runner{resume: resume})
	}
	for total := 0; len(runners) > 0 && (patience == 0 || total < patience); {
		r := slices.MinFunc(runners, func(a, b *runner) int { return a.done - b.done })
		work, answer, _ := r.resume()
		r.done, total = r.done+work, total+work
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
