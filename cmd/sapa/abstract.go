package main

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"bboom/cabs"
	"bboom/internal/cli"
)

type abstractFlags struct {
	common
	output string
}

func abstractCommand() *cobra.Command {
	var f abstractFlags
	command := &cobra.Command{
		Use:   "abstract FILE.c... [-- ARGUMENT...]",
		Short: "Write the Boolean broadcast program of a C program",
		Long: `Write the Boolean broadcast program of a C program, statement by statement.
With no -p and no __CPROVER_predicate, the predicates are the program's own conditions.`,
		Example: `  sapa abstract prog.c --entry worker --atomic-statements -p 's == l' -o prog.bp`,
		RunE:    f.run,
	}
	command.Flags().StringVarP(&f.output, "output", "o", "", "write to `FILE` instead of standard output")
	f.register(command)
	return command
}

func (f *abstractFlags) run(command *cobra.Command, words []string) error {
	if f.output == "-" {
		f.output = ""
	}
	file, err := f.read(command, words, f.output)
	if err != nil {
		return err
	}
	ctx, cancel := cli.Limits(command.Context(), f.timeout, cli.MemoryFlag(f.options.MaxMemory))
	defer cancel()
	program, warnings, err := cabs.Abstract(ctx, file.Path, file.Source, f.options)
	switch {
	case err != nil && ctx.Err() != nil:
		fmt.Fprintf(command.ErrOrStderr(), "sapa: %v, so nothing was written\n", context.Cause(ctx))
		return cli.ExitUnknown
	case err != nil:
		return err
	}
	cli.Warn(command.ErrOrStderr(), warnings)
	if f.output != "" {
		return cli.WriteFile(f.output, []byte(program))
	}
	_, err = io.WriteString(command.OutOrStdout(), program)
	return err
}
