package main

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"bboom/internal/base/report"
	"bboom/internal/cli"
	"bboom/internal/core/template"
	"bboom/lang"
)

// countFlag is a number of threads, for the commands to which "any" makes no sense.
type countFlag report.Threads

func (f *countFlag) String() string { return strconv.Itoa(int(*f)) }
func (f *countFlag) Type() string   { return "N" }

func (f *countFlag) Set(value string) error {
	n, err := strconv.Atoi(value)
	if err != nil || template.CheckThreads(report.Threads(n)) != nil {
		return fmt.Errorf("give a number of threads from 1 to the limit of %d", template.MaxThreads)
	}
	*f = countFlag(n)
	return nil
}

const (
	threadsUsage    = "number of threads: the copies of all [any] processes, the bound if the program starts its own, or all that a net does not fix"
	errorLabelUsage = "reaching this `label` is a failure too"
)

// withReadingFlags gives a command that reads a program the flags that say how.
func withReadingFlags(command *cobra.Command) *cobra.Command {
	flags := command.Flags()
	flags.VarP(cli.ConstantsFlag{}, "define", "D", "replace the value of one of the program's constants")
	addDialectFlag(command)
	flags.Bool("all-in-main", false, "start all threads of a CPROVER program in main")
	flags.Var(new(stateFlag), "target", "the failure of a .tts file, as 's|l,m' or in a file (default: the .prop file beside it)")
	flags.Var(new(stateFlag), "initial", "the start of a .tts file, as 's|l,m/a,b' (default 0/0)")
	return command
}

func addDialectFlag(command *cobra.Command) {
	command.Flags().String("dialect", "", "read a program with procedures as `cprover|getafix` does, whatever its text suggests")
	completions := cobra.FixedCompletions([]string{"cprover", "getafix"}, cobra.ShellCompDirectiveNoFileComp)
	cobra.CheckErr(command.RegisterFlagCompletionFunc("dialect", completions))
}

// stateFlag is the value of --target or --initial.
type stateFlag string

func (f *stateFlag) String() string { return string(*f) }
func (f *stateFlag) Type() string   { return "STATE" }

// Set refuses the empty text, which a script's unset variable gives, and which would silently mean the default.
func (f *stateFlag) Set(value string) error {
	if value == "" {
		return errors.New("give a state, such as '0|1,1'")
	}
	*f = stateFlag(value)
	return nil
}

func optionsOf(command *cobra.Command) lang.Options {
	value := func(flag string) string { return command.Flag(flag).Value.String() }
	return lang.Options{
		Constants: lang.Constants(command.Flag("define").Value.(cli.ConstantsFlag)),
		Dialect:   value("dialect"), AllInMain: value("all-in-main") == "true", Target: value("target"), Initial: value("initial"),
	}
}

// readTemplate parses a file, prints its warnings, and applies an error label, which may be empty.
func readTemplate(command *cobra.Command, path, errorLabel string) (*template.Template, error) {
	program, err := optionsOf(command).ParseFile(path)
	if err != nil {
		return nil, err
	}
	cli.Warn(command.ErrOrStderr(), template.Of(program).Warnings)
	return template.Of(program).WithErrorLabel(errorLabel)
}
