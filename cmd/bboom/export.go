package main

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"bboom/internal/base/text"
	"bboom/internal/cli"
	"bboom/internal/core/template"
	"bboom/internal/view/export"
	"bboom/internal/view/netstory"
)

// translations has, for each language, how to write it and how a comment starts in it.
var translations = map[string]struct {
	translate func(*template.Template, export.Options) (export.Translation, error)
	comment   string
}{
	"promela": {export.Promela, "//"},
	"murphi":  {export.Murphi, "--"},
	"bp": {func(t *template.Template, _ export.Options) (export.Translation, error) {
		return export.Translation{Text: export.Broadcast(t)}, nil
	}, "//"},
}

func newExportCommand() *cobra.Command {
	var (
		language, errorLabel string
		output               outputFlag
		options              = export.Options{Threads: 2}
		languages            = slices.Sorted(maps.Keys(translations))
	)
	command := &cobra.Command{
		Use:   "export --to " + strings.Join(languages, "|") + " FILE",
		Short: "Translate a program for Spin or Rumur, or to the broadcast dialect",
		Long:  "Translate a program for Spin or Rumur, or to the broadcast dialect.\nThe header of a model has the commands that check it. A translation to bp keeps all properties.",
		Example: `  bboom export --to promela lock.bp -n 3 -o lock.pml
  bboom export --to murphi filter.bp -D N=4 --check safety,deadlock -o filter.m
  bboom export --to bp from-satabs.bp`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completePrograms,
		RunE: func(command *cobra.Command, args []string) error {
			to, known := translations[language]
			if !known {
				return fmt.Errorf("give --to one of %s%s", strings.Join(languages, ", "), text.Suggest(language, languages))
			}
			t, err := readTemplate(command, args[0], errorLabel)
			if err != nil {
				return err
			}
			if !command.Flags().Changed("threads") && t.Net != nil {
				options.Threads = max(options.Threads, t.LeastThreads())
			}
			if err := errors.Join(refuseChecks(t, options.Checks), export.Admit(t)); err != nil {
				return err
			}
			model, err := to.translate(t, options)
			if err != nil {
				return err
			}
			cli.Warn(command.ErrOrStderr(), model.Warnings)
			return output.write(command, args[0], t, netstory.WithLegend(model.Text, t, to.comment))
		},
	}
	command.Flags().StringVar(&language, "to", "", "the `language`: promela for Spin, murphi for Rumur, bp for the broadcast dialect")
	command.Flags().VarP((*countFlag)(&options.Threads), "threads", "n", threadsUsage+"; bp holds for any")
	command.Flags().StringVar(&errorLabel, "error-label", "", errorLabelUsage)
	(*checksFlag)(&options.Checks).register(command)
	output.register(command)
	cobra.CheckErr(command.RegisterFlagCompletionFunc("to", cobra.FixedCompletions(languages, cobra.ShellCompDirectiveNoFileComp)))
	return command
}
