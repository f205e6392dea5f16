package exact

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"bboom/bdd"
	"bboom/counter/internal/counts"
	"bboom/counter/internal/model"
	"bboom/explicit"
	"bboom/internal/base/report"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
	"bboom/internal/dev/progen"
	"bboom/lang"
)

// key is a concrete state up to the order of its threads.
func key(shared []template.Value, started int, threads []string) string {
	return fmt.Sprint(shared, started, strings.Join(slices.Sorted(slices.Values(threads)), ""))
}

func threadKey(pc template.PC, atomic bool, locals []template.Value) string {
	return fmt.Sprint("(", pc, atomic, locals, ")")
}

func concreteStates(m machine.Machine) map[string]bool {
	e := &machine.Enumerator{Machine: m}
	seen := map[string]bool{}
	var queue []*machine.State
	visit := func(s *machine.State, _ machine.Way) {
		var threads []string
		for i, thread := range s.Threads {
			if thread.Live() {
				threads = append(threads, threadKey(thread.PC, s.Atomic == machine.ThreadID(i), thread.Locals))
			}
		}
		if k := key(s.Shared, len(s.Threads), threads); !seen[k] {
			seen[k], queue = true, append(queue, s.Clone())
		}
	}
	e.Initial(func(s *machine.State) { visit(s, machine.Way{}) })
	for ; len(queue) > 0; queue = queue[1:] {
		for thread := range queue[0].Threads {
			e.Successors(queue[0], machine.ThreadID(thread), visit)
		}
	}
	return seen
}

// members lists the values of the variables from begin to end that are in a set.
func (s *search) members(set bdd.Func, begin, end int) (all [][]template.Value) {
	if set == bdd.False {
		return nil
	}
	if begin == end {
		return [][]template.Value{{}}
	}
	for _, value := range []template.Value{0, 1} {
		literal := s.Space.Literal(s.Space.Current(0, template.Var(begin)), value != 0)
		for _, rest := range s.members(s.Space.And(set, literal), begin+1, end) {
			all = append(all, append([]template.Value{value}, rest...))
		}
	}
	return all
}

func (s *search) expandInto(seen map[string]bool, of counts.State) {
	combinations := [][]string{nil}
	for _, g := range of.Groups {
		set := s.LocalValues(g.Set)
		point, members := &s.Model.Points[set.Point], s.members(set.Values, s.Model.NumShared, len(s.Model.Vars))
		for range g.Count {
			var longer [][]string
			for _, threads := range combinations {
				for _, locals := range members {
					longer = append(longer, append(slices.Clone(threads), threadKey(point.PC, point.Atomic, locals)))
				}
			}
			combinations = longer
		}
	}
	started := s.bound
	if s.Model.OneStarts {
		started = of.Started
	}
	for _, shared := range s.members(s.SharedValues(of.Shared), 0, s.Model.NumShared) {
		for _, threads := range combinations {
			seen[key(shared, int(started), threads)] = true
		}
	}
}

func TestUnreducedSearchReachesExactlyTheConcreteStates(t *testing.T) {
	compared := 0
	for seed := range progen.Seed(400) {
		// A search stops at a failure, so assertions become assumptions.
		source := regexp.MustCompile(`\bassert\b`).ReplaceAllString(progen.Program(seed), "assume")
		program, err := lang.Parse("test.bp", []byte(source))
		if err != nil {
			t.Fatal(err)
		}
		for n := report.Threads(1); n <= 3; n++ {
			s := newSearch(counts.NewTables(model.New(template.Of(program), model.Unreduced), func(int) {}), n)
			s.explore(func(int) {})
			got, want := map[string]bool{}, concreteStates(machine.Machine{Template: template.Of(program), Threads: n})
			for shard := range s.seen {
				for index := range s.seen[shard].size {
					s.expandInto(got, s.seen[shard].state(index))
				}
			}
			result, err := explicit.Check(t.Context(), program, explicit.Options{Threads: n})
			if err != nil || !maps.Equal(got, want) || result.States != len(want) {
				t.Fatalf("seed %d, n = %d: %d symbolic, %d concrete and %d explicit states (%v) for\n%s", seed, n, len(got), len(want), result.States, err, source)
			}
			compared++
			if len(want) > 150 {
				break
			}
		}
	}
	if compared < 800 {
		t.Errorf("only %d instances were small enough to compare", compared)
	}
}
