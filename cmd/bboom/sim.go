package main

import (
	"errors"

	"github.com/spf13/cobra"

	"bboom/internal/base/report"
	"bboom/internal/view/sim"
)

func newSimCommand() *cobra.Command {
	var (
		options sim.Options
		copies  map[string]int
	)
	command := &cobra.Command{
		Use:   "sim FILE",
		Short: "Step through a program at a prompt",
		Long:  "Step through a program at a prompt, or with commands from a pipe:\n\n" + sim.Help(),
		Example: `  bboom sim lock.bp -n 3
  printf 'run 50\nsave run.html\n' | bboom sim lock.bp -n 3 --seed 7`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completePrograms,
		RunE: func(command *cobra.Command, args []string) error {
			if args[0] == "-" {
				return errors.New("sim reads its commands from standard input, so the program must be in a file")
			}
			t, err := readTemplate(command, args[0], "")
			if err != nil {
				return err
			}
			options.Copies = map[string]report.Threads{}
			for process, n := range copies {
				options.Copies[process] = report.Threads(n)
			}
			return sim.Run(t, options, command.InOrStdin(), command.OutOrStdout())
		},
	}
	command.Flags().VarP((*countFlag)(&options.Threads), "threads", "n", threadsUsage+" (default 2, or one for each [any] process)")
	command.Flags().StringToIntVar(&copies, "copies", nil, "how many copies [any] processes have, as `reader=2,writer=1`")
	command.Flags().StringVar(&options.ErrorLabel, "error-label", "", errorLabelUsage)
	command.Flags().Uint64Var(&options.Seed, "seed", 1, "the `number` from which random steps follow")
	return command
}
