package nets

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"bboom/internal/base/report"
)

// Replay checks the trace of a result, and names the first step that does not fit.
// If the verdict is unsafe, the trace must end in a target. Lines must match; columns and texts may differ.
func (s *System) Replay(result report.Result) (*Run, error) {
	steps, fails := result.Trace, result.Verdict == report.Unsafe
	if fails && len(steps) == 0 {
		return nil, errors.New("the trace has no steps")
	}
	first, err := s.StartOf(result)
	if err != nil {
		return nil, fmt.Errorf("the initial state does not fit: %w", err)
	}
	r := s.NewRun(first)
	for i, step := range steps {
		if fails && i == len(steps)-1 {
			err = r.finish(step, result.Violation)
		} else {
			err = r.follow(step)
		}
		if err != nil {
			return nil, fmt.Errorf("step %d (line %d) does not fit: %w", i+1, step.Line, err)
		}
	}
	return r, nil
}

// StartOf returns the state in which a trace starts, if the system can.
func (s *System) StartOf(result report.Result) (*State, error) {
	first, err := s.readState(result.Initial)
	if err != nil {
		return nil, err
	}
	return first, s.CheckStart(first)
}

// natural reads a state's number or a counter's value.
func natural[Number Shared | Place | Count](d report.Datum) (Number, bool) {
	n, err := strconv.ParseUint(string(d), 10, 31)
	return Number(n), err == nil
}

func (s *System) readState(described *report.State) (*State, error) {
	if described == nil {
		return nil, errors.New("the trace has none")
	}
	if s.Kind == Counters {
		return s.readCounters(described)
	}
	shared, ok := natural[Shared](described.SharedData[SharedName])
	if !ok {
		return nil, fmt.Errorf("it has no shared %q", SharedName)
	}
	var threads []Tokens
	for thread := range described.Threads {
		place, ok := natural[Place](described.DataOf(thread)[LocalName])
		if !ok {
			return nil, fmt.Errorf("thread %d has no %q", thread, LocalName)
		}
		threads = append(threads, Tokens{place, 1})
	}
	return s.NewState(shared, threads), nil
}

func (s *System) readCounters(described *report.State) (*State, error) {
	if len(described.Threads) > 0 || len(described.Shared) > 0 {
		return nil, errors.New("a counter system has no threads and no Booleans")
	}
	places := make(map[string]Place, len(s.Names))
	for place, name := range s.Names {
		places[name] = Place(place)
	}
	var tokens []Tokens
	for _, name := range slices.Sorted(maps.Keys(described.SharedData)) {
		place, known := places[name]
		count, ok := natural[Count](described.SharedData[name])
		switch {
		case !known:
			return nil, fmt.Errorf("there is no counter %.40q", name)
		case !ok:
			return nil, fmt.Errorf("%.40s is not a value of %q", described.SharedData[name], name)
		}
		tokens = append(tokens, Tokens{place, count})
	}
	return s.NewState(0, tokens), nil
}

// CheckStart returns an error unless the system can start in a state.
func (s *System) CheckStart(state *State) error {
	if state.Shared != s.Start {
		return fmt.Errorf("the shared state starts as %d, not %d", s.Start, state.Shared)
	}
	misfit := func(p Place) error {
		if s.Kind == Counters {
			return fmt.Errorf("%s cannot start as %d", s.Name(p), state.Marking[p])
		}
		return fmt.Errorf("the number of threads in local state %d cannot start as %d", p, state.Marking[p])
	}
	others := maps.Clone(state.Marking)
	for _, origin := range s.Origins {
		if count := others[origin.Place]; count < origin.Count || count > origin.Count && !origin.Open {
			return misfit(origin.Place)
		}
		delete(others, origin.Place)
	}
	if len(others) > 0 {
		return misfit(others.List()[0].Place)
	}
	return nil
}

// follow takes the first rule on the step's line that does what the step claims.
func (r *Run) follow(claimed report.Step) (misfit error) {
	move := Move{Thread: ThreadID(claimed.Thread), Choices: map[ThreadID]Place{}}
	for _, change := range claimed.Changes {
		if place, ok := natural[Place](change.Datum); ok && change.Thread != nil {
			move.Choices[ThreadID(*change.Thread)] = place
		}
	}
	first, end := r.RulesOn(claimed.Line)
	for i := first; i < end; i++ {
		move.Rule = &r.Rules[i]
		after, err := r.Fire(r.Last, move)
		if err == nil {
			step := r.StepBetween(r.Last, move, after)
			err = claimed.SameEffects(r.describe(step))
			if err == nil {
				r.Extend(step, after)
				return nil
			}
		}
		if misfit == nil || move.Rule.Pos.Column == claimed.Column {
			misfit = err
		}
	}
	return cmp.Or(misfit, fmt.Errorf("no %s starts on that line", r.Kind.Noun()))
}

func (r *Run) finish(claimed report.Step, violation report.Violation) error {
	if violation != report.Invariant {
		return fmt.Errorf("the violation of a net is %q", report.Invariant)
	}
	for i := range r.Targets {
		if target := &r.Targets[i]; target.Pos.Line == claimed.Line && r.Last.Covers(target) {
			r.Target = target
			return nil
		}
	}
	return errors.New("the last state covers no target of that line")
}
