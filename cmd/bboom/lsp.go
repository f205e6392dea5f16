package main

import (
	"time"

	"github.com/spf13/cobra"

	"bboom/internal/base/report"
	"bboom/internal/cli"
	"bboom/internal/core/template"
	"bboom/internal/view/lsp"
	"bboom/internal/view/service"
)

func newLSPCommand() *cobra.Command {
	threads := cli.ThreadsFlag{Threads: report.Any, Least: 1, Most: template.MaxThreads}
	limits := service.Limits{Time: cli.TimeoutFlag(10 * time.Second), Memory: 1 << 30} // a check runs beside the user's other work
	command := &cobra.Command{
		Use:   "lsp",
		Short: "Be a language server for an editor",
		Long: `Speak the Language Server Protocol on standard input and output. An editor starts this command.
It marks errors and warnings while you type, and checks a program when you save it.
It also has definitions, references, hover, completion, an outline and formatting.`,
		Example: `  bboom lsp                      check for any number of threads
  bboom lsp -n 3 --timeout 1m    check for 3 threads, for up to a minute`,
		Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			runner, err := service.NewRunner(limits)
			if err != nil {
				return err
			}
			options := lsp.Options{Runner: runner, Threads: threads.Threads, Version: command.Root().Version}
			return lsp.Serve(command.Context(), command.InOrStdin(), command.OutOrStdout(), options)
		},
	}
	flags := command.Flags()
	flags.VarP(&threads, "threads", "n", "number of threads for which a saved program is checked")
	flags.Var(&limits.Time, "timeout", "answer unknown if a check takes longer")
	flags.Var(&limits.Memory, "max-memory", "answer unknown if a check needs more memory")
	flags.Bool("stdio", true, "accepted because editors pass it; there is no other channel")
	return command
}
