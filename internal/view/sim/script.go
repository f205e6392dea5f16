package sim

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"bboom/internal/base/report"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
	"bboom/internal/view/story"
)

// Script is all that a user has decided about a run. Playing it again gives the same run.
type Script struct {
	// Start answers the board's Starts, by their names. One that it leaves out has its usual value.
	Start map[string]string `json:"start,omitempty"`
	Turns []Turn            `json:"turns,omitempty"`
}

// Turn is a step of a thread, with the answers to its prompts in the order in which they came.
type Turn struct {
	Thread  machine.ThreadID `json:"thread"`
	Answers []string         `json:"answers,omitempty"`
}

// Prompt is a choice that a step, or the start, leaves open.
type Prompt struct {
	Name string `json:"name"`
	// Options has the answers, unless there are many. Then Range describes them.
	Options []Option `json:"options,omitempty"`
	Range   string   `json:"range,omitempty"`
	Usual   string   `json:"usual"`
}

// Option is an answer, and what it means if it does not say so itself.
type Option struct {
	Answer  string `json:"answer"`
	Meaning string `json:"meaning,omitempty"`
}

// Play runs the script with some threads, or the usual number for 0. Only its last turn may be one that cannot be taken.
func (s Script) Play(t *template.Template, threads report.Threads) (*Board, error) {
	if t.Net != nil {
		return nil, errors.New("only a Boolean program can be scheduled here; bboom sim steps a net")
	}
	m, err := populate(t, Options{Threads: threads})
	if err != nil {
		return nil, err
	}
	h, initial := newHistory(story.New(m), nil), machine.Choices{}
	starts := h.initialQuestions(initial)
	for _, q := range starts {
		if answer, given := s.Start[q.name]; given {
			if err := q.answer(answer); err != nil {
				return nil, err
			}
		}
	}
	h = newHistory(h.Teller, initial)
	var open []*question
	var refusal error
	for i, turn := range s.Turns {
		open, refusal = h.play(turn)
		if refusal != nil && i < len(s.Turns)-1 {
			return nil, fmt.Errorf("step %d cannot be taken: %w", i+1, refusal)
		}
	}
	board, err := h.board()
	board.Starts, board.Prompts = prompts(starts), prompts(open)
	if refusal != nil && open == nil {
		board.Refusal = refusal.Error()
	}
	return board, err
}

// play takes a turn, or returns an error and the questions that it does not answer.
func (h *history) play(turn Turn) (open []*question, err error) {
	_, err = h.liveThread(fmt.Sprint(turn.Thread))
	if err := cmp.Or(h.checkSafe(), err); err != nil {
		return nil, err
	}
	step, open, err := h.rehearse(turn)
	if err == nil {
		h.take(step)
	}
	return open, err
}

// rehearse composes a step as far as a turn has answers for it.
func (h *history) rehearse(turn Turn) (step story.Step, open []*question, err error) {
	answers := turn.Answers
	step, err = h.compose(turn.Thread, func(questions []*question, _ bool) error {
		questions = slices.DeleteFunc(questions, (*question).isMoot)
		if len(questions) > len(answers) {
			open = questions
			return errors.New("a choice is left open")
		}
		for i, q := range questions {
			if err := q.answer(answers[i]); err != nil {
				return err
			}
		}
		answers = answers[len(questions):]
		return nil
	})
	return step, open, err
}

func prompts(questions []*question) (all []Prompt) {
	const mostOptions = 16
	for _, q := range questions {
		prompt, count := Prompt{Name: q.name, Usual: q.of.Show(q.usual)}, 0
		for _, r := range q.possible {
			count += r.Size()
		}
		if count > mostOptions {
			prompt.Range = strings.Join(q.options(), ", ")
			all = append(all, prompt)
			continue
		}
		for _, r := range q.possible {
			for value := r.Min; value <= r.Max; value++ {
				prompt.Options = append(prompt.Options, Option{q.of.Show(value), q.meanings[value]})
			}
		}
		all = append(all, prompt)
	}
	return all
}
