package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"bboom/internal/base/text"
	"bboom/internal/cli"
	"bboom/lang"
)

type fmtOptions struct{ write, list bool }

func newFmtCommand() *cobra.Command {
	var options fmtOptions
	command := &cobra.Command{
		Use:   "fmt [-w] [-l] FILE...",
		Short: "Lay out programs in the standard way",
		Long: `Print programs of either dialect in the standard layout. Meaning is kept, and so are comments, in any encoding.
FILE may be "-" for standard input. A file with a syntax error is reported and left alone.`,
		Example: `  bboom fmt lock.bp       print the formatted program
  bboom fmt -w *.bp       rewrite the files
  bboom fmt -l *.bp       list the files that would change`,
		ValidArgsFunction: cobra.FixedCompletions([]string{"bp"}, cobra.ShellCompDirectiveFilterFileExt),
		RunE:              options.run,
	}
	command.Flags().BoolVarP(&options.write, "write", "w", false, "write the result back to each file instead of printing it")
	command.Flags().BoolVarP(&options.list, "list", "l", false, "list the files whose layout differs instead of printing them")
	return command
}

func (o *fmtOptions) run(command *cobra.Command, paths []string) (err error) {
	switch {
	case len(paths) == 0:
		return errors.New(`fmt needs a file, or "-" for standard input`)
	case o.write && slices.Contains(paths, "-"):
		return errors.New("-w cannot rewrite standard input")
	}
	for _, path := range paths {
		if fault := o.formatFile(path, command.OutOrStdout()); fault != nil {
			code := cli.Report(command, fault)
			if !errors.Is(err, cli.ExitInternal) {
				err = code
			}
		}
	}
	return err
}

func (o *fmtOptions) formatFile(path string, out io.Writer) error {
	data, err := text.ReadFile(path, text.MaxProgramSize)
	if err != nil {
		return err
	}
	formatted, err := lang.Format(text.DisplayName(path), data)
	switch {
	case err != nil:
		return err
	case !o.write && !o.list:
		_, err = out.Write(formatted)
		return err
	case bytes.Equal(data, formatted):
		return nil
	}
	if o.list {
		fmt.Fprintln(out, text.DisplayName(path))
	}
	if o.write {
		return cli.WriteFile(path, formatted)
	}
	return nil
}
