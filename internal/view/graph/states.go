package graph

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"bboom/internal/base/report"
	"bboom/internal/core/grouping"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
	"bboom/internal/view/story"
)

const (
	// MaxStates is more than anyone reads, and Graphviz is slow on more.
	MaxStates = 2000
	// maxThreads keeps the search quick, because it steps concrete states.
	maxThreads = 500
	// patience bounds the search for the steps from one state, whose dead ends MaxStates does not count.
	patience = 3 * time.Second
	// quoteWidth keeps the nodes narrow.
	quoteWidth = 40
)

// States draws the reachable counter states, for every division of n threads. An atomic section is one edge.
func States(t *template.Template, n report.Threads) ([]byte, error) {
	n, err := t.Asked(n)
	if err != nil {
		return nil, err
	}
	threads := report.Threads(0)
	for _, copies := range t.EvenDivision(n) {
		threads += copies
	}
	if threads < 1 || threads > maxThreads {
		return nil, fmt.Errorf("for a drawing, the number of threads must be from 1 to %d, not %s", maxThreads, threads)
	}
	if t.Net != nil {
		return netStates(t, n)
	}
	m, population := machine.Machine{Template: t, Threads: n}, story.Population(t, n, nil)
	e := &explorer{
		search: machine.Enumerator{Machine: m, UpToSymmetry: true}, Teller: story.New(m),
		dot: newDot(t.File + ", " + population), numbers: map[string]int{}, drawn: map[string]bool{},
	}
	e.add("start", startNode)
	for division := range t.Divisions(n) {
		if e.search.Stop.Load() {
			break
		}
		e.search.Division = division
		e.search.Initial(func(s *machine.State) { e.edge("start", s) })
	}
	for number := 0; number < len(e.states) && !e.search.Stop.Load(); number++ {
		timer := time.AfterFunc(patience, func() { e.search.Stop.Store(true) })
		e.expand(number)
		timer.Stop()
	}
	switch {
	case len(e.states) > MaxStates:
		return nil, tooManyStates(population)
	case e.search.Stop.Load():
		return nil, errTooManyChoices
	}
	return e.finish(), nil
}

var errTooManyChoices = errors.New("one step has too many choices for a drawing")

func tooManyStates(population string) error {
	return fmt.Errorf("with %s there are more counter states than the limit of %d for a drawing", population, MaxStates)
}

type explorer struct {
	*story.Teller
	*dot
	search machine.Enumerator
	// states has one concrete state for each counter state.
	states  []*machine.State
	numbers map[string]int
	drawn   map[string]bool
}

func (e *explorer) edge(from string, to *machine.State, attributes ...string) {
	key := grouping.Key(to)
	number, known := e.numbers[key]
	if !known {
		number = len(e.states)
		e.numbers[key], e.states = number, append(e.states, to.Clone())
		e.search.Stop.CompareAndSwap(false, len(e.states) > MaxStates)
	}
	arrow := fmt.Sprintf("%s -> s%d", from, number)
	if whole := fmt.Sprint(arrow, attributes); !e.drawn[whole] {
		e.drawn[whole] = true
		e.add(arrow, attributes...)
	}
}

// expand draws a state and, unless it violates safety, the steps from it.
func (e *explorer) expand(number int) {
	s, name := e.states[number], fmt.Sprintf("s%d", number)
	lines := e.Counters(s, quoteWidth)
	if invariant, failure := e.BrokenInvariant(s); invariant != nil {
		e.add(name, label(append(lines, whatFails(invariant.Pos.Line, failure))...), failingNode)
		return
	}
	steps, failures := e.stepsFrom(s)
	switch {
	case failures != nil:
		e.add(name, label(append(lines, distinct(failures)...)...), failingNode)
		return
	case steps == nil && !e.search.Stop.Load() && e.Deadlock(s) != nil:
		e.add(name, label(append(lines, "deadlock")...), deadlockNode)
	default:
		e.add(name, label(lines...))
	}
	for _, step := range steps {
		caption := e.QuoteStep(step).Cut(quoteWidth).String()
		if e.Roles != nil {
			caption = e.Kind(s, step.Thread()) + ", " + caption
		}
		attributes := []string{label(" " + caption)}
		if e.Broadcasts(step) {
			attributes = append(attributes, broadcastEdge)
		}
		e.edge(name, step.After(), attributes...)
	}
}

// stepsFrom returns the steps that lead to different counter states, for one thread of each counter, and the failures in words.
func (e *explorer) stepsFrom(s *machine.State) (steps []story.Step, failures []string) {
	for _, counter := range grouping.Of(s) {
		reached := map[string]bool{}
		e.search.Steps(s, counter[0], func(found machine.Step) bool {
			if last := found.Moves[len(found.Moves)-1]; found.Fails {
				failures = append(failures, whatFails(e.StmtOf(found.To, last).Pos.Line, e.Failure(found.To, last)))
			} else if key := grouping.Key(found.To); !reached[key] {
				reached[key], steps = true, append(steps, e.Retrace(s, found))
			}
			return len(reached) <= MaxStates
		})
	}
	return steps, failures
}

func whatFails(line int, failure machine.Failure) string {
	if failure.Violation == report.Invariant {
		return fmt.Sprintf("the invariant on line %d is broken", line)
	}
	return strings.TrimSuffix(fmt.Sprintf("line %d fails: %s", line, failure.Fault), ": ")
}
