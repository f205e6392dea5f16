package explain

import (
	"slices"
	"strconv"
	"strings"

	"bboom/internal/cli"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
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
func (p printer) trace(t *story.Teller, run *machine.Run, starvation *story.Starvation) {
	steps := story.Length(run)
	// The last step may be what breaks an invariant, and every step of a loop counts towards its fairness.
	mustShow := func(i int) bool {
		return i == steps-1 || starvation != nil && (i >= starvation.Loop || i+1 == starvation.Since)
	}
	rows := make([]row, 0, steps)
	var folded []string
	for i, step := range story.Steps(run) {
		if starvation != nil && i == starvation.Loop {
			rows = append(rows, row{remark: "the loop: " + starvation.Repeats(steps)})
		}
		if !t.Idle(step) || mustShow(i) {
			rows = append(rows, stepRows(t, i+1, step)...)
		} else if idle := story.Literal(t.First(step)).Text; !slices.Contains(folded, idle) {
			folded = append(folded, idle)
		}
	}
	if starvation != nil && starvation.Loop < steps {
		rows = append(rows, row{remark: "and again from step " + strconv.Itoa(starvation.Loop+1)})
	}
	names := make([]string, len(run.Last.Threads))
	for thread := range names {
		names[thread] = t.Who(run.Last, machine.ThreadID(thread))
	}
	p.table(rows, names)
	if folded != nil {
		p.line(cli.Faint, "(the steps that are left out are just "+strings.Join(folded, " or ")+")")
	}
}

// stepRows has one row for a step. Below it stands the statement that fails in an atomic block or,
// if the section is too long to quote, each statement that ran.
func stepRows(t *story.Teller, number int, step story.Step) (rows []row) {
	first, last := t.First(step), len(step.Moves)-1
	quote, parts := t.Quote(first), []story.Step{step}
	switch {
	case last == 0:
	case first.Whole == "" || length(quote.Text) > listRoom:
		quote, parts = t.QuoteOpening(first), nil
		for i := range step.Moves {
			parts = append(parts, step.Part(i, i+1))
		}
	case step.Fails:
		parts = []story.Step{step.Part(0, last), step.Last()}
	}
	for i, part := range parts {
		r := row{number: strconv.Itoa(number), thread: step.Thread(), Quote: quote, effect: t.Effects(part), style: cli.Accent}
		if part.Fails {
			r.effect, r.style = strings.TrimSuffix("fails: "+t.Why(part), ": "), cli.Bad
		}
		if i > 0 {
			r.number, r.Quote = "", story.Literal(t.First(part))
			r.Text = gap + r.Text
		}
		if closes := t.First(part).Kind == template.AtomicEnd && r.effect == ""; i == 0 || !closes && !t.Idle(part) {
			rows = append(rows, r)
		}
	}
	return rows
}
