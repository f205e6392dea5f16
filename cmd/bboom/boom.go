package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"bboom/counter"
	"bboom/internal/base/report"
	"bboom/internal/cli"
	"bboom/internal/core/template"
	"bboom/internal/view/boom"
	"bboom/lang"
)

// boomFlags are those of BOOM's command line, which has no subcommand.
type boomFlags struct {
	bound, parallel       report.Threads
	stats, trace          bool
	inputFile, errorLabel string
}

// isBoomLine reports whether a command line is meant for BOOM: the program has that name,
// or there is no subcommand and the first argument is a flag or a file.
func isBoomLine(root *cobra.Command, line []string) bool {
	if strings.TrimSuffix(filepath.Base(line[0]), ".exe") == "boom" {
		return true
	}
	if found, _, _ := root.Find(line[1:]); found != root || len(line) == 1 {
		return false
	}
	first := line[1]
	if strings.HasPrefix(first, "-") {
		return !slices.Contains([]string{"-h", "--help", "-v", "--version"}, first)
	}
	return strings.ContainsAny(first, `./\`)
}

func newBoomCommand(name string) *cobra.Command {
	f := &boomFlags{bound: 2}
	command := &cobra.Command{
		Use:     name + " FILE",
		Short:   "Check a Boolean program with the command line and the output of BOOM, as SATABS expects",
		Example: "  " + name + " --stats -t --threadbound 3 abstract.bp",
		RunE:    f.run,
	}
	flags := command.Flags()
	flags.Var((*countFlag)(&f.bound), "threadbound", "the most threads, main included")
	flags.Var((*countFlag)(&f.parallel), "parallel", "start this many threads in main")
	flags.BoolVarP(&f.trace, "trace", "t", false, "print the counterexample")
	flags.BoolVar(&f.stats, "stats", false, "print statistics on standard error")
	flags.StringVar(&f.inputFile, "input-file", "", "the program's `file`")
	flags.StringVarP(&f.errorLabel, "error-label", "l", "", errorLabelUsage)
	addDialectFlag(command)
	return command
}

func (f *boomFlags) run(command *cobra.Command, files []string) error {
	if f.inputFile != "" {
		files = append(files, f.inputFile)
	}
	if len(files) != 1 {
		return errors.New("name one file, as in: --stats -t --threadbound 2 file.bp")
	}
	start := time.Now()
	ctx, release := cli.Limits(command.Context(), 0, 0)
	defer release()
	program, err := lang.Options{Dialect: command.Flag("dialect").Value.String()}.ParseFile(files[0])
	if err != nil {
		return err
	}
	if err := boom.Admit(template.Of(program)); err != nil {
		return err
	}
	question := boom.Ask(template.Of(program), f.bound, f.parallel)
	result, err := counter.Check(ctx, template.Wrap(question.Template), counter.Options{Threads: question.Threads, ErrorLabel: f.errorLabel})
	if err != nil {
		return err
	}
	cli.Warn(command.ErrOrStderr(), result.Warnings)
	if result.Verdict == report.Unknown {
		fmt.Fprintln(command.ErrOrStderr(), "unknown:", result.Reason)
	}
	if f.stats {
		fmt.Fprintf(command.ErrOrStderr(), "method: %s\ntime: %.3f s\n", result.Method, time.Since(start).Seconds())
	}
	if err := question.Answer(command.OutOrStdout(), result, f.trace); err != nil {
		return err
	}
	// With no flag, a person left out "check": SATABS always gives some.
	if command.Flags().NFlag() == 0 && result.Verdict != report.Unknown {
		cli.Note(command.ErrOrStderr(), fmt.Sprintf(
			"only two threads were checked, as BOOM does by default; for any number, run: bboom check %s", shellWord(files[0])))
	}
	return cli.ExitFor(result.Verdict)
}

// shellWord quotes a path if a shell would not take it as it is.
func shellWord(path string) string {
	if regexp.MustCompile(`^[\w./-]+$`).MatchString(path) {
		return path
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}
