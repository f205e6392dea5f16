// Package runpage turns the result of checking a Boolean program into a page.
package runpage

import (
	"fmt"
	"slices"
	"strings"

	"bboom/internal/base/report"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
	"bboom/internal/view/page"
	"bboom/internal/view/story"
)

// HTML returns the page of a result. It is an error if the trace does not fit the program.
func HTML(t *template.Template, result report.Result) ([]byte, error) {
	p, err := build(t, result)
	if err != nil {
		return nil, err
	}
	return p.HTML()
}

func build(t *template.Template, result report.Result) (*page.Page, error) {
	p := &page.Page{
		Title: t.File, Verdict: result.Verdict, Summary: summary(result),
		Notes:    slices.Concat([]string{result.Reason}, result.Warnings),
		Listings: []page.Listing{{Name: t.File, Text: t.Source}},
	}
	if result.Verdict == report.Safe && result.Method != "" {
		p.Notes[0] = "Method: " + result.Method
	}
	for v, variable := range t.Vars {
		p.Variables = append(p.Variables, page.Variable{Name: variable.Name, Shared: t.IsShared(template.Var(v))})
	}
	if result.Initial == nil {
		return p, nil
	}
	run, err := machine.Replay(t, result)
	if err != nil {
		return nil, err
	}
	p.Initial = values(run.States[0], run.Cells(run.States[0]))
	for _, thread := range run.States[len(run.Moves)].Threads {
		p.Threads = append(p.Threads, page.Thread{Rests: position(t, thread.PC), Ends: !thread.Live()})
	}
	for i, step := range result.Trace {
		p.Steps = append(p.Steps, describe(run, i, step))
	}
	return p, nil
}

func summary(result report.Result) string {
	threads := story.Threads(result.Threads)
	switch {
	case result.Verdict == report.Safe:
		return "No assertion can fail with " + threads
	case result.Verdict == report.Unsafe:
		return fmt.Sprintf("Line %d can fail with %s", result.Trace[len(result.Trace)-1].Line, threads)
	case result.Initial != nil:
		return "A run with " + threads
	}
	return "No verdict for " + threads
}

func position(t *template.Template, pc template.PC) page.Position {
	if pc == template.End {
		return nil
	}
	return page.Position{page.Place(t.Stmts[pc].Pos)}
}

func describe(run *machine.Run, i int, step report.Step) page.Step {
	before, after, thread := run.States[i], run.States[i+1], run.Moves[i].Thread
	stmt := run.Stmt(before, thread)
	shown := page.Step{
		Thread: page.ThreadID(thread), At: position(run.Template, before.Threads[thread].PC), Text: stmt.Text, Broadcast: stmt.Broadcasts(),
		Changes: values(after, slices.DeleteFunc(run.Cells(after), func(cell machine.Cell) bool {
			return int(cell.Thread) < len(before.Threads) && before.Value(cell) == after.Value(cell)
		})),
	}
	switch next := after.Threads[thread].PC; {
	case step.Started != nil:
		shown.Starts = new(page.ThreadID(*step.Started))
	case step.Taken != nil:
		shown.Note = fmt.Sprintf("the condition is %t", *step.Taken)
	case stmt.Kind == template.Goto && len(stmt.Next) > 1:
		shown.Note = fmt.Sprintf("to line %d", run.Stmts[next].Pos.Line)
	case stmt.Kind == template.Spawn:
		shown.Note = "at the bound, so no thread starts"
	case slices.Contains(stmt.Labels, run.ErrorLabel):
		shown.Note = "this is the error label " + run.ErrorLabel
	}
	if !after.Threads[thread].Live() && run.EndMatters(before, run.Moves[i]) {
		shown.Note = strings.TrimPrefix(shown.Note+"; "+story.Ending, "; ")
	}
	return shown
}

func values(s *machine.State, cells []machine.Cell) (changes []page.Change) {
	for _, cell := range cells {
		change := page.Change{Variable: page.VariableID(cell.Var), Thread: page.ThreadID(max(cell.Thread, 0)), Value: "0"}
		if s.Value(cell) != 0 {
			change.Value = "1"
		}
		changes = append(changes, change)
	}
	return changes
}
