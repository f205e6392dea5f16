package sim

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"bboom/internal/cli"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
	"bboom/internal/view/story"
)

// quoteWidth leaves room on a line for the effects or the choices.
const quoteWidth = 60

func (s *session) greet(interactive bool) error {
	if questions := s.initialQuestions(nil); len(questions) > 0 {
		fmt.Fprintf(s.out, "init or run can choose %s\n", listed(questions))
	}
	if interactive && s.Roles == nil {
		fmt.Fprintln(s.out, "Type a thread's number to step it, or help.")
	} else if interactive {
		fmt.Fprintln(s.out, "Type a thread's number or name to step it, or help.")
	}
	return s.announce(interactive)
}

// announce follows each change of the state. It tells what is wrong there or else, if asked, what can happen next.
func (s *session) announce(withMoves bool) error {
	switch kind := s.finding().Kind; {
	case kind != machine.Nothing && kind != machine.FailingMove:
		return s.printFinding()
	case withMoves:
		s.printMoves()
	}
	return nil
}

func (s *session) printFinding() error {
	finding, err := s.explanation()
	if err != nil {
		return err
	}
	fmt.Fprint(s.out, s.palette.Paint(cli.Bad, strings.ToUpper(finding.Title)+":"), " ")
	for _, line := range finding.Lines() {
		fmt.Fprintln(s.out, line)
	}
	return nil
}

func (s *console) printRow(row string, style cli.Style, remark string) {
	fmt.Fprintln(s.out, strings.TrimRight(row+"   "+s.palette.Paint(style, remark), " "))
}

// printSteps shows the steps in effect, from an index on.
func (s *session) printSteps(from int) {
	for i, step := range s.past()[from:] {
		row := fmt.Sprintf("%d. %s, %s", from+i+1, s.Who(step.Before(), step.Thread()), s.QuoteStep(step).Cut(quoteWidth))
		if !step.Fails || len(step.Moves) > 1 {
			s.printRow(row, cli.Accent, s.Effects(step))
			row = "    " + story.Literal(s.First(step.Last())).Cut(quoteWidth).String()
		}
		if step.Fails {
			s.printRow(row, cli.Bad, strings.TrimSuffix("FAILS: "+s.Why(step), ": "))
		}
	}
}

// printMoves has a line for each thread or, when there are many, for each set of equal ones.
func (s *session) printMoves() {
	if err := s.checkSafe(); err != nil {
		fmt.Fprintln(s.out, err)
		return
	}
	state := s.state()
	for _, group := range story.Groups(state) {
		thread, name := group[0], "  "+s.Who(state, group[0])
		if s.Roles != nil {
			name = fmt.Sprintf("  %d %s", thread, s.Who(state, thread))
		}
		if len(group) > 1 {
			name += fmt.Sprintf(" and %d like it", len(group)-1)
		}
		if !state.Threads[thread].Live() {
			s.printRow(name, cli.Faint, "(ended)")
			continue
		}
		style, remark := s.prospect(thread)
		s.printRow(name+", "+s.Quote(s.Stmt(state, thread)).Cut(quoteWidth).String(), style, remark)
		if s.Stmt(state, thread).Kind == template.Either {
			s.printBranches(thread)
		}
	}
}

func (s *session) printBranches(thread machine.ThreadID) {
	for i, o := range s.options(s.state(), thread) {
		remark := ""
		if !o.open() {
			remark = "(cannot start)"
		}
		s.printRow(fmt.Sprintf("      either=%d  %s", i+1, s.Quote(o.Stmt).Cut(quoteWidth)), cli.Faint, remark)
	}
}

func (s *session) prospect(thread machine.ThreadID) (cli.Style, string) {
	switch step, first, err := s.rehearse(Turn{Thread: thread}); {
	case first != nil:
		return cli.Accent, "choose " + listed(first)
	case errors.Is(err, errBlocked):
		return cli.Faint, "(" + s.whyBlocked(thread) + ")"
	case step.Fails:
		return cli.Bad, "will fail"
	}
	return cli.Faint, ""
}

func (s *session) whyBlocked(thread machine.ThreadID) string {
	still := s.Standstill(slices.All(s.past()), s.state(), []machine.ThreadID{thread})
	switch {
	case still.Waits != nil:
		return strings.TrimSuffix("waits: "+story.Cut(still.Facts(), story.QuoteWidth), ": ")
	case s.Stmt(s.state(), thread).Kind == template.AtomicBegin:
		return "blocked: it cannot get through the section now"
	}
	return "blocked"
}

func (s *session) printLines(lines []string) {
	for _, line := range lines {
		fmt.Fprintln(s.out, " ", line)
	}
}

func (s *session) printThreads() { s.printLines(s.State(s.state())) }

func (s *session) printCounters() { s.printLines(s.Counters(s.state(), quoteWidth)) }
