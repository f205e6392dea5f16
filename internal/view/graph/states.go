package graph

import (
	"fmt"
	"slices"
	"strings"

	"bboom/internal/base/text"
	"bboom/internal/core/grouping"
	"bboom/internal/core/machine"
)

const (
	// MaxStates is more than anyone reads, and Graphviz is slow on more.
	MaxStates = 2000
	// maxThreads keeps the search quick, because it steps concrete states.
	maxThreads = 500
	// maxDeadEnds bounds the states that are found but not drawn.
	maxDeadEnds = 50 * MaxStates
)

// States draws the reachable counter states. An edge is labelled with the line that a thread executes.
// A thread does not enter an atomic section in which it would be stuck.
func States(m machine.Machine) ([]byte, error) {
	if m.Threads < 1 || m.Threads > maxThreads {
		return nil, fmt.Errorf("for a drawing, the number of threads must be from 1 to %d, not %s", maxThreads, m.Threads)
	}
	e := &explorer{
		Enumerator: machine.Enumerator{Machine: m, UpToSymmetry: true},
		dot:        newDot(fmt.Sprintf("%s, %s", m.File, text.Count(m.Threads, "thread"))),
		numbers:    map[string]int{}, drawn: map[string]bool{}, deadEnds: map[string]bool{},
	}
	e.Initial(func(s *machine.State) { e.edge("start", s) })
	for number := 0; number < len(e.states) && !e.Stop.Load(); number++ {
		e.expand(number)
	}
	if e.Stop.Load() {
		return nil, fmt.Errorf("with %s there are more counter states than the limit of %d for a drawing", text.Count(m.Threads, "thread"), MaxStates)
	}
	return e.finish(), nil
}

type explorer struct {
	machine.Enumerator
	*dot
	// states has one concrete state for each counter state.
	states   []*machine.State
	numbers  map[string]int
	drawn    map[string]bool
	deadEnds map[string]bool
}

func (e *explorer) key(s *machine.State) string {
	key := strings.Join(grouping.Lines(e.Template, s), "\n")
	for _, counter := range grouping.Of(s) { // the copies of an inlined statement have the same line
		key += fmt.Sprint(" ", s.Threads[counter[0]].PC)
	}
	return key
}

func (e *explorer) edge(from string, to *machine.State, attributes ...string) {
	key := e.key(to)
	number, known := e.numbers[key]
	if !known && (e.deadEnds[key] || e.Stuck(to)) {
		e.deadEnds[key] = true
		e.Stop.Store(e.Stop.Load() || len(e.deadEnds) > maxDeadEnds)
		return
	}
	if !known {
		number = len(e.states)
		e.numbers[key], e.states = number, append(e.states, to.Clone())
		e.Stop.Store(e.Stop.Load() || len(e.states) > MaxStates)
	}
	arrow := fmt.Sprintf("%s -> s%d", from, number)
	if whole := fmt.Sprint(arrow, attributes); !e.drawn[whole] {
		e.drawn[whole] = true
		e.add(arrow, attributes...)
	}
}

func (e *explorer) expand(number int) {
	s, name := e.states[number], fmt.Sprintf("s%d", number)
	var failures []string
	for _, counter := range grouping.Of(s) {
		if e.Fails(s, counter[0]) {
			failures = append(failures, fmt.Sprintf("line %d fails", e.Stmt(s, counter[0]).Pos.Line))
		}
	}
	if len(failures) > 0 {
		e.add(name, label(append(grouping.Lines(e.Template, s), slices.Compact(failures)...)...), failingNode)
		return
	}
	e.add(name, label(grouping.Lines(e.Template, s)...))
	for _, counter := range grouping.Of(s) {
		e.Successors(s, counter[0], func(next *machine.State, _ machine.Way) {
			stmt := e.Stmt(s, counter[0])
			attributes := []string{fmt.Sprintf(`label=" line %d "`, stmt.Pos.Line)}
			if stmt.Broadcasts() {
				attributes = append(attributes, broadcastEdge)
			}
			e.edge(name, next, attributes...)
		})
	}
}
