// Package runpage turns the result of checking a Boolean program into a page.
package runpage

import (
	"fmt"
	"slices"
	"strings"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
	"bboom/internal/view/page"
	"bboom/internal/view/story"
)

// Keywords are those of the teaching language that the page does not know from C.
var Keywords = strings.Fields("any at await const count either enum exists false forall in invariant leadsto macro or process progress self true")

// HTML returns the page of a result. It is an error if the trace does not fit the program.
func HTML(t *template.Template, result report.Result) ([]byte, error) {
	p, err := build(t, result)
	if err != nil {
		return nil, err
	}
	return p.HTML()
}

func build(t *template.Template, result report.Result) (*page.Page, error) {
	if t.Net != nil {
		return buildNet(t, result)
	}
	p := &page.Page{
		Title: t.File, Verdict: result.Verdict, Notes: slices.Concat(notes(t, result), result.Warnings),
		Listings: []page.Listing{{Name: t.File, Text: t.Source, Keywords: Keywords}}, Variables: variables(t),
	}
	if result.Initial == nil {
		p.Summary = summary(t, result, nil)
		return p, nil
	}
	run, err := machine.Replay(t, result)
	if err != nil {
		return nil, err
	}
	p.Summary = summary(t, result, run.Division)
	teller := story.New(run.Machine)
	p.Initial, p.Threads = values(teller, run.First, run.Cells(run.First)), threads(teller, run.Last)
	for _, step := range story.Steps(run) {
		p.Steps = append(p.Steps, describe(teller, step))
	}
	p.Finding, err = finding(teller, run)
	return p, err
}

func summary(t *template.Template, result report.Result, division template.Division) string {
	population := story.Population(t, result.Threads, division)
	switch {
	case result.Verdict == report.Unsafe:
		return story.Violation(result) + " with " + population
	case result.Initial != nil:
		return "A run with " + population
	}
	return untracedSummary(result.Verdict, population)
}

func untracedSummary(verdict report.Verdict, population string) string {
	if verdict == report.Safe {
		return "Nothing that was checked goes wrong with " + population
	}
	return "No verdict for " + population
}

func notes(t *template.Template, result report.Result) []string {
	if result.Verdict != report.Safe {
		return []string{result.Reason}
	}
	checked, unchecked := story.Scope(t, result)
	return scopeNotes(checked, unchecked, result.Method)
}

func scopeNotes(checked, unchecked, method string) []string {
	scope := "Checked: " + checked + "."
	if unchecked != "" {
		scope += " Not checked: " + unchecked + "."
	}
	if method == "" {
		return []string{scope}
	}
	return []string{scope, "Method: " + method}
}

func variables(t *template.Template) (shown []page.Variable) {
	processes := map[template.ProcessID]string{}
	for _, role := range t.Roles {
		processes[role.Process] = role.Name
	}
	for v, variable := range t.Vars {
		row := page.Variable{Name: variable.Name, Shared: t.IsShared(template.Var(v)), Role: processes[variable.Process]}
		if variable.Length > 0 {
			row.Array = variable.Declared
		}
		shown = append(shown, row)
	}
	return shown
}

// threads describes those of the last state.
func threads(t *story.Teller, end *machine.State) (shown []page.Thread) {
	short := abbreviations(t.Roles)
	for id, thread := range end.Threads {
		name, process := t.Name(end, machine.ThreadID(id)), t.Cast()[thread.Role].Name
		shown = append(shown, page.Thread{
			Name: name, Short: short[process] + strings.TrimPrefix(name, process), Role: process,
			Rests: standing(t, end, machine.ThreadID(id)), Ends: !thread.Live(),
		})
	}
	return shown
}

// abbreviations has for each process the shortest start of its name with which no other starts.
func abbreviations(roles []template.Role) map[string]string {
	short := map[string]string{}
	for _, role := range roles {
		short[role.Name] = role.Name
	}
	for name := range short {
		for length := range name {
			isAmbiguous := func(other template.Role) bool {
				return other.Name != name && strings.HasPrefix(other.Name, name[:length])
			}
			if length > 0 && !slices.ContainsFunc(roles, isAmbiguous) {
				short[name] = name[:length]
				break
			}
		}
	}
	return short
}

func position(quote story.Quote) page.Position { return positionAt(quote.Pos) }

func positionAt(pos text.Pos) page.Position {
	return page.Position{{Line: pos.Line, Column: pos.Column}}
}

func standing(t *story.Teller, s *machine.State, thread machine.ThreadID) page.Position {
	if !s.Threads[thread].Live() {
		return nil
	}
	return position(t.Quote(t.Stmt(s, thread)))
}

// widestStep cuts generated statements short, which the listing has in full.
const widestStep = 240

func describe(t *story.Teller, step story.Step) page.Step {
	before, after, quote := step.Before(), step.After(), t.QuoteStep(step).Cut(widestStep)
	shown := page.Step{Thread: page.ThreadID(step.Thread()), At: position(quote), Text: quote.Text, Note: note(t, step), Broadcast: t.Broadcasts(step)}
	if step.Fails {
		shown.At = position(story.Literal(t.First(step.Last())))
	}
	if from := standing(t, before, step.Thread()); !slices.Equal(from, shown.At) {
		shown.From = from
	}
	cells := t.Changed(step)
	for _, thread := range step.Started() {
		shown.Starts, cells = append(shown.Starts, page.ThreadID(thread)), t.AppendLocals(cells, after, thread)
	}
	shown.Changes = values(t, after, cells)
	return shown
}

func note(t *story.Teller, step story.Step) (words string) {
	stmt := t.First(step)
	switch taken, isTest := t.Taken(step); {
	case step.Fails:
		return strings.TrimSuffix(fmt.Sprintf("line %d fails: %s", t.First(step.Last()).Pos.Line, t.Why(step)), ": ")
	case isTest:
		words = fmt.Sprintf("the condition is %t", taken)
	case stmt.Kind == template.Goto && len(stmt.Next) > 1 && step.After().Threads[step.Thread()].Live():
		words = fmt.Sprintf("to line %d", t.Quote(t.Stmt(step.After(), step.Thread())).Line)
	case stmt.Kind == template.Spawn && step.Started() == nil:
		words = "at the bound, so no thread starts"
	}
	if t.Ends(step) {
		return strings.TrimPrefix(words+"; "+story.Ending, "; ")
	}
	return words
}

func values(t *story.Teller, s *machine.State, cells []machine.Cell) (changes []page.Change) {
	for _, cell := range cells {
		changes = append(changes, page.Change{Variable: page.VariableID(cell.Var), Thread: page.ThreadID(max(cell.Thread, 0)), Value: t.Value(s, cell)})
	}
	return changes
}
