package sim

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// usualThreads is the fewest that can race.
const usualThreads report.Threads = 2

// populate decides how many copies each process has. Those that the options do not name share the rest evenly.
func populate(t *template.Template, options Options) (machine.Machine, error) {
	named := *t
	named.Roles = slices.Clone(t.Roles)
	var open []string
	given := report.Threads(0)
	for i, role := range t.Roles {
		if role.Copies != report.Any {
			continue
		}
		open = append(open, role.Name)
		if copies, ok := options.Copies[role.Name]; ok {
			named.Roles[i].Copies, given = copies, given+copies
		}
	}
	for _, name := range slices.Sorted(maps.Keys(options.Copies)) {
		if !slices.Contains(open, name) {
			return machine.Machine{}, fmt.Errorf("%s has no [any] process %q%s", t.File, name, text.Suggest(name, open))
		}
		if err := template.CheckThreads(options.Copies[name]); err != nil {
			return machine.Machine{}, fmt.Errorf("for %s, %w", name, err)
		}
	}
	n, unnamed := options.Threads, report.Threads(len(open)-len(options.Copies))
	switch {
	case n == 0 && given == 0:
		n = max(usualThreads, unnamed)
	case n == 0:
		n = given + unnamed
	case given > 0 && (n < given+unnamed || unnamed == 0 && n > given):
		return machine.Machine{}, fmt.Errorf("the copies come to %s, but -n is %d", text.Count(given+unnamed, "thread"), n)
	}
	n, err := t.Asked(n)
	return machine.Machine{Template: t, Threads: n, Division: named.EvenDivision(n - given)}, err
}

// threads lists all that have been started.
func (h *history) threads() []machine.ThreadID {
	all := make([]machine.ThreadID, len(h.state().Threads))
	for i := range all {
		all[i] = machine.ThreadID(i)
	}
	return all
}

// liveThread finds a thread by its number or its name.
func (h *history) liveThread(word string) (machine.ThreadID, error) {
	s := h.state()
	number, err := strconv.Atoi(word)
	switch {
	case err == nil:
	case word == "" || h.Roles == nil:
		return 0, errors.New("give the number of a thread, as in: step 0")
	default:
		number = slices.IndexFunc(h.threads(), func(thread machine.ThreadID) bool { return h.Name(s, thread) == word })
	}
	switch thread := machine.ThreadID(number); {
	case number >= 0 && number < len(s.Threads) && s.Threads[thread].Live():
		return thread, nil
	case number >= 0 && number < len(s.Threads):
		return 0, fmt.Errorf("%s has ended", h.Who(s, thread))
	case h.Roles == nil:
		return 0, fmt.Errorf("there is no thread %d; the last is %d", number, len(s.Threads)-1)
	}
	return 0, fmt.Errorf("there is no thread %q; there are %s, or 0 to %d by number", word, h.Who(s, h.threads()...), len(s.Threads)-1)
}

// isProcess reports whether a name is that of a process.
func (h *history) isProcess(name string) bool {
	return slices.ContainsFunc(h.Roles, func(role template.Role) bool { return role.Name == name })
}
