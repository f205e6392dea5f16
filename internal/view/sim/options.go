package sim

import (
	"iter"
	"slices"
	"time"

	"bboom/internal/base/report"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// patience ends a search for a thread's ways. Only a constraint on very many stars takes so long.
const patience = 2 * time.Second

// option is a statement that a thread could run next: its only one, or the first of a branch of an either.
type option struct {
	*template.Stmt
	failure report.Violation
	// successors indexes those of Next that it can reach, and from which it can get out of any atomic section.
	successors []template.Value
}

func (o option) open() bool { return o.failure != "" || o.successors != nil }

// options has one for each branch. If the search runs out of patience, all the ways count as open.
func (h *history) options(s *machine.State, thread machine.ThreadID) (options []option) {
	found, unfound := map[machine.Way]bool{}, 0
	for branch, pc := range h.Branches(s.Threads[thread].PC) {
		failure := h.Failure(s, machine.Move{Thread: thread, Way: machine.Way{Branch: branch}})
		options, unfound = append(options, option{Stmt: &h.Stmts[pc], failure: failure.Violation}), unfound+len(h.Stmts[pc].Next)
	}
	decided := h.search(func(e *machine.Enumerator) {
		e.Successors(s, thread, func(next *machine.State, way machine.Way) {
			if !found[way] && !h.Stuck(next) {
				found[way], unfound = true, unfound-1
				e.Stop.CompareAndSwap(false, unfound == 0)
			}
		})
	})
	for branch := range options {
		o := &options[branch]
		for successor := range o.Next {
			if !decided || found[machine.Way{Branch: branch, Successor: successor}] {
				o.successors = append(o.successors, template.Value(successor))
			}
		}
	}
	return options
}

// search runs an enumeration, and reports whether it ended before patience did.
func (h *history) search(enumerate func(*machine.Enumerator)) (decided bool) {
	e := &machine.Enumerator{Machine: h.Machine, UpToSymmetry: true}
	timer := time.AfterFunc(patience, func() { e.Stop.Store(true) })
	enumerate(e)
	return timer.Stop()
}

// movable yields those of some threads that have an open option. Of equal ones that have none, it searches only the first.
func (h *history) movable(threads []machine.ThreadID) iter.Seq[machine.ThreadID] {
	return func(yield func(machine.ThreadID) bool) {
		s := h.state()
		var blocked []machine.Thread
		for _, thread := range threads {
			switch {
			case !s.CanRun(thread) || slices.ContainsFunc(blocked, s.Threads[thread].Equal):
			case !slices.ContainsFunc(h.options(s, thread), option.open):
				blocked = append(blocked, s.Threads[thread])
			case !yield(thread):
				return
			}
		}
	}
}
