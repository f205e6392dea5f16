package abstract

import (
	"fmt"
	"maps"
	"slices"

	"bboom/cabs/internal/cegar/predicate"
	"bboom/cabs/internal/program/flow"
	"bboom/internal/base/report"
)

// Trace is a failing run of a Boolean program, in terms of its graph.
type Trace struct {
	Path flow.Path
	// States has the state before each move, and the one after the last.
	States []State
}

// State is a state of a Boolean program.
type State struct {
	At []*flow.Location // by thread

	shared map[string]bool
	locals []map[string]bool
}

// Value returns a predicate's value in a thread. It must have been tracked in the program that ran.
func (s State) Value(p *predicate.Predicate, thread int) bool {
	if value, ok := s.shared[Name(p)]; ok {
		return value
	}
	return s.locals[thread][Name(p)]
}

// Read maps the model checker's trace back to the graph. It trusts nothing in it.
func (p *Program) Read(g *flow.Graph, result report.Result) (*Trace, error) {
	if result.Initial == nil {
		return nil, malformed("has no initial state")
	}
	state := State{shared: result.Initial.Shared, locals: result.Initial.Threads}
	state.At = slices.Repeat([]*flow.Location{g.Entry}, len(state.locals))
	trace := &Trace{States: []State{state}}
	for _, step := range result.Trace {
		e := p.edges[step.Line]
		if e == nil {
			continue
		}
		if step.Thread < 0 || step.Thread >= len(state.At) || state.At[step.Thread] != e.From {
			return nil, malformed("jumps to line %d", step.Line)
		}
		var err error
		state, err = state.after(step, e)
		if err != nil {
			return nil, err
		}
		trace.Path = append(trace.Path, flow.Move{Thread: step.Thread, Edge: e})
		trace.States = append(trace.States, state)
	}
	if len(trace.Path) == 0 || !trace.Path[len(trace.Path)-1].Edge.Fails() {
		return nil, malformed("does not end in an assertion")
	}
	return trace, nil
}

func malformed(format string, args ...any) error {
	return fmt.Errorf("%w: bboom's trace %s", report.ErrInternal, fmt.Sprintf(format, args...))
}

// after shares with s the maps that the step leaves alone.
func (s State) after(step report.Step, e *flow.Edge) (State, error) {
	next := State{At: slices.Clone(s.At), shared: s.shared, locals: slices.Clone(s.locals)}
	next.At[step.Thread] = e.To
	if step.Started != nil && e.Child != nil {
		next.At, next.locals = append(next.At, e.Child), append(next.locals, s.locals[step.Thread])
	}
	for _, change := range step.Changes {
		values := &next.shared
		if change.Thread != nil {
			if *change.Thread < 0 || *change.Thread >= len(next.locals) {
				return State{}, malformed("changes thread %d, which has not started", *change.Thread)
			}
			values = &next.locals[*change.Thread]
		}
		changed := map[string]bool{}
		maps.Copy(changed, *values)
		changed[change.Name] = change.Value
		*values = changed
	}
	return next, nil
}
