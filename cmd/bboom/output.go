package main

import (
	"github.com/spf13/cobra"

	"bboom/internal/base/report"
	"bboom/internal/cli"
	"bboom/internal/core/template"
	"bboom/internal/view/runpage"
	"bboom/lang"
)

var completePrograms = cobra.FixedCompletions([]string{"bp", "tts", "spec"}, cobra.ShellCompDirectiveFilterFileExt)

// outputFlag is the value of -o. Empty and "-" mean standard output.
type outputFlag string

func (o *outputFlag) register(command *cobra.Command) {
	command.Flags().StringVarP((*string)(o), "output", "o", "", "write to this `file` instead of standard output")
}

func (o *outputFlag) write(command *cobra.Command, input string, t *template.Template, data []byte) error {
	if *o == "" || *o == "-" {
		_, err := command.OutOrStdout().Write(data)
		return err
	}
	if err := cli.RefuseOverwrite(input, string(*o)); err != nil {
		return err
	}
	return writeOutput(string(*o), t, data)
}

const htmlUsage = "write the result as a page that works offline to this `file`"

// writePage does nothing if no path was given.
func writePage(path string, program *lang.Program, result report.Result) error {
	if path == "" || program == nil {
		return nil
	}
	page, err := runpage.HTML(template.Of(program), result)
	if err != nil {
		return err
	}
	return writeOutput(path, template.Of(program), page)
}

// writeOutput spares the file of the target, which unlike the program's is known only once that has been read.
func writeOutput(path string, t *template.Template, data []byte) error {
	if err := cli.RefuseOverwrite(t.TargetFile, path); err != nil {
		return err
	}
	return cli.WriteFile(path, data)
}
