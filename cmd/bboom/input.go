package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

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
	threadsUsage    = "number of threads: the copies of all [any] processes, or the bound if the program starts its own"
	errorLabelUsage = "reaching this `label` is a failure too"
)

// constantsFlag is the values of -D.
type constantsFlag lang.Constants

func (c constantsFlag) String() string { return "" }
func (c constantsFlag) Type() string   { return "NAME=VALUE" }

func (c constantsFlag) Set(definition string) error {
	name, written, _ := strings.Cut(definition, "=")
	value, err := strconv.ParseInt(strings.TrimSpace(written), 10, 64)
	if err != nil {
		return errors.New("give a constant's name and an integer, as in N=5")
	}
	c[strings.TrimSpace(name)] = value
	return nil
}

// withConstants gives -D to a command that reads a program.
func withConstants(command *cobra.Command) *cobra.Command {
	command.Flags().VarP(constantsFlag{}, "define", "D", "replace the value of one of the program's constants")
	return command
}

func constantsOf(command *cobra.Command) lang.Constants {
	return lang.Constants(command.Flag("define").Value.(constantsFlag))
}

// readTemplate parses a file, prints its warnings, and applies an error label, which may be empty.
func readTemplate(command *cobra.Command, path, errorLabel string) (*template.Template, error) {
	program, err := constantsOf(command).ParseFile(path)
	if err != nil {
		return nil, err
	}
	cli.Warn(command.ErrOrStderr(), template.Of(program).Warnings)
	return template.Of(program).WithErrorLabel(errorLabel)
}
