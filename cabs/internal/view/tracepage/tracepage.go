// Package tracepage shows a verdict as a web page: the C source and, for a failure, each step with its
// thread and values. The Boolean program and its predicates are there on request.
package tracepage

import (
	"fmt"
	"slices"
	"strings"

	"bboom/cabs/internal/cegar/verify"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/run/concrete"
	"bboom/internal/view/page"
)

// Fill adds an outcome to a page whose one listing has the C files.
func Fill(p *page.Page, source *ir.Program, outcome verify.Outcome) {
	f := filler{Page: p, source: source, lanes: map[int]page.ThreadID{}, rows: map[row]page.VariableID{}}
	if outcome.Failure != nil {
		f.trace(outcome.Failure.Trace)
	}
	if outcome.Program != nil {
		f.translate(outcome.Program, outcome.Failure)
	}
}

type filler struct {
	*page.Page
	source *ir.Program
	// lanes has the threads that the trace mentions, which are few of those that a skipped loop starts.
	lanes map[int]page.ThreadID
	rows  map[row]page.VariableID
}

// row tells variables apart. Threads that run different functions share no local.
type row struct {
	name, role string
	shared     bool
}

func (f *filler) trace(t *concrete.Trace) {
	f.threads(t)
	for _, s := range t.Steps {
		f.Steps = append(f.Steps, f.step(s))
	}
	f.finding(t)
}

func (f *filler) threads(t *concrete.Trace) {
	var mentioned []int
	roles := map[int]string{}
	for _, s := range slices.Backward(t.Steps) {
		mentioned, roles[s.Thread] = append(mentioned, s.Thread), s.Place.Function
		if s.Started != 0 {
			mentioned = append(mentioned, s.Started)
		}
	}
	slices.Sort(mentioned)
	for _, thread := range slices.Compact(mentioned) {
		shown := page.Thread{Name: fmt.Sprint("T", thread), Role: roles[thread]}
		if thread == 0 && !f.source.Replicated {
			shown.Name, shown.Role = "main", "main"
		}
		f.lanes[thread], f.Threads = page.ThreadID(len(f.Threads)), append(f.Threads, shown)
	}
}

func (f *filler) step(s concrete.Step) page.Step {
	step := page.Step{Thread: f.lanes[s.Thread], Text: s.Place.Text(), At: f.position(s.Place)}
	var notes []string
	for _, input := range s.Inputs {
		notes = append(notes, "input: "+input.Name+" gives "+input.Value)
	}
	if s.Rounds > 0 {
		step.Text, step.Forgets = "⋮ "+s.Remark, f.cells(step.Thread)
	} else if s.Remark != "" {
		notes = append(notes, s.Remark)
	}
	step.Note, step.Reads, step.Changes = strings.Join(notes, "; "), f.values(step.Thread, s.Reads), f.values(step.Thread, s.Changes)
	if s.Started != 0 {
		step.Starts = []page.ThreadID{f.lanes[s.Started]}
	}
	return step
}

// cells returns the elements of arrays so far that a thread could change.
func (f *filler) cells(thread page.ThreadID) (cells []page.VariableID) {
	for id, v := range f.Variables {
		if strings.Contains(v.Name, "[") && (v.Shared || v.Role == f.Threads[thread].Role) {
			cells = append(cells, page.VariableID(id))
		}
	}
	return cells
}

// position is nowhere for a file that the page lacks.
func (f *filler) position(at ir.Place) page.Position {
	listing := f.Listings[0]
	other := slices.IndexFunc(listing.Others, func(file page.File) bool { return file.Name == at.File })
	if other < 0 && at.File != listing.Name {
		return page.Position{{}}
	}
	return page.Position{{Line: at.Line, Column: at.Col, File: page.FileID(other + 1)}}
}

func (f *filler) values(thread page.ThreadID, bindings []concrete.Binding) (changes []page.Change) {
	for _, b := range bindings {
		changes = append(changes, page.Change{Variable: f.variable(thread, b), Thread: thread, Value: b.Value})
	}
	return changes
}

func (f *filler) variable(thread page.ThreadID, b concrete.Binding) page.VariableID {
	key := row{name: b.Name, shared: b.Shared}
	if !b.Shared {
		key.role = f.Threads[thread].Role
	}
	if _, known := f.rows[key]; !known {
		v := page.Variable{Name: b.Name, Shared: b.Shared, Role: key.role}
		if index := strings.LastIndex(b.Name, "["); index > 0 && strings.HasSuffix(b.Name, "]") {
			v.Array = b.Name[:index]
		}
		f.rows[key], f.Variables = page.VariableID(len(f.Variables)), append(f.Variables, v)
	}
	return f.rows[key]
}
