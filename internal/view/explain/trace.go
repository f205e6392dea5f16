package explain

import (
	"slices"
	"strconv"
	"strings"

	"bboom/internal/cli"
	"bboom/internal/core/machine"
	"bboom/internal/view/story"
)

// row is a step, a statement within one, or only a remark across the table.
type row struct {
	// number is empty within a step.
	number string
	thread machine.ThreadID
	story.Quote
	effect string
	style  cli.Style
	remark string
}

// trace prints the steps. The starvation is nil for any other finding.
func (p printer) trace(t *story.Teller, steps []story.Step, starvation *story.Starvation) {
	// The last step may be what breaks an invariant, and every step of a loop counts towards its fairness.
	mustShow := func(i int) bool {
		return i == len(steps)-1 || starvation != nil && (i >= starvation.Loop || i+1 == starvation.Since)
	}
	var rows []row
	var folded []string
	for i, step := range steps {
		if starvation != nil && i == starvation.Loop {
			rows = append(rows, row{remark: "the loop: " + starvation.Repeats(len(steps))})
		}
		if !t.Idle(step) || mustShow(i) {
			rows = append(rows, stepRows(t, i+1, step)...)
		} else if idle := story.Literal(t.First(step)).Text; !slices.Contains(folded, idle) {
			folded = append(folded, idle)
		}
	}
	if starvation != nil && starvation.Loop < len(steps) {
		rows = append(rows, row{remark: "and again from step " + strconv.Itoa(starvation.Loop+1)})
	}
	end := steps[len(steps)-1].After()
	names := make([]string, len(end.Threads))
	for thread := range names {
		names[thread] = t.Who(end, machine.ThreadID(thread))
	}
	p.table(rows, names)
	if folded != nil {
		p.line(cli.Faint, "(steps that are just "+strings.Join(folded, " or ")+" are not shown)")
	}
}

// stepRows has one row for a step. Below it stand the statement that fails in an atomic block,
// and each statement of a section that is no block and so has no text.
func stepRows(t *story.Teller, number int, step story.Step) []row {
	parts := []story.Step{step}
	switch last := len(step.Moves) - 1; {
	case last > 0 && t.First(step).Whole == "":
		parts = nil
		for i := range step.Moves {
			if part := step.Part(i, i+1); !t.Idle(part) {
				parts = append(parts, part)
			}
		}
	case last > 0 && step.Fails:
		parts = []story.Step{step.Part(0, last), step.Last()}
	}
	rows := make([]row, len(parts))
	for i, part := range parts {
		r := row{number: strconv.Itoa(number), thread: step.Thread(), Quote: t.Quote(t.First(part)), effect: t.Effects(part), style: cli.Accent}
		if i > 0 {
			r.number, r.Quote = "", story.Literal(t.First(part))
			r.Text = "  " + r.Text
		}
		if part.Fails {
			r.effect, r.style = t.Failing(part), cli.Bad
		}
		rows[i] = r
	}
	return rows
}
