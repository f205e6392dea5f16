package explain

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"bboom/internal/base/report"
	"bboom/internal/cli"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// statementWidth keeps generated statements, which run to thousands of columns, from burying the changes.
const statementWidth = 48

func reachesLabel(result report.Result, step report.Step) bool {
	return result.ErrorLabel != "" && slices.Contains(step.Labels, result.ErrorLabel)
}

// Ending is the remark on a step that ends its thread.
const Ending = "the thread ends"

func printTrace(w io.Writer, palette cli.Palette, t *template.Template, result report.Result) error {
	run, err := machine.Replay(t, result)
	if err != nil {
		return fmt.Errorf("%w: the counterexample does not replay: %w", report.ErrInternal, err)
	}
	if chosen := initialChoices(t, result.Initial); chosen != "" {
		fmt.Fprintf(w, "initially: %s\n\n", chosen)
	}
	width, skips := len("statement"), 0
	for _, step := range result.Trace {
		width = max(width, utf8.RuneCountInString(shortened(step.Statement)))
	}
	fmt.Fprintln(w, palette.Paint(cli.Faint, fmt.Sprintf("step  thread  line  %-*s  changes", width, "statement")))
	for i, step := range result.Trace {
		ends := run.EndMatters(run.States[i], run.Moves[i])
		effect := palette.Paint(cli.Accent, Effects(step, ends))
		if i == len(result.Trace)-1 {
			effect = palette.Paint(cli.Bad, "fails")
			if reachesLabel(result, step) {
				effect = palette.Paint(cli.Bad, "reaches "+result.ErrorLabel)
			}
		} else if step.Statement == "skip" && !ends {
			skips++
			continue
		}
		row := fmt.Sprintf("%4d  %6d  %4d  %-*s  %s", i+1, step.Thread, step.Line, width, shortened(step.Statement), effect)
		fmt.Fprintln(w, strings.TrimRight(row, " "))
	}
	if skips > 0 {
		fmt.Fprintln(w, palette.Paint(cli.Faint, "(steps that are just skip are not shown)"))
	}
	return nil
}

func shortened(statement string) string {
	if runes := []rune(statement); len(runes) > statementWidth {
		return string(runes[:statementWidth-3]) + "..."
	}
	return statement
}

// initialChoices lists the values of the variables whose declarations leave them open.
func initialChoices(t *template.Template, initial *report.State) string {
	open := func(variables []template.Variable, values map[string]bool) (list []string) {
		for _, v := range variables {
			if v.Init.Size() > 1 && (v.Procedure == "" || v.Procedure == "main") {
				list = append(list, binding(v.Name, values[v.Name]))
			}
		}
		return list
	}
	byThread := map[int][]string{}
	for thread, values := range initial.Threads {
		byThread[thread] = open(t.Locals(), values)
	}
	return joinParts(strings.Join(open(t.Shared(), initial.Shared), " "), grouped(byThread))
}

// Effects says what a step changed, and in which threads, and if asked that it ends its own.
func Effects(step report.Step, ends bool) string {
	var own []string
	if step.Taken != nil {
		own = append(own, strconv.FormatBool(*step.Taken))
	}
	if step.Started != nil {
		own = append(own, fmt.Sprintf("starts thread %d", *step.Started))
	}
	passive := map[int][]string{}
	for _, c := range step.Changes {
		if c.Thread == nil || *c.Thread == step.Thread {
			own = append(own, binding(c.Name, c.Value))
		} else {
			passive[*c.Thread] = append(passive[*c.Thread], binding(c.Name, c.Value))
		}
	}
	parts := grouped(passive)
	if ends {
		parts = append(parts, Ending)
	}
	return joinParts(strings.Join(own, " "), parts)
}

func binding(name string, value bool) string {
	if value {
		return name + "=1"
	}
	return name + "=0"
}

func joinParts(first string, rest []string) string {
	if first != "" {
		rest = append([]string{first}, rest...)
	}
	return strings.Join(rest, "; ")
}
