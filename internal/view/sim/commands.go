package sim

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/cli"
	"bboom/internal/core/template"
	"bboom/internal/view/runpage"
	"bboom/internal/view/tracefile"
)

type command struct {
	name, arguments, summary string
	// moves is whether the command can change the state.
	moves bool
	run   func(s *prompt, arguments string) error
}

var errQuit = errors.New("quit")

func commands() []command {
	show := func(print func(*prompt)) func(*prompt, string) error {
		return func(s *prompt, arguments string) error {
			if arguments != "" {
				return fmt.Errorf("this command takes no argument, but has %q", arguments)
			}
			print(s)
			return nil
		}
	}
	return []command{
		{"moves", "", "list what each thread can do next", false, show((*prompt).printMoves)},
		{"step", "THREAD [CHOICE...]", "run a thread's statement or atomic block; the word step may be left out", true, (*prompt).step},
		{"run", "[STEPS]", "take random steps, 20 unless given", true, (*prompt).walkSome},
		{"seed", "NUMBER", "restart the random numbers", false, (*prompt).reseed},
		{"undo", "[STEPS]", "go back", true, (*prompt).undo},
		{"redo", "[STEPS]", "go forward again", true, (*prompt).redo},
		{"reset", "", "go back to the start; redo still works", true, show(func(s *prompt) { s.wind(0) })},
		{"init", "CHOICE...", "start afresh, with values for the variables declared = *", true, (*prompt).init},
		{"state", "", "show the state by thread", false, show((*prompt).printThreads)},
		{"counters", "", "show the state as counters", false, show((*prompt).printCounters)},
		{"trace", "", "show the steps so far", false, show(func(s *prompt) { s.printSteps(0) })},
		{"save", "FILE", "write the steps so far as JSON or, for a name that ends in .html, as a page", false, (*prompt).save},
		{"load", "FILE", "read a JSON trace, and stand at its end", true, (*prompt).loadFile},
		{"help", "", "show this list", false, show(func(s *prompt) { fmt.Fprint(s.out, Help()) })},
		{"quit", "", "leave, as Ctrl-D does", false, func(*prompt, string) error { return errQuit }},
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
In a .tts or .spec file, a step is LINE [THREAD] [CHOICE...]: the line of an edge or a rule, the thread that takes it,
and choices such as 2=5, which sends thread 2 to local state 5. There, init takes counts such as idle=3 or 0=3.
`
}

// parse finds the command of a line: the first that starts with its first word, unless that word names a thread.
func (s *prompt) parse(line string) (c command, arguments string, err error) {
	line = strings.TrimSpace(strings.ReplaceAll(line, "\t", " "))
	switch {
	case line == "" || line[0] == '#':
		return command{run: func(*prompt, string) error { return nil }}, "", nil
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

func (s *prompt) walkSome(arguments string) error {
	steps, err := count(arguments, 20)
	if err != nil {
		return err
	}
	return s.walk(steps)
}

func (s *prompt) reseed(argument string) error {
	seed, err := strconv.ParseUint(argument, 10, 64)
	if err != nil {
		return errors.New("give a number, as in: seed 7")
	}
	s.seed(seed)
	return nil
}

func (s *prompt) wind(done int) {
	s.windTo(done)
	_, all := s.extent()
	fmt.Fprintf(s.out, "at step %d of %d\n", done, all)
}

func (s *prompt) undo(arguments string) error {
	steps, err := count(arguments, 1)
	if err != nil {
		return err
	}
	done, _ := s.extent()
	if done == 0 {
		return errors.New("there is nothing to undo")
	}
	s.wind(max(done-steps, 0))
	return nil
}

func (s *prompt) redo(arguments string) error {
	steps, err := count(arguments, 1)
	if err != nil {
		return err
	}
	from, all := s.extent()
	if from == all {
		return errors.New("there is nothing to redo")
	}
	s.windTo(min(from+steps, all))
	s.printSteps(from)
	return nil
}

func (s *prompt) save(path string) error {
	if path == "" {
		return errors.New("give a file, as in: save run.json")
	}
	if err := cmp.Or(cli.RefuseOverwrite(s.program.File, path), cli.RefuseOverwrite(s.program.TargetFile, path)); err != nil {
		return err
	}
	result, err := s.result()
	if err != nil {
		return err
	}
	result.Options = s.template().Options
	if result.Verdict == report.Unknown {
		result.Reason = "this is one run, saved from a simulation"
	}
	var data []byte
	if slices.Contains([]string{".html", ".htm"}, strings.ToLower(filepath.Ext(path))) {
		data, err = runpage.HTML(s.template(), result)
	} else {
		data, err = tracefile.Marshal(result)
	}
	if err != nil {
		return err
	}
	if err := cli.WriteFile(path, data); err != nil {
		return err
	}
	done, _ := s.extent()
	fmt.Fprintf(s.out, "saved %s\n", text.Count(done, "step"))
	return nil
}

func (s *prompt) loadFile(path string) error {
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
	return s.load(trace, template.Of(program))
}
