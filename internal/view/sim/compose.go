package sim

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"

	"bboom/internal/base/report"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
	"bboom/internal/view/story"
)

// mostMoves ends a way through an atomic section that was too large to search, and turns out to loop.
const mostMoves = 100_000

var (
	errBlocked = errors.New("the thread has no step")
	errDeadEnd = errors.New("with that choice the thread could not get through its atomic section")
)

// chooser answers some questions of a step. One with a single answer may be left alone. If they are final, no others can follow.
type chooser func(questions []*question, final bool) error

// compose puts together a thread's next step, statement by statement, without taking it.
func (h *history) compose(thread machine.ThreadID, choose chooser) (story.Step, error) {
	step := story.Step{States: []*machine.State{h.state()}}
	for len(step.Moves) < mostMoves {
		s := step.After()
		move, fails, err := h.composeMove(s, thread, choose)
		if err != nil {
			return step, err
		}
		next := s
		if !fails {
			next, err = h.Apply(s, move)
		}
		switch {
		case err != nil:
			return step, err
		case h.Stuck(next):
			return step, errDeadEnd
		}
		step = story.Step{Moves: append(step.Moves, move), States: append(step.States, next), Fails: fails}
		if fails || next.Atomic == machine.Nobody {
			return step, nil
		}
	}
	return step, fmt.Errorf("the thread is still in its atomic section after %d statements", mostMoves)
}

func (h *history) composeMove(s *machine.State, thread machine.ThreadID, choose chooser) (move machine.Move, fails bool, err error) {
	move = machine.Move{Thread: thread, Choices: machine.Choices{}}
	options := h.options(s, thread)
	var branches []template.Value
	for i, o := range options {
		if o.open() {
			branches, move.Branch = append(branches, template.Value(i+1)), i
		}
	}
	if branches == nil {
		return move, false, errBlocked
	}
	if len(options) > 1 {
		numbers := &template.Type{Kind: template.Int, Range: template.Range{Min: 1, Max: template.Value(len(options))}}
		q := among("either", numbers, branches, func(v template.Value) { move.Branch = int(v) - 1 })
		q.meanings = map[template.Value]string{}
		for _, branch := range branches {
			q.meanings[branch] = h.Quote(options[branch-1].Stmt).Cut(quoteWidth).String()
		}
		err = choose([]*question{q}, false)
	}
	if err != nil {
		return move, false, err
	}

	o := options[move.Branch]
	fails = o.successors == nil
	if o.failure != "" && !fails {
		err = choose([]*question{failQuestion(o.failure, &fails)}, false)
	}
	if fails || err != nil {
		return move, fails, err
	}

	move.Successor = int(o.successors[0])
	questions := h.valueQuestions(s, h.Openings(s, move), thread, move.Choices)
	if len(o.successors) > 1 || o.Kind == template.Goto && len(o.Next) > 1 {
		questions = append(questions, successorQuestion(o, &move))
	}
	if questions != nil {
		err = choose(questions, s.Atomic == machine.Nobody)
	}
	return move, false, err
}

var bothBits = []template.Value{0, 1}

func failQuestion(failure report.Violation, fails *bool) *question {
	name, failing := "fail", template.Value(1)
	if failure == report.Assertion {
		name, failing = "assert", 0
	}
	q := among(name, template.Bit, bothBits, func(v template.Value) { *fails = v == failing })
	q.meanings = map[template.Value]string{failing: "it fails", 1 - failing: "it passes"}
	return q
}

func successorQuestion(o option, move *machine.Move) *question {
	if o.Kind == template.Branch {
		q := among("if", template.Bit, bothBits, func(holds template.Value) { move.Successor = 1 - int(holds) })
		q.usual, q.aliases = 1, []string{"while"}
		q.meanings = map[template.Value]string{0: "the condition is false", 1: "the condition is true"}
		return q
	}
	labels := strings.Fields(strings.ReplaceAll(o.Text, ",", " "))[1:]
	if len(labels) != len(o.Next) { // the text is not a plain list, so number the targets
		labels = nil
		for i := range o.Next {
			labels = append(labels, fmt.Sprint(i+1))
		}
	}
	return among("goto", &template.Type{Kind: template.Enum, Names: labels}, o.successors, func(v template.Value) { move.Successor = int(v) })
}

func tossing(random *rand.Rand) chooser {
	return func(questions []*question, _ bool) error {
		for _, q := range questions {
			q.toss(random)
		}
		return nil
	}
}

// randomStep returns a step of a random thread, if any has one.
func (h *history) randomStep(random *rand.Rand) (step story.Step, found bool) {
	threads := h.threads()
	random.Shuffle(len(threads), func(i, j int) { threads[i], threads[j] = threads[j], threads[i] })
	for thread := range h.movable(threads) {
		const attempts = 50 // a constraint may reject most choices
		for range attempts {
			if tossed, err := h.compose(thread, tossing(random)); err == nil {
				return tossed, true
			}
		}
		h.search(func(e *machine.Enumerator) {
			e.Steps(h.state(), thread, func(first machine.Step) bool {
				step, found = h.Retrace(h.state(), first), true
				return false
			})
		})
		if found {
			break
		}
	}
	return step, found
}
