package main

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/spf13/cobra"

	"bboom/internal/base/report"
	"bboom/internal/cli"
	"bboom/internal/core/template"
	"bboom/internal/decide"
	"bboom/internal/view/explain"
	"bboom/lang"
)

// checkFlags are the flags of "bboom check".
type checkFlags struct {
	// question lacks the program and the threads.
	question    decide.Question
	threads     cli.ThreadsFlag
	json        bool
	html        string
	certificate string
	timeout     cli.TimeoutFlag
	maxMemory   cli.MemoryFlag
}

func newCheckCommand() *cobra.Command {
	f := &checkFlags{threads: cli.ThreadsFlag{Threads: report.Any, Least: 1, Most: template.MaxThreads}}
	f.question.Engine = decide.Auto
	command := &cobra.Command{
		Use:   "check FILE",
		Short: "Decide whether a program can fail, deadlock or starve a thread",
		Long: `Decide whether a program can fail, deadlock or starve a thread.
FILE is a Boolean program in either dialect, a .tts or a .spec file, and may be - for standard input.

Exit codes: 0 safe, 10 unsafe, 3 unknown, 1 bad input or usage, 4 internal error.`,
		Example: `  bboom check lock.bp                             any number of threads
  bboom check lock.bp -n 20 --engine counter      exhaustive search of 20 threads
  bboom check filter.bp -D N=4 --check safety     another constant, and one of the checks
  bboom check lock.bp -n 3 --cross-check          compare with the explicit-state engine
  bboom check lock.bp --certificate proof.smt2    a proof that z3 or cvc5 can confirm
  bboom check ticket.tts --target '0|3,3'         a thread transition system, as bfc reads it`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completePrograms,
		RunE:              func(command *cobra.Command, args []string) error { return f.run(command, args[0]) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.VarP(&f.threads, "threads", "n", threadsUsage)
	(*checksFlag)(&f.question.Checks).register(command)
	flags.Var((*engineFlag)(&f.question.Engine), "engine", "auto takes the first answer; counter and explicit search exhaustively")
	flags.BoolVar(&f.question.CrossCheck, "cross-check", false, "run the symbolic and the explicit engine, and exit 4 if they disagree")
	flags.BoolVar(&f.question.NoSymmetry, "no-symmetry", false, "turn off the explicit engine's symmetry reduction")
	flags.BoolVar(&f.question.NoReduce, "no-reduce", false, "turn off the symbolic engines' reductions")
	flags.StringVar(&f.question.ErrorLabel, "error-label", "", errorLabelUsage)
	flags.BoolVar(&f.json, "json", false, "print the result as one JSON object")
	flags.StringVar(&f.html, "html", "", htmlUsage)
	flags.StringVar(&f.certificate, "certificate", "", "write a proof for any number of threads to this SMT-LIB `file`")
	flags.Var(&f.timeout, "timeout", "answer unknown after this time, such as 30s")
	flags.Var(&f.maxMemory, "max-memory", "answer unknown at this size, such as 2G (default: 3/4 of the machine's)")
	cobra.CheckErr(command.RegisterFlagCompletionFunc("engine", cobra.FixedCompletions(engineNames, cobra.ShellCompDirectiveNoFileComp)))
	return command
}

func (f *checkFlags) run(command *cobra.Command, path string) error {
	if err := f.validate(path); err != nil {
		return err
	}
	ctx, release := cli.Limits(command.Context(), f.timeout, f.maxMemory)
	defer release()
	progress := cli.StartProgress(command.ErrOrStderr())
	program, result, err := f.checkPromptly(ctx, path, optionsOf(command), progress.Set)
	progress.Stop()
	if err != nil {
		return err
	}
	if err := writePage(f.html, program, result); err != nil {
		return err
	}
	if err := f.print(command, program, result); err != nil {
		return err
	}
	return cli.ExitFor(result.Verdict)
}

func (f *checkFlags) validate(path string) error {
	if f.threads.Threads != report.Any && f.certificate != "" && f.question.Engine != decide.Auto {
		return errors.New("--certificate needs a proof for any number of threads; leave out -n or --engine")
	}
	return errors.Join(cli.RefuseOverwrite(path, f.certificate), cli.RefuseOverwrite(path, f.html))
}

// checkPromptly answers soon after ctx ends even if the work cannot be stopped, as while a file is read.
// The program is nil if it has not been read by then.
func (f *checkFlags) checkPromptly(ctx context.Context, path string, options lang.Options, progress func(string)) (*lang.Program, report.Result, error) {
	var program atomic.Pointer[lang.Program]
	result, err := cli.Promptly(ctx, func() (report.Result, error) {
		parsed, err := options.ParseFile(path)
		if err != nil {
			return report.Result{}, err
		}
		if err := refuseChecks(template.Of(parsed), f.question.Checks); err != nil {
			return report.Result{}, err
		}
		program.Store(parsed)
		question := f.question
		question.Program, question.Threads, question.Status = parsed, f.threads.Threads, progress
		result, err := question.Answer(ctx)
		if err != nil || f.certificate == "" {
			return result, err
		}
		return f.certify(ctx, question, result)
	})
	if errors.Is(err, cli.ErrAbandoned) {
		result, err = report.New(report.Unknown, f.threads.Threads), nil
		result.Reason = fmt.Sprintf("%v; nothing was established", context.Cause(ctx))
	}
	return program.Load(), result, err
}

func (f *checkFlags) print(command *cobra.Command, program *lang.Program, result report.Result) error {
	if f.json {
		return result.WriteJSON(command.OutOrStdout())
	}
	cli.Warn(command.ErrOrStderr(), result.Warnings)
	return explain.Result(command.OutOrStdout(), program, result, f.threads.Threads)
}
