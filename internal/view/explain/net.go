package explain

import (
	"fmt"
	"strconv"
	"strings"
	"text/tabwriter"

	"bboom/internal/base/report"
	"bboom/internal/cli"
	"bboom/internal/core/nets"
	"bboom/internal/core/template"
	"bboom/internal/view/netstory"
	"bboom/internal/view/story"
)

func (p printer) safeNet(t *template.Template, result report.Result) {
	checked, unchecked := netstory.Scope(t, result.Threads)
	p.safeFor(netstory.Population(t, result.Threads), checked, unchecked)
}

func (p printer) unsafeNet(t *template.Template, result report.Result) error {
	run, err := t.Net.Replay(result)
	if err != nil {
		return err
	}
	if !p.brief {
		p.netRun(run)
	}
	fmt.Fprintf(p, "%s: %s\n", p.palette.Paint(cli.Bad, "unsafe"), netstory.Violation(run))
	return nil
}

func (p printer) netRun(run *nets.Run) {
	first := netstory.State(run.System, run.First)
	if len(run.First.Threads) > 0 {
		first += " (" + netstory.Threads(run.First) + ")"
	}
	fmt.Fprintf(p, "initially: %s\n\n", first)
	if len(run.Steps) > 0 {
		p.netTable(run)
		fmt.Fprintln(p)
	}
	fmt.Fprintf(p, "%s, the state is:\n  %s\nwhich covers:\n  %s\n\n", story.After(len(run.Steps)), netstory.State(run.System, run.Last), run.Target.Text)
}

func (p printer) netTable(run *nets.Run) {
	var table strings.Builder
	cells := tabwriter.NewWriter(&table, 0, 0, len(gap), ' ', 0)
	add := func(step, thread, line, rule, changes string) {
		if run.Kind == nets.Threads {
			step += "\t" + thread
		}
		fmt.Fprintf(cells, "%s\t%s\t%s\t%s\n", step, line, rule, changes)
	}
	add("step", "thread", "line", run.Kind.Noun(), "changes")
	for i, step := range run.Steps {
		thread := "-"
		if step.Thread != nets.Nobody {
			thread = strconv.Itoa(int(step.Thread))
		}
		add(strconv.Itoa(i+1), thread, strconv.Itoa(step.Rule.Pos.Line), netstory.Quote(step.Rule).Cut(room).Text, netstory.Effects(run.System, step))
	}
	_ = cells.Flush() // a Builder cannot fail
	heading, rows, _ := strings.Cut(table.String(), "\n")
	p.line(cli.Faint, heading)
	for row := range strings.Lines(rows) {
		fmt.Fprintln(p, strings.TrimRight(row, " \n"))
	}
}
