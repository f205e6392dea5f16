// Package grouping shows a concrete state as counters: how many threads are in each local state.
package grouping

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// Counter is the threads that are in one local state, in ascending order.
type Counter []machine.ThreadID

// Of groups the threads of a state. The order of the groups does not depend on that of the threads. Ended ones are all alike.
func Of(s *machine.State) (counters []Counter) {
	threads := make([]machine.ThreadID, len(s.Threads))
	for i := range threads {
		threads[i] = machine.ThreadID(i)
	}
	compare := func(i, j machine.ThreadID) int {
		a, b := s.Threads[i], s.Threads[j]
		if a.PC != b.PC || !a.Live() {
			return cmp.Compare(uint32(a.PC), uint32(b.PC)) // puts End last
		}
		return cmp.Or(slices.Compare(a.Locals, b.Locals), cmp.Compare(template.Truth(s.Atomic == i), template.Truth(s.Atomic == j)))
	}
	slices.SortStableFunc(threads, compare)
	for i, thread := range threads {
		if i == 0 || compare(threads[i-1], thread) != 0 {
			counters = append(counters, nil)
		}
		counters[len(counters)-1] = append(counters[len(counters)-1], thread)
	}
	return counters
}

// Values gives "a=0 b=1".
func Values(variables []template.Variable, values []template.Value) string {
	parts := make([]string, len(variables))
	for i, variable := range variables {
		parts[i] = variable.Name + "=" + variable.Type.Show(values[i])
	}
	return strings.Join(parts, " ")
}

// Local describes a thread's local state, as in "line 4  a=0 b=1".
func Local(t *template.Template, s *machine.State, id machine.ThreadID) string {
	thread := s.Threads[id]
	if !thread.Live() {
		return "ended"
	}
	place := fmt.Sprintf("line %d", t.Stmts[thread.PC].Pos.Line)
	if pos := t.Stmts[thread.PC].Pos; thread.PC > 0 && t.Stmts[thread.PC-1].Pos.Line == pos.Line {
		place += fmt.Sprintf(":%d", pos.Column)
	}
	if s.Atomic == id {
		place += " (atomic)"
	}
	return strings.TrimSpace(place + "  " + Values(t.Locals(), thread.Locals))
}

// Lines describes a state with a line for the shared variables, if there are any, and one for each counter.
func Lines(t *template.Template, s *machine.State) (lines []string) {
	if t.NumShared > 0 {
		lines = append(lines, Values(t.Shared(), s.Shared))
	}
	for _, counter := range Of(s) {
		lines = append(lines, fmt.Sprintf("%d × %s", len(counter), Local(t, s, counter[0])))
	}
	return lines
}
