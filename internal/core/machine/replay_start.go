package machine

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
)

func (r *replayer) start(initial *report.State) error {
	if initial == nil {
		return errors.New("the trace has none")
	}
	if err := r.divide(initial); err != nil {
		return err
	}
	blank := r.Start(nil)
	if len(initial.Threads) != len(blank.Threads) {
		return fmt.Errorf("it has %s, but the program starts with %d", text.Count(len(initial.Threads), "thread"), len(blank.Threads))
	}
	for thread, name := range initial.Names[:min(len(initial.Names), len(blank.Threads))] {
		if own := r.Name(blank, ThreadID(thread)); name != own {
			return fmt.Errorf("thread %d is not %.40q", thread, name)
		}
	}
	chosen := Choices{}
	for _, change := range listed(initial) {
		set, err := r.setting(blank, change)
		if err != nil {
			return err
		}
		if !r.InitialValues(blank, set.Cell).Has(set.value) {
			return fmt.Errorf("%q cannot start as %s", change.Name, change.Written())
		}
		chosen[set.Cell] = set.value
	}
	r.begin(chosen)
	return nil
}

// divide reads from the threads' names how many copies each process has.
func (r *replayer) divide(initial *report.State) error {
	if r.Roles == nil {
		return nil
	}
	copies := map[string]report.Threads{}
	for _, name := range initial.Names {
		process, _, _ := strings.Cut(name, "[")
		copies[process]++
	}
	counted := report.Threads(0)
	for _, role := range r.Roles {
		if role.Copies == report.Any {
			role.Copies, counted = copies[role.Name], counted+copies[role.Name]
		}
		if role.Copies == 0 {
			return fmt.Errorf("it has no copy of process %s", role.Name)
		}
		r.Division = append(r.Division, role.Copies)
	}
	if r.Fixed() {
		counted = r.LeastThreads()
	}
	if counted != r.Threads {
		return fmt.Errorf("it counts as %s, but the result says %d", text.Count(counted, "thread"), r.Threads)
	}
	return nil
}

// listed returns all that a state says, in a fixed order.
func listed(s *report.State) (all []report.Change) {
	add := func(thread *int, truths map[string]bool, data map[string]report.Datum) {
		for _, name := range slices.Sorted(maps.Keys(truths)) {
			all = append(all, report.Change{Name: name, Thread: thread, Value: truths[name]})
		}
		for _, name := range slices.Sorted(maps.Keys(data)) {
			all = append(all, report.Change{Name: name, Thread: thread, Datum: data[name]})
		}
	}
	add(nil, s.Shared, s.SharedData)
	for thread, truths := range s.Threads {
		add(&thread, truths, s.DataOf(thread))
	}
	return all
}
