package sim

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"bboom/internal/base/text"
	"bboom/internal/cli"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
	"bboom/internal/view/runpage"
	"bboom/internal/view/story"
	"bboom/internal/view/tracefile"
)

type command struct {
	name, arguments, summary string
	// moves is whether the command can change the state.
	moves bool
	run   func(s *session, arguments string) error
}

var errQuit = errors.New("quit")

func commands() []command {
	show := func(print func(*session)) func(*session, string) error {
		return func(s *session, arguments string) error {
			if arguments != "" {
				return fmt.Errorf("this command takes no argument, but has %q", arguments)
			}
			print(s)
			return nil
		}
	}
	return []command{
		{"moves", "", "list what each thread can do next", false, show((*session).printMoves)},
		{"step", "THREAD [CHOICE...]", "run a thread's statement or atomic block; the word step may be left out", true, (*session).step},
		{"run", "[STEPS]", "take random steps, 20 unless given", true, (*session).walk},
		{"seed", "NUMBER", "restart the random numbers", false, (*session).reseed},
		{"undo", "[STEPS]", "go back", true, (*session).undo},
		{"redo", "[STEPS]", "go forward again", true, (*session).redo},
		{"reset", "", "go back to the start; redo still works", true, show(func(s *session) { s.wind(0) })},
		{"init", "CHOICE...", "start afresh, with values for the variables declared = *", true, (*session).init},
		{"state", "", "show the state by thread", false, show((*session).printThreads)},
		{"counters", "", "show the state as counters", false, show((*session).printCounters)},
		{"trace", "", "show the steps so far", false, show(func(s *session) { s.printSteps(0) })},
		{"save", "FILE", "write the steps so far as JSON or, for a name that ends in .html, as a page", false, (*session).save},
		{"load", "FILE", "read a JSON trace, and stand at its end", true, (*session).load},
		{"help", "", "show this list", false, show(func(s *session) { fmt.Fprint(s.out, Help()) })},
		{"quit", "", "leave, as Ctrl-D does", false, func(*session, string) error { return errQuit }},
	}
}

// Help describes the commands.
func Help() string {
	var out strings.Builder
	for _, c := range commands() {
		fmt.Fprintf(&out, "  %-24s %s\n", c.name+" "+c.arguments, c.summary)
	}
	return out.String() + `A THREAD is a number, or a name such as p[2]. A CHOICE is x=3 for a variable that gets a *, 2.x=3 for
thread 2's copy, [x]=3 for every passive thread's, either=2, goto=LABEL, if=1, assert=0 or fail=1.
A step asks for the choices that you leave out.
`
}

// parse finds the command of a line: the first that starts with its first word, unless that word names a thread.
func (s *session) parse(line string) (c command, arguments string, err error) {
	line = strings.TrimSpace(strings.ReplaceAll(line, "\t", " "))
	switch {
	case line == "" || line[0] == '#':
		return command{run: func(*session, string) error { return nil }}, "", nil
	case line[0] >= '0' && line[0] <= '9':
		line = "step " + line
	case line == "?":
		line = "help"
	case line == "exit":
		line = "quit"
	}
	word, arguments, _ := strings.Cut(line, " ")
	process, _, _ := strings.Cut(word, "[")
	if s.isProcess(process) && !slices.ContainsFunc(commands(), func(c command) bool { return c.name == word }) {
		word, arguments = "step", line
	}
	var names []string
	for _, c := range commands() {
		if strings.HasPrefix(c.name, word) {
			return c, strings.TrimSpace(arguments), nil
		}
		names = append(names, c.name)
	}
	return c, "", fmt.Errorf("there is no command %q (help lists them)%s", word, text.Suggest(word, names))
}

func count(argument string, usual int) (int, error) {
	const most = 1_000_000 // each step keeps its state, for undo
	if argument == "" {
		return usual, nil
	}
	n, err := strconv.Atoi(argument)
	if err != nil || n < 1 || n > most {
		return 0, fmt.Errorf("give a number of steps from 1 to %d, not %q", most, argument)
	}
	return n, nil
}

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
func (s *session) walk(arguments string) error {
	steps, err := count(arguments, 20)
	if err != nil {
		return err
	}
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

func (s *session) reseed(argument string) error {
	seed, err := strconv.ParseUint(argument, 10, 64)
	if err != nil {
		return errors.New("give a number, as in: seed 7")
	}
	s.seed(seed)
	return nil
}

func (s *session) wind(done int) {
	s.done = done
	fmt.Fprintf(s.out, "at step %d of %d\n", s.done, len(s.steps))
}

func (s *session) undo(arguments string) error {
	steps, err := count(arguments, 1)
	if err != nil {
		return err
	}
	if s.done == 0 {
		return errors.New("there is nothing to undo")
	}
	s.wind(max(s.done-steps, 0))
	return nil
}

func (s *session) redo(arguments string) error {
	steps, err := count(arguments, 1)
	if err != nil {
		return err
	}
	from := s.done
	if from == len(s.steps) {
		return errors.New("there is nothing to redo")
	}
	s.done = min(from+steps, len(s.steps))
	s.printSteps(from)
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

func (s *session) save(path string) error {
	if path == "" {
		return errors.New("give a file, as in: save run.json")
	}
	if err := cli.RefuseOverwrite(s.File, path); err != nil {
		return err
	}
	result, err := s.result()
	if err != nil {
		return err
	}
	result.Options = s.Options
	var data []byte
	if slices.Contains([]string{".html", ".htm"}, strings.ToLower(filepath.Ext(path))) {
		data, err = runpage.HTML(s.Template, result)
	} else {
		data, err = tracefile.Marshal(result)
	}
	if err != nil {
		return err
	}
	if err := cli.WriteFile(path, data); err != nil {
		return err
	}
	fmt.Fprintf(s.out, "saved %s\n", text.Count(s.done, "step"))
	return nil
}

func (s *session) load(path string) error {
	if path == "" || path == "-" {
		return errors.New("give a file, as in: load run.json")
	}
	trace, err := tracefile.Read(path)
	if err != nil {
		return err
	}
	program, err := trace.Reread(s.program)
	if err != nil {
		return err
	}
	run, err := trace.Replay(template.Of(program))
	if err != nil {
		return err
	}
	s.history = historyOf(run)
	fmt.Fprintf(s.out, "loaded %s with %s\n", text.Count(s.done, "step"), story.Population(s.Template, s.Threads, s.Division))
	return nil
}
