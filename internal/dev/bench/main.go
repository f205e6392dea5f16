// Command bench measures bboom's engines against Rumur and Spin. Run it from the top of the repository:
//
//	go run ./internal/dev/bench [flags] [FILE.bp...]
//
// prints Markdown tables and writes a plot. With no files, it takes the three protocols of docs/performance.md.
//
//	go run ./internal/dev/bench course [flags] [MODEL[=FIRST_N]...]
//
// prints a table for the course's models that have a constant N.
//
//	go run ./internal/dev/bench nets [flags] TABLE.tsv...
//
// prints one that compares bboom with bfc.
package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"bboom/internal/base/report"
	"bboom/internal/cli"
	"bboom/internal/dev/peer"
	"bboom/lang"
)

type flags struct {
	limit  cli.TimeoutFlag
	memory cli.MemoryFlag
	most   int
	plot   string
}

func main() {
	f := &flags{limit: cli.TimeoutFlag(time.Minute), memory: 8 << 30}
	command := &cobra.Command{
		Use:   "bench [FILE.bp...]",
		Short: "Measure bboom's engines against Rumur and Spin, on the files or else on three protocols of the corpus",
		Args:  cobra.ArbitraryArgs,
		RunE:  f.run,
	}
	command.AddCommand(f.courseCommand(), f.netsCommand())
	command.PersistentFlags().Var(&f.limit, "limit", "the time that one run may take")
	command.PersistentFlags().Var(&f.memory, "max-memory", "the memory that one run may take")
	command.PersistentFlags().IntVar(&f.most, "most", 1024, "try no more threads than this")
	command.Flags().StringVar(&f.plot, "plot", "docs/performance.svg", "write the plot to this `file`")
	os.Exit(int(cli.Run(command)))
}

func (f *flags) limits() peer.Limits {
	return peer.Limits{Time: time.Duration(f.limit), Memory: uint64(f.memory)}
}

// withBboom builds the command for as long as measure runs.
func withBboom(command *cobra.Command, measure func(ctx context.Context, bboom string) error) error {
	ctx, stop := cli.Interruptible(command.Context())
	defer stop()
	dir, err := os.MkdirTemp("", "bboom-bench")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	bboom := filepath.Join(dir, "bboom")
	if out, err := exec.CommandContext(ctx, "go", "build", "-o", bboom, "bboom/cmd/bboom").CombinedOutput(); err != nil {
		return fmt.Errorf("building bboom: %w\n%s", err, out)
	}
	return measure(ctx, bboom)
}

func (f *flags) run(command *cobra.Command, paths []string) error {
	models, err := readModels(paths)
	if err != nil {
		return err
	}
	return withBboom(command, func(ctx context.Context, bboom string) error { return f.compareAll(ctx, command, bboom, models) })
}

func (f *flags) compareAll(ctx context.Context, command *cobra.Command, bboom string, models []model) error {
	limits := f.limits()
	bench := &bench{tools: tools(bboom, limits), limits: limits, most: report.Threads(f.most), log: command.ErrOrStderr()}
	var done []comparison
	for _, m := range models {
		c, err := bench.compare(ctx, m)
		if err != nil {
			return fmt.Errorf("%s: %w", m.name, err)
		}
		// Each model is reported at once, so that a long run that is cut short still leaves its results.
		done = append(done, c)
		c.writeTable(command.OutOrStdout(), limits)
		if err := cli.WriteFile(f.plot, plot(done, limits.Time)); err != nil {
			return err
		}
	}
	return nil
}

// model is a program to measure.
type model struct {
	name, path string
	program    *lang.Program
}

// protocols are all safe: the time to the first failure measures luck, not search.
var protocols = []string{
	"testdata/corpus/native/increment-cas.bp",
	"testdata/corpus/native/moesi.bp",
	"testdata/corpus/native/ticket.bp",
}

func readModels(paths []string) (models []model, err error) {
	if len(paths) == 0 {
		if _, err := os.Stat(protocols[0]); err != nil {
			return nil, fmt.Errorf("%w; name the files, or run from the top of the repository", err)
		}
		paths = protocols
	}
	for _, path := range paths {
		program, err := lang.ParseFile(path)
		if err != nil {
			return nil, err
		}
		models = append(models, model{filepath.Base(path), path, program})
	}
	return models, nil
}
