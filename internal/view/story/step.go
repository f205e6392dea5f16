package story

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// Step is one step as the language counts them: a statement, or a thread's way through an atomic section.
type Step struct {
	Moves []machine.Move
	// States has the state before each move, and the one after the last.
	States []*machine.State
	// Fails is whether the last move does.
	Fails bool
}

// Steps yields those of a run, with their indices. A step's states last only until the next is yielded.
func Steps(run *machine.Run) iter.Seq2[int, Step] {
	return func(yield func(int, Step) bool) {
		i, left := 0, len(run.Moves)
		for moves, states := range run.Stretches() {
			left -= len(moves)
			if !yield(i, Step{moves, states, left == 0 && run.Finding.Kind == machine.FailingMove}) {
				return
			}
			i++
		}
	}
}

// KeptSteps returns the steps of a run with states that last, which takes steps times threads.
func KeptSteps(run *machine.Run) (steps []Step) {
	states := run.States()
	for _, step := range Steps(run) {
		step.States, states = states[:len(step.States)], states[len(step.Moves):]
		steps = append(steps, step)
	}
	return steps
}

// Length counts the steps of a run.
func Length(run *machine.Run) (steps int) {
	for range run.Stretches() {
		steps++
	}
	return steps
}

// StepsIn counts the steps that the first so many moves make up.
func StepsIn(steps []Step, moves int) (count int) {
	for ; moves > 0; count++ {
		moves -= len(steps[count].Moves)
	}
	return count
}

// Thread returns the one that moves.
func (s Step) Thread() machine.ThreadID { return s.Moves[0].Thread }

// Before returns the state in which the step starts.
func (s Step) Before() *machine.State { return s.States[0] }

// After returns the state in which it ends, or fails.
func (s Step) After() *machine.State { return s.States[len(s.Moves)] }

// Part returns some of the moves as if they were a step.
func (s Step) Part(from, to int) Step {
	return Step{s.Moves[from:to], s.States[from : to+1], s.Fails && to == len(s.Moves)}
}

// Last returns the last move as if it were a step.
func (s Step) Last() Step { return s.Part(len(s.Moves)-1, len(s.Moves)) }

// Started lists the threads that the step creates.
func (s Step) Started() (threads []machine.ThreadID) {
	for thread := len(s.Before().Threads); thread < len(s.After().Threads); thread++ {
		threads = append(threads, machine.ThreadID(thread))
	}
	return threads
}

// First returns the statement with which a step starts.
func (t *Teller) First(step Step) *template.Stmt { return t.StmtOf(step.Before(), step.Moves[0]) }

// QuoteStep returns what a step runs. A section between atomic_begin and atomic_end is no block, so it is quoted as it ran.
func (t *Teller) QuoteStep(step Step) Quote {
	quote := t.Quote(t.First(step))
	if t.First(step).Whole == "" && len(step.Moves) > 1 {
		parts := []string{quote.Text}
		for i := 1; i < len(step.Moves); i++ {
			parts = append(parts, Literal(t.StmtOf(step.States[i], step.Moves[i])).Text)
		}
		quote.Text = strings.Join(parts, "; ")
	}
	return quote
}

// Broadcasts reports whether a step assigns to passive threads.
func (t *Teller) Broadcasts(step Step) bool {
	for i, move := range step.Moves {
		if t.StmtOf(step.States[i], move).Broadcasts() {
			return true
		}
	}
	return false
}

// Changed lists the cells that a step leaves with another value, among those that there were before it.
func (t *Teller) Changed(step Step) (cells []machine.Cell) {
	before, after := step.Before(), step.After()
	for i, move := range step.Moves {
		for cell := range t.Written(step.States[i], move) {
			if int(cell.Thread) < len(before.Threads) && before.Value(cell) != after.Value(cell) {
				cells = append(cells, cell)
			}
		}
	}
	slices.SortFunc(cells, machine.Cell.Compare)
	return slices.Compact(cells)
}

// Taken returns how the condition came out, if the step is the test of an if, or of a while that can end.
func (t *Teller) Taken(step Step) (taken, isTest bool) {
	stmt := t.First(step)
	return step.Moves[0].Successor == 0, stmt.Kind == template.Branch && !isEndless(stmt) && len(step.Moves) == 1 && !step.Fails
}

// Ending is the remark on a step that Ends its thread.
const Ending = "the thread ends"

// Ends reports whether a step ends its thread where a reader should be told.
func (t *Teller) Ends(step Step) bool {
	last := step.Last()
	return !step.Fails && t.EndMatters(last.Before(), last.Moves[0])
}

// Idle reports whether a step tells a reader nothing: it is a skip, or the test of a loop that never ends.
func (t *Teller) Idle(step Step) bool {
	stmt := t.First(step)
	return len(step.Moves) == 1 && !step.Fails && !t.Ends(step) && (stmt.Text == "skip" || isEndless(stmt))
}

func isEndless(stmt *template.Stmt) bool {
	return stmt.Kind == template.Branch && stmt.Cond.Op == template.True && strings.HasPrefix(stmt.Text, "while")
}

// Effects says what a step changed, and in which threads.
func (t *Teller) Effects(step Step) string {
	var outcome, started, ending string
	if taken, isTest := t.Taken(step); isTest {
		outcome = strconv.FormatBool(taken)
	}
	if threads := step.Started(); threads != nil {
		started = "starts " + t.Who(step.After(), threads...)
	}
	if t.Ends(step) {
		ending = Ending
	}
	return joined("; ", outcome, started, t.Values(step.After(), t.Changed(step), step.Thread()), ending)
}

// Why says why a step fails: the rule that it breaks, the label that it reaches, or the values that an assertion reads, if any.
func (t *Teller) Why(step Step) string {
	s, move, stmt := step.After(), step.Last().Moves[0], t.First(step.Last())
	if t.ErrorLabel != "" && slices.Contains(stmt.Labels, t.ErrorLabel) {
		return "reaches " + t.ErrorLabel
	}
	if fault := t.Failure(s, move).Fault; fault != "" {
		return fault
	}
	return Cut(t.Values(s, t.Reading(stmt.Cond, s, move.Thread).Cells, move.Thread), QuoteWidth)
}

// Retrace adds the states to a step that an enumerator found from s.
func (t *Teller) Retrace(s *machine.State, found machine.Step) Step {
	step := Step{Moves: found.Moves, States: []*machine.State{s}, Fails: found.Fails}
	for _, move := range found.Moves[:len(found.Moves)-1] {
		s, _ = t.Apply(s, move) // the enumerator has just made this move
		step.States = append(step.States, s)
	}
	step.States = append(step.States, found.To)
	return step
}
