package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"bboom/internal/base/report"
	"bboom/internal/core/template"
	"bboom/internal/dev/peer"
	"bboom/internal/view/export"
	"bboom/lang"
)

// lesson is a safe model of the course with a constant N, and what to check of it.
type lesson struct {
	name, file string
	checks     report.Checks
	peers      []peer.Tool
}

var lessons = []lesson{
	{"philosophers-room", "philosophers-room.bp", report.CheckSafety | report.CheckDeadlock, []peer.Tool{peer.Spin, peer.Rumur}},
	{"filter", "filter.bp", report.CheckSafety | report.CheckDeadlock, []peer.Tool{peer.Spin, peer.Rumur}},
	{"szymanski", "szymanski.bp", report.CheckSafety | report.CheckDeadlock, []peer.Tool{peer.Spin, peer.Rumur}},
	{"filter-progress", "filter.bp", report.CheckProgress, []peer.Tool{peer.Spin}},
}

func (l lesson) path() string { return "testdata/corpus/teaching/" + l.file }

// heat is a lesson with the size at which its race starts.
type heat struct {
	lesson
	from size
}

func lessonNames() (names []string) {
	for _, l := range lessons {
		names = append(names, l.name)
	}
	return names
}

// parseHeats reads arguments of the form MODEL or MODEL=N. None means all.
func parseHeats(args []string) (heats []heat, err error) {
	if len(args) == 0 {
		args = lessonNames()
	}
	for _, arg := range args {
		name, from, _ := strings.Cut(arg, "=")
		i := slices.Index(lessonNames(), name)
		if i < 0 {
			return nil, fmt.Errorf("the models are %s, not %q", strings.Join(lessonNames(), ", "), name)
		}
		h := heat{lesson: lessons[i]}
		if _, err := fmt.Sscanln(cmp.Or(from, "2"), &h.from); err != nil || h.from < 2 {
			return nil, fmt.Errorf("%s: give a first N of at least 2", arg)
		}
		heats = append(heats, h)
	}
	return heats, nil
}

func (f *flags) courseCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "course [MODEL[=FIRST_N]...]",
		Short: "Measure bboom at the largest N that the faster of Spin and Rumur finishes, on " + strings.Join(lessonNames(), ", "),
		RunE: func(command *cobra.Command, args []string) error {
			heats, err := parseHeats(args)
			if err != nil {
				return err
			}
			return withBboom(command, func(ctx context.Context, bboom string) error {
				out := command.OutOrStdout()
				fmt.Fprintln(out, "| Model | Checks | N | Spin | Rumur | bboom | Speed against the faster peer | Why no larger N |\n|---|---|--:|--:|--:|--:|--:|---|")
				for _, h := range heats {
					r := &race{name: h.name, peers: h.entrants(), limits: f.limits(), log: command.ErrOrStderr()}
					if err := h.run(ctx, r, h.own(bboom), size(f.most), out); err != nil {
						return fmt.Errorf("%s: %w", h.name, err)
					}
				}
				return nil
			})
		},
	}
}

func (l lesson) entrants() (all []*entrant) {
	for _, tool := range l.peers {
		all = append(all, &entrant{name: string(tool), check: func(ctx context.Context, n size, limits peer.Limits) (peer.Outcome, error) {
			program, err := lang.Constants{"N": int64(n)}.ParseFile(l.path())
			if err != nil {
				return peer.Outcome{}, err
			}
			return tool.Check(ctx, template.Of(program), export.Options{Checks: l.checks}, peer.Options{Limits: limits, Optimise: true})
		}})
	}
	return all
}

func (l lesson) own(bboom string) *entrant {
	return &entrant{name: "bboom", check: func(ctx context.Context, n size, limits peer.Limits) (peer.Outcome, error) {
		return peer.Measure(ctx, limits, "", []string{bboom, "check", "--json", "-D", fmt.Sprint("N=", n), "--check", l.checks.String(), l.path()}, readResult)
	}}
}

// run has the peers race, measures bboom where they end, and writes a row of the table.
func (h heat) run(ctx context.Context, r *race, own *entrant, most size, out io.Writer) error {
	winner, err := r.run(ctx, h.from, most)
	if err != nil {
		return err
	}
	if winner == nil {
		fmt.Fprintf(out, "| %s | %s | – | – | – | – | – | no peer finishes N = %d |\n", h.name, h.checks, h.from)
		return nil
	}
	ours, err := r.measure(ctx, own, winner.reached, r.limits)
	if err != nil {
		return err
	}
	cells, time, speed := map[peer.Tool]string{peer.Spin: "–", peer.Rumur: "–"}, string(ours.Limit)+" limit", "–"
	if ours.Limit == "" {
		time, speed = seconds(ours.Time), ratio(float64(winner.last.Time)/float64(ours.Time))
	}
	for _, e := range r.peers {
		cells[peer.Tool(e.name)] = e.cell(winner.reached)
	}
	fmt.Fprintf(out, "| %s | %s | %d | %s | %s | %s | %s | %s |\n",
		h.name, h.checks, winner.reached, cells[peer.Spin], cells[peer.Rumur], time, speed, cmp.Or(winner.out, "no more was tried"))
	return nil
}

// cell says how a peer did at a size.
func (e *entrant) cell(n size) string {
	switch searches := e.last.Searches; {
	case e.reached != n:
		return e.out
	case len(searches) > 1:
		return fmt.Sprintf("%s for %d claims, the quickest %s", seconds(e.last.Time), len(searches), seconds(slices.Min(searches)))
	}
	return seconds(e.last.Time)
}
