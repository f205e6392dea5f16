package sim

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"strings"

	"golang.org/x/term"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/cli"
	"bboom/internal/core/template"
	"bboom/internal/view/story"
	"bboom/internal/view/tracefile"
)

// console is what every session talks through.
type console struct {
	// program is as it was read, with no error label applied and no constants from a trace.
	program *template.Template
	input   lineReader
	out     io.Writer
	palette cli.Palette
	random  *rand.Rand
}

// stepper is a run of a program or of a net, which can be wound back and forth.
type stepper interface {
	greet(interactive bool) error
	announce(withMoves bool) error
	printMoves()
	printThreads()
	printCounters()
	printSteps(from int)

	isProcess(name string) bool
	init(arguments string) error
	step(arguments string) error
	walk(steps int) error
	// extent counts the steps in effect, and those with the undone ones.
	extent() (done, all int)
	windTo(done int)

	// result returns the steps in effect, which are a run of template.
	result() (report.Result, error)
	template() *template.Template
	load(trace tracefile.Trace, program *template.Template) error
}

// prompt obeys commands.
type prompt struct {
	*console
	stepper
}

// lineReader shows a prompt and returns the line entered, or io.EOF.
type lineReader func(prompt string) (string, error)

// Options says how a session starts.
type Options struct {
	// Threads counts as -n does. If it is 0, there are two, or as many as the processes and Copies need.
	Threads report.Threads
	// Copies has the number for some of the [any] processes, by name.
	Copies map[string]report.Threads
	// ErrorLabel, if set, is a label that it is a failure to reach.
	ErrorLabel string
	Seed       uint64
}

// Run obeys commands until the input ends. At a terminal it reports a bad command and goes on;
// from a pipe it stops there, because the later commands count on that one.
func Run(program *template.Template, options Options, in io.Reader, out io.Writer) error {
	s, err := newPrompt(&console{program: program, out: out, palette: cli.PaletteFor(out)}, options)
	if err != nil {
		return err
	}
	s.seed(options.Seed)
	file, isFile := in.(*os.File)
	interactive, lines := isFile && term.IsTerminal(int(file.Fd())), 0
	if interactive && cli.IsTerminal(out) {
		s.input = editingReader(file, out)
	} else {
		s.input = plainReader(in, out, !interactive, &lines)
	}
	if err := s.greet(interactive); err != nil {
		return err
	}
	for {
		line, err := s.input("> ")
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		c, arguments, err := s.parse(line)
		if err == nil {
			err = c.run(s, arguments)
		}
		if err == nil && c.moves {
			err = s.announce(interactive)
		}
		switch {
		case errors.Is(err, errQuit):
			return nil
		case err != nil && !interactive:
			return text.ErrorList{{File: "<stdin>", Pos: text.Pos{Line: lines, Column: 1}, Message: err.Error()}}
		case err != nil:
			fmt.Fprintln(out, s.palette.Paint(cli.Caution, text.Printable(err.Error())))
		}
	}
}

func newPrompt(c *console, options Options) (*prompt, error) {
	labelled, err := c.program.WithErrorLabel(options.ErrorLabel)
	if err != nil {
		return nil, err
	}
	if labelled.Net != nil {
		s, err := newNetSession(c, options)
		return &prompt{c, s}, err
	}
	m, err := populate(labelled, options)
	if err != nil {
		return nil, err
	}
	return &prompt{c, &session{c, newHistory(story.New(m), nil)}}, nil
}

func (s *console) seed(seed uint64) { s.random = rand.New(rand.NewPCG(seed, 0)) }

// editingReader has line editing and history. The terminal is raw only while it waits, so Ctrl-C still stops a long run.
func editingReader(in *os.File, out io.Writer) lineReader {
	terminal := term.NewTerminal(struct {
		io.Reader
		io.Writer
	}{in, out}, "")
	return func(prompt string) (string, error) {
		cooked, err := term.MakeRaw(int(in.Fd()))
		if err != nil {
			return "", err
		}
		if width, height, err := term.GetSize(int(in.Fd())); err == nil && width > 0 {
			_ = terminal.SetSize(width, height) // only redraws
		}
		terminal.SetPrompt(prompt)
		line, err := terminal.ReadLine()
		restoreErr := term.Restore(int(in.Fd()), cooked)
		if err != nil {
			fmt.Fprintln(out)
		}
		return line, errors.Join(err, restoreErr)
	}
}

// plainReader counts the lines that it reads. With echo, the output reads like a session at a terminal.
func plainReader(in io.Reader, out io.Writer, echo bool, lines *int) lineReader {
	const longestLine = 16 << 20
	scanner := bufio.NewScanner(in)
	scanner.Buffer(nil, longestLine)
	return func(prompt string) (string, error) {
		if !echo {
			fmt.Fprint(out, prompt)
		}
		if !scanner.Scan() {
			if err := scanner.Err(); err != nil {
				return "", fmt.Errorf("cannot read the commands: %w", err)
			}
			return "", io.EOF
		}
		*lines++
		line := strings.TrimSpace(text.Decode(scanner.Bytes()))
		if echo {
			fmt.Fprintln(out, strings.TrimSpace(prompt+text.Printable(line)))
		}
		return line, nil
	}
}

func (s *console) ask(q *question) error {
	value, err := s.input(fmt.Sprintf("%s [%s]? ", q, q.of.Show(q.usual)))
	if err != nil {
		return fmt.Errorf("no value was given for %s", q.name)
	}
	value = strings.TrimSpace(value)
	if value == "" {
		value = q.of.Show(q.usual)
	}
	return q.answer(value)
}
