package sim

import (
	"fmt"
	"slices"
	"strings"

	"bboom/internal/base/text"
	"bboom/internal/cli"
	"bboom/internal/core/grouping"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
	"bboom/internal/view/story"
)

func (s *session) greet(interactive bool) {
	if stars := s.initialStars(); len(stars) > 0 {
		fmt.Fprintf(s.out, "These start as 0 unless init or run chooses: %s\n", listed(s.valueQuestions(stars, machine.Nobody, nil)))
	}
	if interactive {
		fmt.Fprintln(s.out, "Type a thread's number to step it, or help.")
		s.printMoves()
	}
}

func (s *session) statement(state *machine.State, thread machine.ThreadID) string {
	const longest = 60
	stmt := s.Stmt(state, thread)
	code := []rune(text.Printable(stmt.Text))
	if len(code) > longest {
		code = append(code[:longest-3], []rune("...")...)
	}
	return fmt.Sprintf("line %d: %s", stmt.Pos.Line, string(code))
}

func (s *session) printRow(row string, style cli.Style, remark string) {
	fmt.Fprintln(s.out, strings.TrimRight(row+"   "+s.palette.Paint(style, remark), " "))
}

// printSteps shows the steps in effect, from an index on.
func (s *session) printSteps(from int) {
	for i := from; i < s.done; i++ {
		move := s.Moves[i]
		row := fmt.Sprintf("%d. thread %d, %s", i+1, move.Thread, s.statement(s.States[i], move.Thread))
		if s.fails && i == len(s.Moves)-1 {
			s.printRow(row, cli.Bad, "FAILS")
		} else {
			s.printRow(row, cli.Accent, story.New(s.Machine).Effects(story.Step{Moves: s.Moves[i : i+1], States: s.States[i : i+2]}))
		}
	}
}

func (s *session) blocked(thread machine.ThreadID) bool {
	_, found, decided := s.someMove(thread)
	return decided && !found && !s.Fails(s.state(), thread)
}

// whyBlocked is empty where the statement itself shows why.
func (s *session) whyBlocked(thread machine.ThreadID) string {
	if s.Stmt(s.state(), thread).Kind == template.AtomicBegin {
		return "; it cannot get through the section now"
	}
	return ""
}

// printMoves has a line for each thread or, when there are many, for each set of equal ones.
func (s *session) printMoves() {
	const mostUngrouped = 8
	if s.failed() {
		fmt.Fprintln(s.out, errFailed)
		return
	}
	groups := grouping.Of(s.state())
	if len(s.state().Threads) <= mostUngrouped {
		groups = slices.Collect(slices.Chunk(slices.Concat(groups...), 1))
	}
	slices.SortFunc(groups, slices.Compare)
	for _, group := range groups {
		thread, name := group[0], fmt.Sprintf("  thread %d", group[0])
		if len(group) > 1 {
			name += fmt.Sprintf(" and %d like it", len(group)-1)
		}
		if !s.state().Threads[thread].Live() {
			s.printRow(name, cli.Faint, "(ended)")
			continue
		}
		style, remark := s.prospect(thread)
		s.printRow(name+", "+s.statement(s.state(), thread), style, remark)
	}
}

func (s *session) prospect(thread machine.ThreadID) (cli.Style, string) {
	switch d := s.draft(thread); {
	case !s.state().CanRun(thread):
		return cli.Faint, fmt.Sprintf("(waits for thread %d's atomic section)", s.state().Atomic)
	case s.blocked(thread):
		return cli.Faint, "(blocked" + s.whyBlocked(thread) + ")"
	case len(d.questions) > 0:
		return cli.Accent, "choose " + listed(d.questions)
	case d.fails:
		return cli.Bad, "will fail"
	}
	return cli.Faint, ""
}

func (s *session) printThreads() {
	if s.NumShared > 0 {
		fmt.Fprintf(s.out, "  shared    %s\n", grouping.Values(s.Shared(), s.state().Shared))
	}
	for thread := range machine.ThreadID(len(s.state().Threads)) {
		fmt.Fprintf(s.out, "  thread %d  %s\n", thread, grouping.Local(s.Template, s.state(), thread))
	}
}

func (s *session) printCounters() {
	for _, line := range grouping.Lines(s.Template, s.state()) {
		fmt.Fprintln(s.out, " ", line)
	}
}
