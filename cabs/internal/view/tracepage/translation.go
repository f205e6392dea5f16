package tracepage

import (
	"maps"
	"slices"

	"bboom/cabs/internal/cegar/abstract"
	"bboom/cabs/internal/cegar/predicate"
	"bboom/cabs/internal/cegar/simulate"
	"bboom/cabs/internal/cegar/verify"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/run/concrete"
	"bboom/internal/view/page"
)

// translator follows a trace through the Boolean program.
type translator struct {
	*filler
	program *abstract.Program
	first   page.VariableID        // of the predicates
	at      map[int]*flow.Location // by thread
	film    *simulate.Film
}

// translate adds the Boolean program and its predicates, and what they do in each step of a failure, which may be nil.
func (f *filler) translate(program *abstract.Program, failure *verify.Failure) {
	t := translator{filler: f, program: program, first: page.VariableID(len(f.Variables)), at: map[int]*flow.Location{}}
	f.Listings = append(f.Listings, page.Listing{Name: "Boolean program", Text: program.Text})
	for _, p := range program.Predicates {
		f.Variables = append(f.Variables, page.Variable{
			Name: abstract.Name(p), Meaning: f.source.Format(p.Term), Shared: p.Class == predicate.Shared, Translated: true,
		})
	}
	if failure == nil || len(failure.Path) == 0 {
		return
	}
	for i, p := range program.Predicates {
		if value, fixed := p.Initially(); fixed && p.LiveAt(failure.Path[0].Edge.From) {
			for lane := range f.Threads {
				f.Initial = append(f.Initial, t.change(i, page.ThreadID(lane), value))
			}
		}
	}
	taken := failure.Steps
	if f.Finding != nil { // its steps are those that threads stand before
		taken = taken[:len(taken)-f.Finding.Clashing]
	}
	t.film = failure.Film()
	for i, s := range taken {
		t.film.Pass(s.Last)
		t.step(&f.Steps[i], s, failure.Path[failure.Nodes[s.Last].Move].Edge)
	}
}

func (t translator) step(step *page.Step, s concrete.Step, e *flow.Edge) {
	statement := t.program.Statements[e]
	step.At = append(step.At, page.Place{Line: statement.Line, Column: 1})
	if s.Place.Line == e.Place.Line || writesShared(s) { // the rest of a merged step only leads up to these
		step.Beside = statement.Code
	}
	if s.Started != 0 {
		t.at[s.Started] = e.Child
	}
	t.at[s.Thread] = e.To
	t.predicates(step, s, e)
}

// predicates shows true values, which the Boolean program may only have guessed.
func (t translator) predicates(step *page.Step, s concrete.Step, e *flow.Edge) {
	threads := slices.Sorted(maps.Keys(t.lanes))
	for i, p := range t.program.Predicates {
		notifies := writesShared(s) && p.MustNotify(e) && p.Exposed()
		step.Broadcast = step.Broadcast || notifies
		for _, thread := range threads {
			live := t.at[thread] != nil && p.LiveAt(t.at[thread])
			moves := thread == s.Thread && (live || p.LiveAt(e.From))
			hears := live && (notifies || thread == s.Started && thread != 0)
			if !moves && !hears {
				continue
			}
			if value, known := t.film.Holds(thread, p.Term); known {
				step.Changes = append(step.Changes, t.change(i, t.lanes[thread], value))
			}
		}
	}
}

func writesShared(s concrete.Step) bool {
	return slices.ContainsFunc(s.Changes, func(b concrete.Binding) bool { return b.Shared })
}

func (t translator) change(predicate int, lane page.ThreadID, value bool) page.Change {
	c := page.Change{Variable: t.first + page.VariableID(predicate), Thread: lane, Value: "0"}
	if value {
		c.Value = "1"
	}
	return c
}
