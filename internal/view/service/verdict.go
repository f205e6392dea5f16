package service

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/template"
	"bboom/internal/decide"
	"bboom/internal/view/explain"
	"bboom/internal/view/runpage"
	"bboom/lang"
)

// Verdict is the result of a check, in the words of the command line.
type Verdict struct {
	Kind      report.Verdict   `json:"kind"`
	Violation report.Violation `json:"violation,omitempty"`
	// Summary begins with the kind, as in "safe for 3 threads".
	Summary string `json:"summary"`
	// Notes say what was checked and what was not, and by which method.
	Notes []string `json:"notes,omitempty"`
	// Warnings are those that have no mark.
	Warnings []string `json:"warnings,omitempty"`
	// Page is the HTML of a failure, if it was asked for.
	Page string `json:"page,omitempty"`
}

func (r Request) check(ctx context.Context, program *lang.Program, marker *marker) (*Verdict, error) {
	threads := cmp.Or(r.Threads, report.Any)
	result, err := decide.Question{Program: program, Threads: threads, Checks: r.Checks, Engine: decide.Auto}.Answer(ctx)
	if err != nil {
		return nil, err
	}
	lines, err := explain.Verdict(program, result, threads)
	if err != nil {
		return nil, err
	}
	verdict := &Verdict{Kind: result.Verdict, Violation: result.Violation, Summary: lines[0], Notes: lines[1:]}
	if result.Verdict == report.Unsafe {
		marker.fail(result, verdict.Summary)
	}
	verdict.Warnings = marker.warn(result.Warnings)
	if result.Verdict == report.Unsafe && r.WantsPage {
		page, err := runpage.HTML(template.Of(program), result)
		verdict.Page = string(page)
		return verdict, err
	}
	return verdict, nil
}

// fail marks the statement or the property that fails, or each await of a deadlock.
func (m *marker) fail(result report.Result, summary string) {
	if len(result.Waiting) == 0 {
		last := result.Trace[len(result.Trace)-1]
		m.add(Failure, text.Pos{Line: last.Line, Column: last.Column}, statement, summary)
		return
	}
	waiters := map[text.Pos][]string{}
	for _, step := range result.Waiting {
		pos := text.Pos{Line: step.Line, Column: step.Column}
		if step.CallLine != 0 { // the awaits of one macro are told apart by its calls
			pos = m.startOf(step.CallLine)
		}
		waiters[pos] = append(waiters[pos], cmp.Or(step.Name, fmt.Sprint("thread ", step.Thread)))
	}
	for _, pos := range slices.SortedFunc(maps.Keys(waiters), text.Pos.Compare) {
		who := waiters[pos][0] + " waits"
		if count := len(waiters[pos]); count > 1 {
			who = text.Count(count, "thread") + " wait"
		}
		m.add(Failure, pos, statement, fmt.Sprintf("%s; %s here", summary, who))
	}
}

// startOf returns the first place of a line that is not blank.
func (m *marker) startOf(line int) text.Pos {
	pos := text.Pos{Line: line, Column: 1}
	for _, character := range m.lines()[line-1] {
		if character != ' ' && character != '\t' {
			break
		}
		pos.Column++
	}
	return pos
}
