package nets

import (
	"maps"
	"slices"
	"strconv"

	"bboom/internal/base/report"
)

// The names by which a trace calls the shared state and a thread's local state.
const (
	SharedName = "state"
	LocalName  = "local"
)

// Step is a move that was made, with what it changed.
type Step struct {
	Rule   *Rule
	Thread ThreadID
	// Moved has the threads whose local state changed, in order, and Started the new one, or Nobody. That is the last of Moved.
	Moved   []Arrival
	Started ThreadID
	// Counts has the new values of the counters that changed.
	Counts []Tokens
}

// Move returns the move that makes the step again.
func (s Step) Move() Move {
	move := Move{Rule: s.Rule, Thread: s.Thread, Choices: map[ThreadID]Place{}}
	for _, moved := range s.Moved {
		move.Choices[moved.Thread] = moved.Place
	}
	return move
}

// Arrival is a thread with its new local state.
type Arrival struct {
	Thread ThreadID
	Place  Place
}

// Run is some steps from a start. It keeps only two states, since each may be large.
type Run struct {
	*System
	First, Last *State
	Steps       []Step
	// Target is the one that Last is claimed to cover, or nil.
	Target *Target
	// Most is the most tokens that there were at once.
	Most Count
}

// NewRun returns a run with no steps.
func (s *System) NewRun(first *State) *Run {
	return &Run{System: s, First: first, Last: first, Most: first.Size()}
}

// Size counts all tokens.
func (state *State) Size() (total Count) {
	for _, count := range state.Marking {
		total += count
	}
	return total
}

// Add makes a move, or says why it is not possible.
func (r *Run) Add(move Move) error {
	after, err := r.Fire(r.Last, move)
	if err == nil {
		r.Extend(r.StepBetween(r.Last, move, after), after)
	}
	return err
}

// Extend adds a step that has been made from the last state.
func (r *Run) Extend(step Step, after *State) {
	r.Steps, r.Last, r.Most = append(r.Steps, step), after, max(r.Most, after.Size())
}

// StepBetween says what a move changed.
func (s *System) StepBetween(before *State, move Move, after *State) Step {
	step := Step{Rule: move.Rule, Thread: move.Thread, Started: Nobody}
	for thread, place := range after.Threads {
		if thread == len(before.Threads) {
			step.Started = ThreadID(thread)
		}
		if step.Started != Nobody || place != before.Threads[thread] {
			step.Moved = append(step.Moved, Arrival{ThreadID(thread), place})
		}
	}
	if s.Kind == Counters {
		places := slices.AppendSeq(slices.Collect(maps.Keys(before.Marking)), maps.Keys(after.Marking))
		places = slices.DeleteFunc(places, func(p Place) bool { return before.Marking[p] == after.Marking[p] })
		slices.Sort(places)
		for _, place := range slices.Compact(places) {
			step.Counts = append(step.Counts, Tokens{place, after.Marking[place]})
		}
	}
	return step
}

// Result returns the run as a trace. The verdict is unsafe if it has a target, and otherwise unknown.
func (r *Run) Result() report.Result {
	result := report.New(report.Unknown, report.Threads(r.Most))
	result.Initial = r.describeState(r.First)
	for _, step := range r.Steps {
		result.Trace = append(result.Trace, r.describe(step))
	}
	if t := r.Target; t != nil {
		result.Verdict, result.Violation = report.Unsafe, report.Invariant
		result.Trace = append(result.Trace, report.Step{Thread: int(Nobody), Line: t.Pos.Line, Column: t.Pos.Column, Statement: "target " + t.Text})
	}
	return result
}

func datum[Number Shared | Place | Count](n Number) report.Datum {
	return report.Datum(strconv.Itoa(int(n)))
}

func (s *System) describeState(state *State) *report.State {
	described := &report.State{SharedData: map[string]report.Datum{}}
	if s.Kind == Counters {
		for place, count := range state.Marking {
			described.SharedData[s.Name(place)] = datum(count)
		}
		return described
	}
	described.SharedData[SharedName] = datum(state.Shared)
	for _, place := range state.Threads {
		described.AddThread(nil, map[string]report.Datum{LocalName: datum(place)})
	}
	return described
}

func (s *System) describe(step Step) report.Step {
	rule := step.Rule
	described := report.Step{Thread: int(step.Thread), Line: rule.Pos.Line, Column: rule.Pos.Column, Statement: rule.Text}
	if step.Started != Nobody {
		described.Started = new(int(step.Started))
	}
	if rule.From != rule.To {
		described.Changes = append(described.Changes, report.Change{Name: SharedName, Datum: datum(rule.To)})
	}
	for _, moved := range step.Moved {
		described.Changes = append(described.Changes, report.Change{Name: LocalName, Thread: new(int(moved.Thread)), Datum: datum(moved.Place)})
	}
	for _, counter := range step.Counts {
		described.Changes = append(described.Changes, report.Change{Name: s.Name(counter.Place), Datum: datum(counter.Count)})
	}
	return described
}
