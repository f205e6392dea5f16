package main

import (
	"github.com/spf13/cobra"

	"bboom/internal/base/report"
	"bboom/internal/core/machine"
	"bboom/internal/view/graph"
)

func newGraphCommand() *cobra.Command {
	var (
		threads    report.Threads
		errorLabel string
		output     outputFlag
	)
	command := &cobra.Command{
		Use:   "graph FILE",
		Short: "Draw the control flow, or the counter states, in Graphviz DOT",
		Long:  "Write Graphviz DOT: the control flow or, with -n, the counter states. Broadcasts are magenta, and assertions and failures red.",
		Example: `  bboom graph lock.bp | dot -Tsvg > flow.svg
  bboom graph lock.bp -n 2 | dot -Tsvg > states.svg`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completePrograms,
		RunE: func(command *cobra.Command, args []string) error {
			t, err := readTemplate(command, args[0], errorLabel)
			if err != nil {
				return err
			}
			if threads == 0 {
				return output.write(command, args[0], graph.ControlFlow(t))
			}
			drawing, err := graph.States(machine.Machine{Template: t, Threads: threads})
			if err != nil {
				return err
			}
			return output.write(command, args[0], drawing)
		},
	}
	command.Flags().VarP((*countFlag)(&threads), "threads", "n", "draw the counter states of this many threads")
	command.Flags().StringVar(&errorLabel, "error-label", "", errorLabelUsage)
	output.register(command)
	return command
}
