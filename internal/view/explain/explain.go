// Package explain prints a result for people to read.
package explain

import (
	"bufio"
	"fmt"
	"io"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/cli"
	"bboom/internal/core/template"
)

// Coverage puts a thread count into words.
func Coverage(n report.Threads) string {
	if n == report.Any {
		return "any number of threads"
	}
	return text.Count(n, "thread")
}

// Result prints the trace, if there is one, and then the verdict on the question asked.
// The program may be nil if there is no trace.
func Result(w io.Writer, program *template.Program, result report.Result, asked report.Threads) error {
	palette, out := cli.PaletteFor(w), bufio.NewWriter(w)
	switch result.Verdict {
	case report.Safe:
		fmt.Fprintf(out, "%s for %s\n", palette.Paint(cli.Good, "safe"), Coverage(result.Threads))
	case report.Unsafe:
		if err := printTrace(out, palette, template.Of(program), result); err != nil {
			return err
		}
		fmt.Fprintf(out, "\n%s: %s with %s", palette.Paint(cli.Bad, "unsafe"), failure(result), Coverage(result.Threads))
		if asked == report.Any && result.Threads > 1 {
			fmt.Fprint(out, ", and not with fewer")
		}
		fmt.Fprintln(out)
	default:
		fmt.Fprintf(out, "%s: %s\n", palette.Paint(cli.Caution, "unknown"), result.Reason)
	}
	if method := result.Method; method != "" {
		if result.States > 0 {
			method += " (" + text.Count(result.States, "state") + ")"
		}
		fmt.Fprintln(out, palette.Paint(cli.Faint, "method: "+method))
	}
	return out.Flush()
}

func failure(result report.Result) string {
	last := result.Trace[len(result.Trace)-1]
	if reachesLabel(result, last) {
		return fmt.Sprintf("label %s on line %d is reached", result.ErrorLabel, last.Line)
	}
	return fmt.Sprintf("the assertion on line %d can fail", last.Line)
}
