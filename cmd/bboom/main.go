// Command bboom checks Boolean broadcast programs, and has tools for teaching with them.
package main

import (
	"os"

	"github.com/spf13/cobra"

	"bboom/internal/cli"
)

func main() {
	os.Exit(int(cli.Run(newRootCommand())))
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "bboom",
		Short: "Check Boolean broadcast programs, for any number of threads",
		Example: `  bboom check lock.bp          prove it for any number of threads, or find the fewest that fail
  bboom check lock.bp -n 20    check it for 20 threads`,
	}
	root.AddCommand(newCheckCommand())
	return root
}
