package explicit

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"bboom/explicit/internal/fair"
	"bboom/explicit/internal/packed"
	"bboom/explicit/internal/space"
	"bboom/explicit/internal/step"
	"bboom/explicit/internal/witness"
	"bboom/internal/base/report"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// study is a graph in which to look for the starvation of some threads, each of which keeps its seat there.
type study struct {
	machine.Machine
	symmetric bool
	watched   []machine.ThreadID
}

// studies covers the threads of which a progress property speaks. One copy of a role stands for all under symmetry, but
// needs a graph in which it is set apart. The other threads share the graph of the whole, which may have none to watch.
func (c *checker) studies(m machine.Machine) (whole study, apart []study) {
	whole = study{Machine: m, symmetric: c.symmetric && !m.OneStarts} // any thread might be the next to start
	first := machine.ThreadID(0)
	for id, copies := range m.Division {
		role := template.RoleID(id)
		switch {
		case !slices.ContainsFunc(m.Progress, func(p template.Progress) bool { return p.Process.Includes(m.ProcessOf(role)) }):
		case whole.symmetric && copies > 1:
			apart = append(apart, study{setApart(m, role), true, []machine.ThreadID{first}})
		default:
			for offset := range machine.ThreadID(copies) {
				whole.watched = append(whole.watched, first+offset)
			}
		}
		first += machine.ThreadID(copies)
	}
	return whole, apart
}

// setApart gives the first copy of a role a role of its own. Threads keep their numbers, so schedules carry over.
func setApart(m machine.Machine, role template.RoleID) machine.Machine {
	split, cast := *m.Template, m.Cast()
	split.Roles = slices.Insert(slices.Clone(cast), int(role), cast[role])
	m.Template, m.Division = &split, slices.Insert(slices.Clone(m.Division), int(role), 1)
	m.Division[role+1]--
	return m
}

// sharesGraph reports whether the search for safety should keep its edges for the one for progress.
func (c *checker) sharesGraph(m machine.Machine) bool {
	if !c.checks.Has(report.CheckProgress) || !c.oneDivision() {
		return false
	}
	whole, _ := c.studies(m)
	return whole.watched != nil && whole.symmetric == c.symmetric
}

func (c *checker) checkProgress(ctx context.Context) error {
	for division := range c.Divisions(c.Threads) {
		m := c.Machine
		m.Division = division
		whole, studies := c.studies(m)
		if whole.watched != nil {
			studies = slices.Insert(studies, 0, whole)
		}
		for _, next := range studies {
			if err := c.study(ctx, m, next); err != nil || c.violation != nil {
				return err
			}
		}
	}
	return nil
}

// study reports the shortest of the starvations that it finds, one for each property and watched thread.
func (c *checker) study(ctx context.Context, m machine.Machine, of study) error {
	graph := c.graph
	c.graph = nil
	if graph == nil {
		x, release := step.New(ctx, packed.NewLayout(of.Machine, c.facts, of.symmetric))
		defer release()
		graph = space.New(x, true, c.status)
		graph.Search(0)
		c.states += int(graph.Len())
	}
	if err := graph.Err(ctx); err != nil {
		return err
	}
	finder, fewestSteps := fair.NewFinder(graph), math.MaxInt
	for _, claim := range of.claims(graph.Layout) {
		c.status(fmt.Sprintf("explicit search: %d states, progress on line %d for thread %d", graph.Len(), claim.Progress.Pos.Line, claim.Starving))
		lasso := finder.Starvation(claim.Progress, claim.Starving)
		if err := cmp.Or(graph.Err(ctx), context.Cause(ctx)); err != nil {
			return err
		}
		if lasso == nil || lasso.Len() >= fewestSteps {
			continue
		}
		fewestSteps = lasso.Len()
		schedule, err := witness.OfLasso(ctx, graph.Layout, lasso, claim)
		if err != nil {
			return err
		}
		if err := c.report(m, schedule); err != nil {
			return err
		}
	}
	return nil
}

// claims lists the starvations to look for: those of each property and each watched thread of which it speaks.
func (s study) claims(layout *packed.Layout) (claims []machine.Finding) {
	for i := range s.Progress {
		for _, thread := range s.watched {
			if s.Progress[i].Process.Includes(s.ProcessOf(layout.Seats[thread].Role())) {
				claims = append(claims, machine.Finding{Kind: machine.Starvation, Starving: thread, Progress: &s.Progress[i]})
			}
		}
	}
	return claims
}
