// Sapa verifies concurrent C programs by symmetry-aware predicate abstraction. See docs/sapa.md.
package main

import (
	"os"
	"slices"

	"github.com/spf13/cobra"

	"bboom/internal/cli"
)

func main() {
	root := &cobra.Command{
		Use:   "sapa",
		Short: "Verify concurrent C programs, for any number of threads",
		Long: `sapa proves that a concurrent C program has no failing assertion, or shows one.
On request it does the same for data races, deadlocks and misuse of memory.
It abstracts the program to a Boolean broadcast program, which the bboom executable checks.

Exit codes: 0 safe, 10 unsafe, 3 unknown, 1 bad input or usage, 4 internal error.`,
	}
	root.AddCommand(checkCommand(), abstractCommand())
	root.SetArgs(withoutPthread(os.Args[1:]))
	os.Exit(int(cli.Run(root)))
}

// withoutPthread gives gcc's flag -pthread the meaning that it has there. It would be read as -p thread.
func withoutPthread(words []string) []string {
	words = slices.Clone(words)
	for i := 0; i < len(words) && words[i] != "--"; i++ {
		if words[i] == "-pthread" {
			words[i] = "-D_REENTRANT"
		}
	}
	return words
}
