package main

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"bboom/cabs"
	"bboom/internal/base/text"
	"bboom/internal/cli"
)

// maxStatement keeps a long source line from pushing the values off the screen.
const maxStatement = 64

var styles = map[cabs.Verdict]cli.Style{cabs.Safe: cli.Good, cabs.Unsafe: cli.Bad, cabs.Unknown: cli.Caution}

// printResult puts the verdict last, where it stays in view after a long trace.
func printResult(w io.Writer, r *cabs.Result, hasMain bool) error {
	var evidence strings.Builder
	table := tabwriter.NewWriter(&evidence, 0, 0, 2, ' ', 0)
	switch {
	case r.Verdict == cabs.Unsafe:
		printTrace(table, r.Trace, hasMain)
	case r.Verdict == cabs.Safe && r.Method == cabs.ByAbstraction && len(r.Predicates) > 0:
		fmt.Fprintln(table, "predicates:")
		for _, p := range r.Predicates {
			fmt.Fprintf(table, "  %s\t%s\t%s\n", p.Name, p.Class, cell(p.Expression))
		}
	}
	if err := table.Flush(); err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	for line := range strings.Lines(evidence.String()) {
		fmt.Fprintln(out, strings.TrimRight(line, " \n"))
	}
	if len(r.Checked) > 0 {
		fmt.Fprintln(out, "checked:", cell(strings.Join(r.Checked, ", ")))
	}
	if len(r.Assumed) > 0 {
		fmt.Fprintln(out, "assumed:", cell(strings.Join(r.Assumed, "; ")))
	}
	style := styles[r.Verdict]
	if r.Verdict == cabs.Safe && !r.Sound {
		style = cli.Caution
	}
	fmt.Fprintf(out, "%s: %s\n", cli.PaletteFor(w).Paint(style, string(r.Verdict)), text.Printable(r.Summary()))
	if r.Method != "" {
		fmt.Fprintf(out, "by %s, after %s and %.2f s\n", r.Method, text.Count(r.Statistics.Rounds, "round"), r.Statistics.TotalSeconds)
	}
	return out.Flush()
}

func printTrace(w io.Writer, trace []cabs.Step, hasMain bool) {
	fmt.Fprintln(w, "step\tthread\tline\tstatement\tvalues")
	severalFiles := slices.ContainsFunc(trace, func(s cabs.Step) bool { return s.File != trace[0].File })
	for i, s := range trace {
		thread, place := fmt.Sprint(s.Thread), fmt.Sprint(s.Line)
		if s.Thread == 0 && hasMain {
			thread = "main"
		}
		if severalFiles {
			place = cell(s.File) + ":" + place
		}
		statement := []rune(cell(s.Statement))
		if len(statement) > maxStatement {
			statement = append(statement[:maxStatement-1], '…')
		}
		fmt.Fprintf(w, "%d\t%s\t%s\t%s\t%s\n", i+1, thread, place, string(statement), cell(strings.Join(effects(s), ", ")))
	}
}

// effects tells what a step saw, as x is 1, from what it did, as x = 2.
func effects(s cabs.Step) []string {
	var all []string
	describe := func(format string, values []cabs.Value) {
		for _, v := range values {
			all = append(all, fmt.Sprintf(format, v.Name, v.Value))
		}
	}
	describe("%s gives %s", s.Inputs)
	describe("%s is %s", s.Reads)
	describe("%s = %s", s.Changes)
	if s.Started != 0 {
		all = append(all, fmt.Sprintf("starts thread %d", s.Started))
	}
	if s.Remark != "" {
		all = append(all, s.Remark)
	}
	return all
}

func cell(s string) string { return text.Printable(strings.Join(strings.Fields(s), " ")) }
