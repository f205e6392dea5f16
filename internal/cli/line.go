//go:build !js

package cli

import (
	"io"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// commandLine is a command line as words, read before the command runs and in spite of any mistake in it.
type commandLine struct {
	words []string
	// flags has the flags of the command that the line names, each as a string.
	flags *pflag.FlagSet
}

func readLine(root *cobra.Command, words []string) commandLine {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.ParseErrorsAllowlist.UnknownFlags = true
	if command, rest, err := root.Find(words); err == nil {
		command.InitDefaultHelpFlag()
		command.Flags().VisitAll(func(flag *pflag.Flag) {
			flags.StringP(flag.Name, flag.Shorthand, flag.DefValue, "")
			flags.Lookup(flag.Name).NoOptDefVal = flag.NoOptDefVal
		})
		_ = flags.Parse(rest) // the command reports it
	}
	return commandLine{words, flags}
}

// value returns "" for a flag that the command does not have.
func (l commandLine) value(name string) string {
	if flag := l.flags.Lookup(name); flag != nil {
		return flag.Value.String()
	}
	return ""
}

func (l commandLine) isSet(name string) bool {
	set, err := strconv.ParseBool(l.value(name))
	return err == nil && set
}
