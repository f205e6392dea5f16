// Command bboom checks Boolean broadcast programs, and has tools for teaching with them.
package main

import (
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"bboom/internal/cli"
)

func main() {
	root := newRootCommand()
	if isBoomLine(root, os.Args) {
		root = newBoomCommand(filepath.Base(os.Args[0]))
	}
	os.Exit(int(cli.Run(root)))
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "bboom",
		Short: "Check Boolean broadcast programs, for any number of threads",
		Example: `  bboom check lock.bp          prove it for any number of threads, or find the fewest that fail
  bboom check lock.bp -n 20    check it for 20 threads
  bboom --stats -t --threadbound 3 abstract.bp    BOOM's command line, as SATABS runs it`,
	}
	root.AddCommand(newFmtCommand(), newPlayCommand(), newLSPCommand(), newAnswerCommand())
	for _, command := range []*cobra.Command{newCheckCommand(), newSimCommand(), newReplayCommand(), newGraphCommand(), newExportCommand()} {
		root.AddCommand(withReadingFlags(command))
	}
	return root
}
