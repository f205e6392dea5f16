package machine

import (
	"slices"

	"bboom/internal/core/template"
)

// Reading is what a condition depends on in one state. It is for explanations, and decides nothing.
type Reading struct {
	// Cells is sorted by thread. Of an array it has only the cells that the indices select.
	Cells []Cell
	// Regions has the labels of "at".
	Regions []*template.Region
	// Counts is whether it counts threads.
	Counts bool
}

// Reading returns what a condition of a thread's statement depends on.
func (m Machine) Reading(e *template.Expr, s *State, thread ThreadID) (r Reading) {
	c := context{Template: m.Template, before: s, after: s, active: thread, passive: Nobody}
	c.gather(&r, e)
	slices.SortFunc(r.Cells, Cell.Compare)
	r.Cells = slices.Compact(r.Cells)
	return r
}

func (c *context) gather(r *Reading, e *template.Expr) {
	r.Counts = r.Counts || e.Op == template.Count
	switch {
	case c.passive == Nobody && (e.Op == template.Count || e.ReadsPassive()):
		e.Walk(func(sub *template.Expr) { c.noteRegion(r, sub) }) // there may be no other thread
		for c.passive = c.before.nextPassive(Nobody, c.active); c.passive != Nobody; c.passive = c.before.nextPassive(c.passive, c.active) {
			c.gather(r, e)
		}
	case e.Op == template.Read:
		owner := c.active
		if e.Ref.Passive {
			owner = c.passive
		}
		if c.Owns(c.before.Threads[owner].Role, e.Ref.Var) {
			r.Cells = append(r.Cells, c.before.cell(owner, e.Ref.Var))
		}
	case e.Op == template.Select:
		c.gather(r, e.Args[0])
		if index := c.number(e.Args[0]); index >= 0 && index < int64(len(e.Args)-1) {
			c.gather(r, e.Args[1+index])
		}
	default:
		for _, arg := range e.Args {
			c.gather(r, arg)
		}
	}
}

func (c *context) noteRegion(r *Reading, e *template.Expr) {
	if e.Op != template.At {
		return
	}
	if region := &c.Regions[e.Number]; region.Process == template.Everyone && !slices.Contains(r.Regions, region) {
		r.Regions = append(r.Regions, region)
	}
}

// Approach returns the first state on a thread's ways from s in which it can run the statement at pc.
// That is s itself unless the statement lies in an atomic section, or cannot be reached in one step.
func (m Machine) Approach(s *State, thread ThreadID, pc template.PC) *State {
	e := &Enumerator{Machine: m, UpToSymmetry: true}
	for queue, seen := []*State{s}, map[string]bool{}; len(queue) > 0; queue = queue[1:] {
		for _, first := range m.Branches(queue[0].Threads[thread].PC) {
			if first == pc {
				return queue[0]
			}
		}
		e.Successors(queue[0], thread, func(next *State, _ Way) {
			if key := next.key(); next.Atomic != Nobody && !seen[key] {
				seen[key], queue = true, append(queue, next.Clone())
			}
		})
	}
	return s
}
