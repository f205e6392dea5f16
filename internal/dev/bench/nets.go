package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"bboom/internal/base/report"
	"bboom/internal/dev/corpus"
	"bboom/internal/dev/peer"
)

func (f *flags) netsCommand() *cobra.Command {
	var root string
	command := &cobra.Command{
		Use:   "nets TABLE.tsv...",
		Short: "Measure bboom against the bfc on PATH, on the thread transition systems that some tables list",
		Args:  cobra.MinimumNArgs(1),
		RunE: func(command *cobra.Command, tables []string) error {
			return withBboom(command, func(ctx context.Context, bboom string) error {
				out := command.OutOrStdout()
				fmt.Fprintln(out, "| Table | Files | bboom decides | bfc decides | Both | bboom's total | bfc's total | bboom's median | bfc's median | bboom's slowest |")
				fmt.Fprintln(out, "|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|")
				for _, table := range tables {
					contest := &contest{bboom: bboom, limits: f.limits(), log: command.ErrOrStderr()}
					if err := contest.run(ctx, table, cmp.Or(root, filepath.Dir(table))); err != nil {
						return err
					}
					contest.writeRow(out, filepath.Base(table))
				}
				return nil
			})
		},
	}
	command.Flags().StringVar(&root, "root", "", "the `folder` of the files, if it is not the table's")
	return command
}

// contest has the two tools' runs on the files of one table.
type contest struct {
	bboom  string
	limits peer.Limits
	log    io.Writer
	bouts  []bout
}

type bout struct{ ours, theirs peer.Outcome }

func (c *contest) run(ctx context.Context, table, root string) error {
	rows, err := corpus.Read(table)
	if err != nil {
		return err
	}
	for _, row := range rows {
		b, err := c.measure(ctx, filepath.Join(root, row.File), row.Flags)
		if err == nil {
			err = b.judge(report.Verdict(row.Questions[0].Want))
		}
		if err != nil {
			return fmt.Errorf("%s: %w", row.File, err)
		}
		fmt.Fprintf(c.log, "%s\tbboom\t%s\tbfc\t%s\n", row.File, describe(b.ours), describe(b.theirs))
		c.bouts = append(c.bouts, b)
	}
	return nil
}

// measure gives both tools the same flags: they spell --target and --initial alike.
func (c *contest) measure(ctx context.Context, path string, flags []string) (b bout, err error) {
	b.ours, err = peer.Measure(ctx, c.limits, "", slices.Concat([]string{c.bboom, "check", "--json"}, flags, []string{"--", path}), readResult)
	if err == nil {
		b.theirs, err = peer.Bfc(ctx, c.limits, path, flags)
	}
	return b, err
}

// judge refuses a wrong answer of ours. One of bfc's counts as none.
func (b *bout) judge(right report.Verdict) error {
	if b.ours.Verdict != right && b.ours.Verdict != report.Unknown {
		return fmt.Errorf("%w: bboom says %s, and the table %s", report.ErrInternal, b.ours.Verdict, right)
	}
	if b.theirs.Verdict != right {
		b.theirs.Verdict = report.Unknown
	}
	return nil
}

// times are those of one tool, on the files that both decide.
type times []time.Duration

func (t times) total() (sum time.Duration) {
	for _, each := range t {
		sum += each
	}
	return sum
}

func (t times) median() time.Duration {
	if len(t) == 0 {
		return 0
	}
	return slices.Sorted(slices.Values(t))[len(t)/2]
}

func (c *contest) writeRow(out io.Writer, name string) {
	var ours, theirs times
	var slowest time.Duration
	weDecide, theyDecide := 0, 0
	for _, b := range c.bouts {
		we, they := b.ours.Verdict != report.Unknown, b.theirs.Verdict != report.Unknown
		if we {
			weDecide, slowest = weDecide+1, max(slowest, b.ours.Time)
		}
		if they {
			theyDecide++
		}
		if we && they {
			ours, theirs = append(ours, b.ours.Time), append(theirs, b.theirs.Time)
		}
	}
	fmt.Fprintf(out, "| %s | %d | %d | %d | %d | %s | %s | %s | %s | %s |\n", name, len(c.bouts), weDecide, theyDecide, len(ours),
		seconds(ours.total()), seconds(theirs.total()), seconds(ours.median()), seconds(theirs.median()), seconds(slowest))
}
