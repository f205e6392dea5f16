package lineup

import (
	"flag"
	"fmt"
	"maps"
	"slices"
	"testing"

	"bboom/counter/internal/mdd"
	"bboom/counter/internal/model"
	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
	"bboom/internal/dev/oracle"
	"bboom/internal/dev/progen"
	"bboom/lang"
)

var seeds = flag.Int("seeds", 120, "how many programs of each kind to generate")

const both = report.CheckSafety | report.CheckDeadlock

func unmetered(int) {}

func parse(t testing.TB, source string) *template.Template {
	t.Helper()
	program, err := lang.Parse("test.bp", []byte(source))
	if err != nil {
		t.Fatalf("%s\n%v", source, err)
	}
	return template.Of(program)
}

// truth is what the plain machine finds when it takes no step that fails.
type truth struct {
	states   int
	violated report.Checks
	reached  map[text.Pos]bool
}

// explore gives up on a large program.
func explore(m machine.Machine) (found truth, ok bool) {
	const mostStates = 3000
	found.reached = map[text.Pos]bool{}
	e, seen := &machine.Enumerator{Machine: m}, map[string]bool{}
	var queue []*machine.State
	add := func(s *machine.State) {
		s = s.Clone()
		for _, thread := range s.Threads {
			if !thread.Live() {
				clear(thread.Locals)
			}
		}
		if key := fmt.Sprint(*s); !seen[key] {
			seen[key], queue = true, append(queue, s)
			e.Stop.Store(len(queue) > mostStates)
		}
	}
	e.Initial(add)
	for i := 0; i < len(queue) && !e.Stop.Load(); i++ {
		s := queue[i]
		if s.Atomic == machine.Nobody {
			found.states++
			if broken, _ := m.BrokenInvariant(s); broken != nil {
				found.violated |= report.CheckSafety
			}
			if m.Deadlock(s) != nil {
				found.violated |= report.CheckDeadlock
			}
		}
		for thread := range machine.ThreadID(len(s.Threads)) {
			if !s.CanRun(thread) {
				continue
			}
			if m.Fails(s, thread) {
				found.violated |= report.CheckSafety
			}
			for _, pc := range m.Branches(s.Threads[thread].PC) {
				if m.Stmts[pc].Kind == template.Assert {
					found.reached[m.Stmts[pc].Pos] = true
				}
			}
			e.Successors(s, thread, func(next *machine.State, _ machine.Way) { add(next) })
		}
	}
	return found, len(queue) <= mostStates
}

// compare checks every way to search a program with n threads, and returns how many divisions were small enough.
func compare(t *testing.T, source string, n report.Threads) (compared int) {
	t.Helper()
	program := parse(t, source)
	if program.OneStarts {
		n = 1
	}
	n, err := program.Asked(n)
	if err != nil || slices.ContainsFunc(program.Stmts, func(s template.Stmt) bool { return s.Kind == template.Spawn }) {
		return 0
	}
	for division := range program.Divisions(n) {
		want, ok := explore(machine.Machine{Template: program, Threads: n, Division: division})
		if !ok {
			continue
		}
		compared++
		for _, checks := range []report.Checks{report.CheckSafety, report.CheckDeadlock, both} {
			for _, reduction := range []model.Reduction{model.Unreduced, model.Merged} {
				if m := model.NewFor(program, checks, reduction); m.Watched {
					if err := agrees(m, n, division, want); err != nil {
						t.Fatalf("%s\ndivision %v, checks %v, reduction %d: %v", source, division, checks, reduction, err)
					}
				}
			}
		}
	}
	return compared
}

func agrees(m *model.Model, n report.Threads, division template.Division, want truth) error {
	if m.Reduction == model.Unreduced && m.Checks == report.CheckDeadlock {
		if got := countStates(m, division); got != want.states {
			return fmt.Errorf("there are %d states, not %d", want.states, got)
		}
	}
	run, reached := Search(m, division, unmetered)
	switch violated := want.violated&m.Checks != 0; {
	case violated != (run != nil):
		return fmt.Errorf("a violation is %t, not %t", violated, !violated)
	case !violated && m.Checks.Has(report.CheckSafety) && !maps.Equal(reached, want.reached):
		return fmt.Errorf("the assertions reached are %v, not %v", want.reached, reached)
	case !violated:
		return nil
	}
	result, err := run.Replay(m, n)
	if err == nil && (result.Threads != n || !m.Checks.Has(checkOf(result.Violation))) {
		err = fmt.Errorf("the run has %d threads and the violation %s", result.Threads, result.Violation)
	}
	return err
}

func checkOf(violation report.Violation) report.Checks {
	if violation == report.Deadlock {
		return report.CheckDeadlock
	}
	return report.CheckSafety
}

func countStates(m *model.Model, division template.Division) (count int) {
	s := newSearch(m, division, unmetered)
	states, _ := s.forest.Saturate(s.start, func(mdd.Set) bool { return false })
	for ; states != mdd.Empty; count++ {
		states = s.forest.Diff(states, s.forest.Only(s.forest.Least(states)))
	}
	return count
}

func TestGeneratedProgramsAgreeWithTheMachine(t *testing.T) {
	for name, generate := range map[string]func(seed int) string{
		"teaching": func(seed int) string { return oracle.Generate(oracle.Seed(seed)).String() },
		"boolean":  func(seed int) string { return progen.Program(progen.Seed(seed)) },
	} {
		t.Run(name, func(t *testing.T) {
			compared := 0
			for seed := range *seeds {
				compared += compare(t, generate(seed), report.Threads(1+seed%3))
			}
			if compared < *seeds/4 {
				t.Fatalf("only %d instances were compared", compared)
			}
		})
	}
}
