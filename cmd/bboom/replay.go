package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/cli"
	"bboom/internal/core/template"
	"bboom/internal/view/tracefile"
	"bboom/lang"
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
	program, err := lang.ParseFile(programPath)
	if err != nil {
		return err
	}
	result, _, err := tracefile.Replay(template.Of(program), tracePath)
	if err != nil {
		return err
	}
	ending := "no failure"
	if result.Verdict == report.Unsafe {
		ending = fmt.Sprintf("a failure on line %d", result.Trace[len(result.Trace)-1].Line)
	}
	fmt.Fprintf(command.OutOrStdout(), "the trace fits: %s with %s, and %s\n", text.Count(len(result.Trace), "step"), text.Count(result.Threads, "thread"), ending)
	return writePage(html, program, result)
}
