package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/cli"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
	"bboom/internal/view/netstory"
	"bboom/internal/view/story"
	"bboom/internal/view/tracefile"
)

func newReplayCommand() *cobra.Command {
	var html string
	command := &cobra.Command{
		Use:   "replay FILE TRACE.json",
		Short: "Check a saved trace against a program",
		Long: `Check a trace from "bboom check --json" or "bboom sim" against a program. One of the two files may be -.

Exit codes: 0 the trace fits, 1 it does not (the first step that does not is named) or the input is bad.`,
		Example: `  bboom check race.bp --json > trace.json
  bboom replay race.bp trace.json --html trace.html`,
		Args: cobra.ExactArgs(2),
		RunE: func(command *cobra.Command, args []string) error { return replay(command, args[0], args[1], html) },
	}
	command.Flags().StringVar(&html, "html", "", htmlUsage)
	return command
}

func replay(command *cobra.Command, programPath, tracePath, html string) error {
	if programPath == "-" && tracePath == "-" {
		return errors.New("only one of the program and the trace can come from standard input")
	}
	if err := errors.Join(cli.RefuseOverwrite(programPath, html), cli.RefuseOverwrite(tracePath, html)); err != nil {
		return err
	}
	trace, err := tracefile.Read(tracePath)
	if err != nil {
		return err
	}
	program, err := trace.ReadProgram(programPath, optionsOf(command))
	if err != nil {
		return err
	}
	describe := describeReplay
	if template.Of(program).Net != nil {
		describe = describeNetReplay
	}
	description, err := describe(trace, template.Of(program))
	if err != nil {
		return err
	}
	fmt.Fprintln(command.OutOrStdout(), "the trace fits:", description)
	return writePage(html, program, trace.Result)
}

func describeNetReplay(trace tracefile.Trace, t *template.Template) (string, error) {
	run, err := trace.ReplayNet(t.Net.System)
	if err != nil {
		return "", err
	}
	ending := "no failure"
	if run.Target != nil {
		ending = netstory.Target(run.System, run.Target) + " is reached"
	}
	return fmt.Sprintf("%s with %s, and %s", text.Count(len(run.Steps), "step"), netstory.Size(run), ending), nil
}

func describeReplay(trace tracefile.Trace, t *template.Template) (string, error) {
	run, err := trace.Replay(t)
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("%s with %s, and %s",
		text.Count(story.Length(run), "step"), story.Population(run.Template, run.Threads, run.Division), ending(trace.Result, run)), nil
}

// ending names the violation in which a replayed trace ends.
func ending(result report.Result, run *machine.Run) string {
	if result.Verdict != report.Unsafe {
		return "no failure"
	}
	switch line := result.Trace[len(result.Trace)-1].Line; result.Violation {
	case report.Range:
		return fmt.Sprintf("a range failure on line %d", line)
	case report.Invariant:
		return fmt.Sprintf("a broken invariant on line %d", line)
	case report.Deadlock:
		return "a deadlock"
	case report.Starvation:
		return "starvation of " + story.New(run.Machine).Who(run.Last, run.Finding.Starving)
	default:
		return fmt.Sprintf("a failure on line %d", line)
	}
}
