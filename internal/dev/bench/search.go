package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"bboom/internal/base/report"
	"bboom/internal/dev/peer"
)

type bench struct {
	tools  []tool
	limits peer.Limits
	most   report.Threads
	log    io.Writer
}

type run struct {
	threads report.Threads
	peer.Outcome
}

// series is one tool's runs on one model.
type series struct {
	tool
	// finished is in ascending order of threads.
	finished []run
	// failed is the smallest run that hit a limit, or nil.
	failed *run
}

func (s *series) at(n report.Threads) (run, bool) {
	i := slices.IndexFunc(s.finished, func(r run) bool { return r.threads == n })
	if i < 0 {
		return run{}, false
	}
	return s.finished[i], true
}

// largest is the zero run if none finished.
func (s *series) largest() run {
	if len(s.finished) == 0 {
		return run{}
	}
	return s.finished[len(s.finished)-1]
}

// comparison has Rumur's series first.
type comparison struct {
	model
	series []*series
}

func (b *bench) compare(ctx context.Context, m model) (comparison, error) {
	c := comparison{model: m}
	for _, t := range b.tools {
		s := &series{tool: t}
		c.series = append(c.series, s)
		for n := b.next(s); n > 0; n = b.next(s) {
			if err := b.measure(ctx, c, s, n); err != nil {
				return c, err
			}
		}
		common := c.series[0].largest().threads
		if _, measured := s.at(common); !measured && common > 0 && common < s.largest().threads {
			if err := b.measure(ctx, c, s, common); err != nil {
				return c, err
			}
		}
	}
	return c, nil
}

func (b *bench) measure(ctx context.Context, c comparison, s *series, n report.Threads) error {
	outcome, err := s.check(ctx, c.model, n)
	if err != nil {
		return fmt.Errorf("%s with %d threads: %w", s.name, n, err)
	}
	fmt.Fprintf(b.log, "%s\t%s\tn=%d\t%s\n", c.name, s.name, n, describe(outcome))
	if outcome.Verdict == report.Unknown {
		s.failed = &run{n, outcome}
		return nil
	}
	for _, other := range c.series {
		if r, ok := other.at(n); ok && r.Verdict != outcome.Verdict {
			return fmt.Errorf("%w: with %d threads %s says %s, and %s says %s", report.ErrInternal, n, s.name, outcome.Verdict, other.name, r.Verdict)
		}
	}
	s.finished = append(s.finished, run{n, outcome})
	slices.SortFunc(s.finished, func(a, b run) int { return cmp.Compare(a.threads, b.threads) })
	return nil
}

// next returns the number of threads to try, or 0 to stop. A run that fails costs the whole limit, so it aims by
// extrapolation, and past ten threads is content to find the largest number to within a fifth.
func (b *bench) next(s *series) report.Threads {
	last, ceiling := s.largest(), min(b.most, s.most)
	least := min(last.threads+max(1, last.threads/5), ceiling)
	if s.failed != nil {
		ceiling = min(ceiling, s.failed.threads-1)
	}
	if least > ceiling || least == last.threads {
		return 0
	}
	if len(s.finished) < 2 {
		return min(last.threads+2, ceiling)
	}
	// Time grows no faster than exponentially between two runs, but start-up hides the growth of the first ones.
	before := s.finished[len(s.finished)-2]
	growth := math.Log(float64(last.Time)/float64(before.Time)) / float64(last.threads-before.threads)
	room := math.Log(float64(b.limits.Time) / float64(last.Time))
	stride := float64(last.threads)
	if last.threads < 10 {
		stride = 2
	}
	if growth > 0 {
		stride = min(stride, room/growth)
	}
	n := max(last.threads+report.Threads(stride), least)
	if s.failed != nil {
		n = min(n, max((last.threads+s.failed.threads)/2, least))
	}
	return min(n, ceiling)
}

func describe(o peer.Outcome) string {
	return fmt.Sprintf("%s\t%s\t%s\t%d states", cmp.Or(string(o.Limit), string(o.Verdict)), seconds(o.Time), mebibytes(o.Memory), o.States)
}

func seconds(d time.Duration) string {
	if d.Round(time.Millisecond) < time.Second {
		return fmt.Sprintf("%.3g ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%.3g s", d.Seconds())
}

func mebibytes(size uint64) string { return fmt.Sprintf("%d MiB", size>>20) }
