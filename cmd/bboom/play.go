package main

import (
	"fmt"

	"github.com/pkg/browser"
	"github.com/spf13/cobra"

	"bboom/internal/cli"
	"bboom/internal/view/playground"
	"bboom/internal/view/service"
)

func newPlayCommand() *cobra.Command {
	var (
		options   playground.Options
		noBrowser bool
	)
	limits := playground.UsualLimits
	command := &cobra.Command{
		Use:   "play [FILE]",
		Short: "Write, check and step programs in a browser",
		Long: `Serve the playground to this computer alone, print its address, and open it in a browser.
The page can open and save FILE, which need not exist yet, and no other. Ctrl-C ends it.`,
		Example: `  bboom play            start with the course
  bboom play lock.bp    work on a file`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: cobra.FixedCompletions([]string{"bp"}, cobra.ShellCompDirectiveFilterFileExt),
		RunE: func(command *cobra.Command, args []string) (err error) {
			if len(args) > 0 {
				options.File = args[0]
			}
			options.Runner, err = service.NewRunner(limits)
			if err != nil {
				return err
			}
			server, err := playground.Listen(options)
			if err != nil {
				return err
			}
			ctx, release := cli.Interruptible(command.Context())
			defer release()
			fmt.Fprintln(command.OutOrStdout(), server.Address())
			if !noBrowser {
				go openBrowser(command, server.Address()) // some openers return only when the browser ends
			}
			return server.Serve(ctx)
		},
	}
	flags := command.Flags()
	flags.BoolVar(&noBrowser, "no-browser", false, "only print the address")
	flags.Uint16Var((*uint16)(&options.Port), "port", 0, "listen on this `port` instead of any free one")
	flags.Var(&limits.Time, "timeout", "a check answers unknown after this time")
	flags.Var(&limits.Memory, "max-memory", "a check answers unknown at this size")
	return command
}

func openBrowser(command *cobra.Command, address string) {
	browser.Stdout, browser.Stderr = command.ErrOrStderr(), command.ErrOrStderr()
	if err := browser.OpenURL(address); err != nil {
		cli.Warn(command.ErrOrStderr(), []string{fmt.Sprintf("no browser could be opened (%v); open the address yourself", err)})
	}
}
