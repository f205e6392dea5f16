// Tables reproduces Tables 1 and 2 of the paper on examples/c, as Markdown, beside the paper's own figures.
// Run it from the root of the repository, with bboom installed: go run ./internal/dev/tables
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"bboom/cabs"
	"bboom/internal/cli"
)

func main() {
	var r runner
	root := &cobra.Command{
		Use:   "tables",
		Short: "Reproduce the paper's two tables on the C examples",
		Args:  cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			ctx, cancel := cli.Interruptible(command.Context())
			defer cancel()
			return writeTables(command.OutOrStdout(), benchmarks, func(name string, mode cabs.Mode, n cabs.Threads) (*cabs.Result, error) {
				return r.check(ctx, name, mode, n)
			})
		},
	}
	root.Flags().StringVar(&r.examples, "examples", filepath.Join("examples", "c"), "the folder of the programs")
	root.Flags().StringVar(&r.bboom, "bboom", "", "the model checker (default $BBOOM, then on PATH)")
	root.Flags().DurationVar(&r.limit, "limit", 10*time.Second, "the time for one run")
	os.Exit(int(cli.Run(root)))
}

type runner struct {
	examples, bboom string
	limit           time.Duration
}

func (r runner) check(ctx context.Context, name string, mode cabs.Mode, n cabs.Threads) (*cabs.Result, error) {
	path := filepath.Join(r.examples, name+".c")
	source, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	limited, cancel := context.WithTimeout(ctx, r.limit)
	defer cancel()
	result, err := cabs.Check(limited, path, source, cabs.Options{Mode: mode, Threads: n, Bboom: r.bboom})
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	return result, err
}

type checkFunc func(name string, mode cabs.Mode, n cabs.Threads) (*cabs.Result, error)

type rowFunc func(benchmark, checkFunc) (string, error)

func writeTables(w io.Writer, benchmarks []benchmark, check checkFunc) error {
	for _, table := range []struct {
		head string
		row  rowFunc
	}{{obliviousHead, obliviousRow}, {awareHead, awareRow}, {soundnessHead, soundnessRow}} {
		fmt.Fprint(w, table.head)
		for _, b := range benchmarks {
			row, err := table.row(b, check)
			if err != nil {
				return fmt.Errorf("%s: %w", b.name, err)
			}
			fmt.Fprintf(w, "| %s | %s |\n", b.name, row)
		}
	}
	return nil
}
