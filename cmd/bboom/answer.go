package main

import (
	"github.com/spf13/cobra"

	"bboom/internal/view/service"
)

// newAnswerCommand is the child process of play and lsp.
func newAnswerCommand() *cobra.Command {
	return &cobra.Command{
		Use:    service.Command,
		Hidden: true,
		Args:   cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			return service.Serve(command.Context(), command.InOrStdin(), command.OutOrStdout())
		},
	}
}
