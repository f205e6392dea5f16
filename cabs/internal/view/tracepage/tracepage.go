// Package tracepage shows a verdict as a web page: the C source beside its
// Boolean program and, for a failure, each step with its values and predicates.
package tracepage

import (
	"slices"

	"bboom/cabs/internal/cegar/abstract"
	"bboom/cabs/internal/cegar/predicate"
	"bboom/cabs/internal/cegar/simulate"
	"bboom/cabs/internal/cegar/verify"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/run/concrete"
	"bboom/internal/view/page"
)

// Fill adds an outcome to a page whose one listing is the C file.
func Fill(p *page.Page, source *ir.Program, outcome verify.Outcome) {
	if outcome.Program == nil {
		return
	}
	p.Listings = append(p.Listings, page.Listing{Name: "Boolean program", Text: outcome.Program.Text})
	for _, tracked := range outcome.Program.Predicates {
		p.Variables = append(p.Variables, page.Variable{
			Name: abstract.Name(tracked), Meaning: source.Format(tracked.Term), Shared: tracked.Class == predicate.Shared,
		})
	}
	if outcome.Failure != nil {
		f := filler{Page: p, program: outcome.Program, failure: outcome.Failure, at: map[int]*flow.Location{}}
		f.trace()
	}
}

// filler relies on the predicates being the page's first variables.
type filler struct {
	*page.Page
	program *abstract.Program
	failure *verify.Failure
	at      map[int]*flow.Location // by thread
}

func (f *filler) trace() {
	for _, s := range f.failure.Steps {
		for len(f.Threads) <= max(s.Thread, s.Started) {
			f.Threads = append(f.Threads, page.Thread{})
		}
		if f.Threads[s.Thread].Role == "" {
			f.Threads[s.Thread].Role = s.Place.Function
		}
	}
	for i, p := range f.program.Predicates {
		if value, fixed := p.Initially(); fixed && p.LiveAt(f.failure.Path[0].Edge.From) {
			for thread := range f.Threads {
				f.Initial = append(f.Initial, change(i, thread, value))
			}
		}
	}
	for _, s := range f.failure.Steps {
		f.Steps = append(f.Steps, f.step(s))
	}
	f.Steps[len(f.Steps)-1].Note = f.failure.Message
}

func (f *filler) step(s concrete.Step) page.Step {
	node := f.failure.Nodes[s.Last]
	e := f.failure.Path[node.Move].Edge
	statement := f.program.Statements[e]
	step := page.Step{
		Thread: page.ThreadID(s.Thread), Text: s.Place.Text(),
		At: page.Position{{}, {Line: statement.Line, Column: 1}},
	}
	if s.Place.Line == e.Place.Line || writesShared(s) { // the rest of a merged step only leads up to these
		step.Beside = statement.Code
	}
	if s.Place.File == f.Listings[0].Name {
		step.At[0] = page.Place{Line: s.Place.Line, Column: s.Place.Col}
	}
	for _, input := range s.Inputs {
		step.Note += input.Name + " gives " + input.Value + ". "
	}
	step.Note += s.Remark
	for _, b := range slices.Concat(s.Reads, s.Changes) {
		step.Changes = append(step.Changes, page.Change{Variable: f.variable(b), Thread: step.Thread, Value: b.Value})
	}
	if s.Started != 0 {
		step.Starts, f.at[s.Started] = []page.ThreadID{page.ThreadID(s.Started)}, e.Child
	}
	f.at[s.Thread] = e.To
	f.predicates(&step, s, node, e)
	return step
}

// predicates shows true values, which the Boolean program may only have guessed.
func (f *filler) predicates(step *page.Step, s concrete.Step, node simulate.Step, e *flow.Edge) {
	for i, p := range f.program.Predicates {
		notifies := writesShared(s) && p.MustNotify(e) && p.Exposed()
		step.Broadcast = step.Broadcast || notifies
		for thread := range f.Threads {
			live := f.at[thread] != nil && p.LiveAt(f.at[thread])
			moves := thread == s.Thread && (live || p.LiveAt(e.From))
			hears := live && (notifies || thread == s.Started && thread != 0)
			if !moves && !hears {
				continue
			}
			if value, known := node.Holds(thread, p.Term); known {
				step.Changes = append(step.Changes, change(i, thread, value))
			}
		}
	}
}

func writesShared(s concrete.Step) bool {
	return slices.ContainsFunc(s.Changes, func(b concrete.Binding) bool { return b.Shared })
}

func change(variable, thread int, value bool) page.Change {
	c := page.Change{Variable: page.VariableID(variable), Thread: page.ThreadID(thread), Value: "0"}
	if value {
		c.Value = "1"
	}
	return c
}

func (f *filler) variable(b concrete.Binding) page.VariableID {
	v := page.Variable{Name: b.Name, Shared: b.Shared}
	if !slices.Contains(f.Variables, v) {
		f.Variables = append(f.Variables, v)
	}
	return page.VariableID(slices.Index(f.Variables, v))
}
