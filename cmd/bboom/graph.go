package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"bboom/internal/base/report"
	"bboom/internal/view/graph"
)

func newGraphCommand() *cobra.Command {
	var (
		threads    report.Threads
		states     bool
		errorLabel string
		output     outputFlag
	)
	command := &cobra.Command{
		Use:   "graph FILE",
		Short: "Draw the control flow, or the counter states, in Graphviz DOT",
		Long: `Write Graphviz DOT: the control flow or, with -n or --states, the counter states.
Broadcasts are magenta, assertions and failures red, and awaits and deadlocks amber.`,
		Example: `  bboom graph lock.bp | dot -Tsvg > flow.svg
  bboom graph lock.bp -n 2 | dot -Tsvg > states.svg`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completePrograms,
		RunE: func(command *cobra.Command, args []string) error {
			t, err := readTemplate(command, args[0], errorLabel)
			if err != nil {
				return err
			}
			if threads == 0 && !states {
				return output.write(command, args[0], t, graph.ControlFlow(t))
			}
			drawing, err := graph.States(t, cmp.Or(threads, max(2, t.LeastThreads())))
			if err != nil {
				return err
			}
			return output.write(command, args[0], t, drawing)
		},
	}
	command.Flags().VarP((*countFlag)(&threads), "threads", "n", "draw the counter states of this many threads")
	command.Flags().BoolVar(&states, "states", false, "draw the counter states without -n: of 2 threads, or of those that the program fixes")
	command.Flags().StringVar(&errorLabel, "error-label", "", errorLabelUsage)
	output.register(command)
	return command
}
