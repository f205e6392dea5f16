package sim

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"bboom/internal/base/text"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
	"bboom/internal/view/story"
	"bboom/internal/view/tracefile"
)

// session steps a Boolean program.
type session struct {
	*console
	history
}

func (s *session) extent() (done, all int)      { return s.done, len(s.steps) }
func (s *session) windTo(done int)              { s.done = done }
func (s *session) template() *template.Template { return s.Template }

func (s *session) step(arguments string) error {
	word, choices, _ := strings.Cut(arguments, " ")
	thread, err := s.liveThread(word)
	if err := cmp.Or(s.checkSafe(), err); err != nil {
		return err
	}
	given, err := parseSettings(choices)
	if err != nil {
		return err
	}
	step, err := s.compose(thread, func(questions []*question, final bool) error {
		open, err := given.settle(questions)
		if err == nil && final {
			err = given.checkUsed()
		}
		for i := 0; err == nil && i < len(open); i++ {
			err = s.ask(open[i])
		}
		return err
	})
	if errors.Is(err, errBlocked) {
		return fmt.Errorf("%s cannot move at %s (%s)", s.Who(s.state(), thread), s.Quote(s.Stmt(s.state(), thread)).Cut(quoteWidth), s.whyBlocked(thread))
	}
	if err := cmp.Or(err, given.checkUsed()); err != nil {
		return err
	}
	s.take(step)
	s.printSteps(s.done - 1)
	return nil
}

// walk takes random steps.
func (s *session) walk(steps int) error {
	initial := machine.Choices{}
	if questions := s.initialQuestions(initial); s.done == 0 && s.initial == nil && len(questions) > 0 {
		for _, q := range questions {
			q.toss(s.random)
		}
		s.history = newHistory(s.Teller, initial)
		s.printThreads()
	} else if err := s.checkSafe(); err != nil {
		return err
	}
	for ; steps > 0 && s.checkSafe() == nil; steps-- {
		step, found := s.randomStep(s.random)
		if !found {
			if s.finding().Kind == machine.Nothing {
				fmt.Fprintln(s.out, "no thread can move")
			}
			break
		}
		s.take(step)
		s.printSteps(s.done - 1)
	}
	return nil
}

func (s *session) init(arguments string) error {
	initial := machine.Choices{}
	given, err := parseSettings(arguments)
	if err != nil {
		return err
	}
	if _, err := given.settle(s.initialQuestions(initial)); err != nil {
		return err
	}
	if err := given.checkUsed(); err != nil {
		return err
	}
	s.history = newHistory(s.Teller, initial)
	s.printThreads()
	return nil
}

func (s *session) load(trace tracefile.Trace, program *template.Template) error {
	run, err := trace.Replay(program)
	if err != nil {
		return err
	}
	s.history = historyOf(run)
	fmt.Fprintf(s.out, "loaded %s with %s\n", text.Count(s.done, "step"), story.Population(s.Template, s.Threads, s.Division))
	return nil
}
