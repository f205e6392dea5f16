package runpage

import (
	"maps"
	"slices"
	"strconv"

	"bboom/internal/base/report"
	"bboom/internal/core/nets"
	"bboom/internal/core/template"
	"bboom/internal/view/netstory"
	"bboom/internal/view/page"
	"bboom/internal/view/story"
)

var sections = []string{"vars", "rules", "init", "target", "invariants"}

// The variables of a thread transition system.
const (
	sharedState page.VariableID = iota
	localState
)

func buildNet(t *template.Template, result report.Result) (*page.Page, error) {
	p := &page.Page{
		Title: t.File, Verdict: result.Verdict, Notes: append([]string{result.Reason}, result.Warnings...),
		Listings: []page.Listing{{Name: t.File, Text: t.Source, Keywords: sections, HashComments: true}},
	}
	if result.Verdict == report.Safe {
		checked, unchecked := netstory.Scope(t, result.Threads)
		p.Notes = append(scopeNotes(checked, unchecked, result.Method), result.Warnings...)
	}
	if result.Initial == nil {
		p.Summary = untracedSummary(result.Verdict, netstory.Population(t, result.Threads))
		return p, nil
	}
	run, err := t.Net.Replay(result)
	if err != nil {
		return nil, err
	}
	if run.Kind == nets.Threads {
		addThreads(p, run)
	} else {
		addCounters(p, run)
	}
	p.Summary = "A run with " + netstory.Size(run)
	if run.Target != nil {
		p.Summary = netstory.Violation(run)
		p.Finding = &page.Finding{Title: "Target reached", Paragraphs: []page.Paragraph{
			{Heading: story.After(len(run.Steps)) + ", the state is:", Lines: []string{netstory.State(run.System, run.Last)}},
			{Heading: "which covers:", Lines: []string{run.Target.Text}},
		}}
		if run.Kind == nets.Counters { // a .tts file does not hold its target
			p.Finding.At = positionAt(run.Target.Pos)
		}
	}
	return p, nil
}

func netStep(step nets.Step, lane page.ThreadID) page.Step {
	return page.Step{Thread: lane, At: positionAt(step.Rule.Pos), Text: step.Rule.Text}
}

// addThreads gives the edges that are no thread's a lane of their own, after the others.
func addThreads(p *page.Page, run *nets.Run) {
	const role = "thread"
	shared := func(state nets.Shared) page.Change {
		return page.Change{Variable: sharedState, Value: strconv.Itoa(int(state))}
	}
	local := func(thread nets.ThreadID, place nets.Place) page.Change {
		return page.Change{Variable: localState, Thread: page.ThreadID(thread), Value: run.Name(place)}
	}
	p.Variables = []page.Variable{sharedState: {Name: nets.SharedName, Shared: true}, localState: {Name: nets.LocalName, Role: role}}
	p.Threads, p.Initial = slices.Repeat([]page.Thread{{Role: role}}, len(run.Last.Threads)), []page.Change{shared(run.First.Shared)}
	for thread, place := range run.First.Threads {
		p.Initial = append(p.Initial, local(nets.ThreadID(thread), place))
	}
	for _, step := range run.Steps {
		shown := netStep(step, page.ThreadID(step.Thread))
		shown.Broadcast = len(step.Rule.Transfers) > 0
		if step.Thread == nets.Nobody {
			shown.Thread = page.ThreadID(len(run.Last.Threads))
			p.Threads = append(p.Threads[:shown.Thread], page.Thread{Name: "transfers", Short: "~>"})
		}
		if step.Started != nets.Nobody {
			shown.Starts = []page.ThreadID{page.ThreadID(step.Started)}
		}
		shown.Changes = []page.Change{shared(step.Rule.To)}
		for _, moved := range step.Moved {
			shown.Changes = append(shown.Changes, local(moved.Thread, moved.Place))
		}
		p.Steps = append(p.Steps, shown)
	}
}

// addCounters leaves out those that are always 0, of which there may be thousands.
func addCounters(p *page.Page, run *nets.Run) {
	rows := map[nets.Place]page.VariableID{}
	for place := range run.First.Marking {
		rows[place] = 0
	}
	for _, step := range run.Steps {
		for _, counter := range step.Counts {
			rows[counter.Place] = 0
		}
	}
	value := func(place nets.Place, count nets.Count) page.Change {
		return page.Change{Variable: rows[place], Value: strconv.Itoa(int(count))}
	}
	for row, place := range slices.Sorted(maps.Keys(rows)) {
		rows[place] = page.VariableID(row)
		p.Variables = append(p.Variables, page.Variable{Name: run.Name(place), Shared: true})
		p.Initial = append(p.Initial, value(place, run.First.Marking[place]))
	}
	p.Threads = []page.Thread{{Name: "rules", Short: "R"}}
	for _, step := range run.Steps {
		shown := netStep(step, 0)
		for _, counter := range step.Counts {
			shown.Changes = append(shown.Changes, value(counter.Place, counter.Count))
		}
		p.Steps = append(p.Steps, shown)
	}
}
