// Package explain prints a result for people to read.
package explain

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/cli"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
	"bboom/internal/view/story"
)

// printer keeps the first error of its writer for Flush.
type printer struct {
	*bufio.Writer
	palette cli.Palette
	// brief leaves the trace out.
	brief bool
}

// Result prints the trace, if there is one, and then the verdict on the question asked.
// The program may be nil if the verdict is unknown.
func Result(w io.Writer, program *template.Program, result report.Result, asked report.Threads) error {
	return printer{Writer: bufio.NewWriterSize(w, min(1<<16, 1<<12+len(result.Trace)<<6)), palette: cli.PaletteFor(w)}.result(program, result, asked)
}

// Verdict returns the lines that Result prints after the trace. The first has the verdict.
func Verdict(program *template.Program, result report.Result, asked report.Threads) ([]string, error) {
	var out strings.Builder
	err := printer{Writer: bufio.NewWriter(&out), brief: true}.result(program, result, asked)
	return strings.Split(strings.TrimSuffix(out.String(), "\n"), "\n"), err
}

func (p printer) result(program *template.Program, result report.Result, asked report.Threads) error {
	switch result.Verdict {
	case report.Safe:
		p.safe(template.Of(program), result)
	case report.Unsafe:
		if err := p.unsafe(template.Of(program), result, asked); err != nil {
			return fmt.Errorf("%w: the counterexample does not replay: %w", report.ErrInternal, err)
		}
	default:
		fmt.Fprintf(p, "%s: %s\n", p.palette.Paint(cli.Caution, "unknown"), result.Reason)
	}
	if method := result.Method; method != "" {
		if result.States > 0 {
			method += " (" + text.Count(result.States, "state") + ")"
		}
		p.line(cli.Faint, "method: "+method)
	}
	return p.Flush()
}

func (p printer) line(style cli.Style, s string) { fmt.Fprintln(p, p.palette.Paint(style, s)) }

func (p printer) safe(t *template.Template, result report.Result) {
	if t.Net != nil {
		p.safeNet(t, result)
		return
	}
	checked, unchecked := story.Scope(t, result)
	p.safeFor(story.Population(t, result.Threads, nil), checked, unchecked)
}

func (p printer) safeFor(population, checked, unchecked string) {
	fmt.Fprintf(p, "%s for %s\n", p.palette.Paint(cli.Good, "safe"), population)
	fmt.Fprintln(p, "checked:", checked)
	if unchecked != "" {
		fmt.Fprintln(p, p.palette.Paint(cli.Caution, "not checked:"), unchecked)
	}
}

func (p printer) unsafe(t *template.Template, result report.Result, asked report.Threads) error {
	if t.Net != nil {
		return p.unsafeNet(t, result)
	}
	run, err := machine.Replay(t, result)
	if err != nil {
		return err
	}
	if !p.brief {
		if err := p.run(run); err != nil {
			return err
		}
	}
	fmt.Fprintf(p, "%s: %s with %s", p.palette.Paint(cli.Bad, "unsafe"), story.Violation(result), story.Population(t, result.Threads, run.Division))
	if asked == report.Any && result.Threads > t.LeastThreads() {
		fmt.Fprint(p, ", and not with fewer")
	}
	fmt.Fprintln(p)
	return nil
}

// run prints paragraphs, each followed by an empty line: the initial values, the steps, and what is wrong at their end.
func (p printer) run(run *machine.Run) error {
	teller := story.New(run.Machine)
	finding, err := teller.Finding(run)
	if err != nil {
		return err
	}
	if chosen := teller.Initially(run.First); chosen != "" {
		fmt.Fprintf(p, "initially: %s\n\n", chosen)
	}
	if len(run.Moves) > 0 {
		p.trace(teller, run, finding.Starvation)
		fmt.Fprintln(p)
	}
	for _, line := range finding.Lines() {
		fmt.Fprintln(p, line)
	}
	if finding.Paragraphs != nil {
		fmt.Fprintln(p)
	}
	return nil
}
