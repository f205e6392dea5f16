// Package grouping shows a concrete state as counters: how many threads are in each local state.
package grouping

import (
	"cmp"
	"fmt"
	"slices"

	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// Counter is the threads that are in one local state, in ascending order.
type Counter []machine.ThreadID

// Of groups the threads of a state. The order of the groups does not depend on that of the threads. The ended ones of a role are alike.
func Of(s *machine.State) (counters []Counter) {
	threads := make([]machine.ThreadID, len(s.Threads))
	for i := range threads {
		threads[i] = machine.ThreadID(i)
	}
	compare := func(i, j machine.ThreadID) int {
		a, b := s.Threads[i], s.Threads[j]
		if a.Role != b.Role || a.PC != b.PC || !a.Live() {
			return cmp.Or(cmp.Compare(a.Role, b.Role), cmp.Compare(uint32(a.PC), uint32(b.PC))) // puts End last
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

// Key is the same for two states if they have the same counters.
func Key(s *machine.State) string {
	key := fmt.Append(nil, s.Shared)
	for _, counter := range Of(s) {
		thread := s.Threads[counter[0]]
		if !thread.Live() {
			thread.Locals = nil
		}
		key = fmt.Append(key, len(counter), thread, s.Atomic == counter[0])
	}
	return string(key)
}
