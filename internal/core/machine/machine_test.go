package machine_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"bboom/internal/base/report"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
	"bboom/lang"
)

func load(t testing.TB, source string, threads report.Threads) machine.Machine {
	t.Helper()
	program, err := lang.Parse("test.bp", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	return machine.Machine{Template: template.Of(program), Threads: threads}
}

func digits(values []template.Value) (written string) {
	for _, value := range values {
		written += template.Bit.Show(value)
	}
	return written
}

func bits(values []bool) (digits string) {
	for _, value := range values {
		digits += map[bool]string{false: "0", true: "1"}[value]
	}
	return digits
}

// show gives the shared bits, then "place:locals" for each thread. An ended thread is at "-", and "!" marks an atomic section.
func show(s *machine.State) string {
	parts := []string{digits(s.Shared)}
	for i, thread := range s.Threads {
		part := strings.Replace(fmt.Sprintf("%d:%s", thread.PC, digits(thread.Locals)), "-1", "-", 1)
		if s.Atomic == machine.ThreadID(i) {
			part += "!"
		}
		parts = append(parts, part)
	}
	return strings.TrimSpace(strings.Join(parts, " "))
}

// statesAfter runs the threads in the given order, with every choice.
func statesAfter(m machine.Machine, order string) []string {
	e := &machine.Enumerator{Machine: m}
	states := map[string]*machine.State{}
	e.Initial(func(s *machine.State) { states[show(s)] = s.Clone() })
	for _, digit := range order {
		next := map[string]*machine.State{}
		for _, s := range states {
			e.Successors(s, machine.ThreadID(digit-'0'), func(s *machine.State, _ machine.Way) { next[show(s)] = s.Clone() })
		}
		states = next
	}
	return slices.Sorted(maps.Keys(states))
}

func TestEvalLiftsEachOperatorToSets(t *testing.T) {
	operators := map[string]func(a, b, c bool) string{
		"!A":           func(a, _, _ bool) string { return bits([]bool{!a}) },
		"A & B & C":    func(a, b, c bool) string { return bits([]bool{a && b && c}) },
		"A | B | C":    func(a, b, c bool) string { return bits([]bool{a || b || c}) },
		"A ^ B ^ C":    func(a, b, c bool) string { return bits([]bool{a != b != c}) },
		"A == B":       func(a, b, _ bool) string { return bits([]bool{a == b}) },
		"A -> B":       func(a, b, _ bool) string { return bits([]bool{!a || b}) },
		"A ? B : C":    func(a, b, c bool) string { return bits([]bool{a && b || !a && c}) },
		"choose(A, B)": func(a, b, _ bool) string { return bits([]bool{a, a || !b}) },
	}
	sets := map[string][]bool{"0": {false}, "1": {true}, "*": {false, true}}
	spellings := []string{"0", "1", "*"}
	for pattern, results := range operators {
		for i := range 27 {
			a, b, c := spellings[i%3], spellings[i/3%3], spellings[i/9]
			possible := ""
			for j := range 8 {
				possible += results(sets[a][j%len(sets[a])], sets[b][j/2%len(sets[b])], sets[c][j/4%len(sets[c])])
			}
			expr := strings.NewReplacer("A", a, "B", b, "C", c).Replace(pattern)
			m := load(t, "assume "+expr+";", 1)
			got := m.Eval(m.Stmts[0].Cond, m.Start(nil), 0, machine.Nobody)
			if got.Has(false) != strings.Contains(possible, "0") || got.Has(true) != strings.Contains(possible, "1") {
				t.Errorf("%s gives the set %02b, want the digits of %s", expr, got, possible)
			}
		}
	}
}

var corners = []struct {
	name, source string
	threads      report.Threads
	order, want  string
}{
	{"each thread draws its own initial star", "local a = *; skip;", 2, "", "0:0 0:0, 0:0 0:1, 0:1 0:0, 0:1 0:1"},
	{"values read the old state", "shared a = 0, b = 1; a, b = b, a;", 1, "0", "10 -:"},
	{"stars are independent", "shared a = 0; 1: a = * ^ *;", 1, "0", "0 -:, 1 -:"},
	{"a broadcast skips the sender", "local a = 0; [a] = 1;", 3, "1", "0:1 -:0 0:1"},
	{"passive threads choose apart", "local a = 0; [a] = *;", 3, "0", "-:0 0:0 0:0, -:0 0:0 0:1, -:0 0:1 0:0, -:0 0:1 0:1"},
	{"a broadcast reads the sender's old value", "local a = 1; a, [a] = 0, a & [a];", 2, "0", "-:0 0:1"},
	{"a broadcast skips ended threads", "local a = 0; [a] = 1;", 2, "01", "-:0 -:1"},
	{"an ended thread has no step", "skip;", 1, "00", ""},
	{"goto takes each label", "goto a, b; a: skip; b: skip;", 1, "0", "1:, 2:"},
	{"assume blocks", "assume 0;", 1, "0", ""},
	{"a star passes assume", "assume *; skip;", 1, "0", "1:"},
	{"a star takes both branches", "if (*) { skip; } else { skip; }", 1, "0", "1:, 2:"},
	{"constrain relates old and new", "shared a = *; 1: a = * constrain 'a != a & a;", 1, "0", "0 -:"},
	{"a prime of an unassigned variable is its value", "shared a = *, b = 0; 1: b = 1 constrain 'a;", 1, "0", "11 -:"},
	{"constrain binds each passive thread", "local a = 0; [a] = * constrain '[a];", 3, "0", "-:0 0:1 0:1"},
	{"one passive thread can block", "local a = *; 1: a = 0 constrain [a];", 3, "0", "-:0 0:1 0:1"},
	{"an ended thread cannot block", "local a = 1; 1: a = 0 constrain [a];", 2, "01", "-:0 -:0"},
	{"a passive thread is imagined", "local a = 0; 1: a = 1 constrain [a];", 1, "0", "-:1"},
	{"the imagined thread is consistent", "local a = 0; 1: a = 1 constrain [a] & ![a];", 1, "0", ""},
	{"the imagined thread hears the broadcast", "local a = 0; [a] = ![a] constrain '[a] == [a];", 1, "0", ""},
	{"the imagined thread keeps what is not assigned", "local a = 0; 1: a = 1 constrain '[a] != [a];", 1, "0", ""},
	{"an atomic section has an owner", "atomic_begin; skip;", 2, "1", "0: 1:!"},
	{"an atomic section shuts others out", "atomic_begin; skip;", 2, "10", ""},
	{"a thread's end ends its atomic section", "atomic_begin; skip;", 2, "110", "1:! -:"},
	{"atomic_begin does not nest", "atomic_begin; atomic_begin; atomic_end; skip;", 1, "000", "3:"},
	{"a child copies the locals", "local a = *; start_thread goto L; L: skip;", 2, "0", "1:0 1:0, 1:1 1:1"},
	{"the bound counts ended threads", "1: start_thread goto L; goto 1; L: skip;", 2, "0100", "1: -:"},
	{
		"passive threads that differ block an if",
		"void main() begin decl a; a := 0; start_thread goto L; a := 1; start_thread goto L; if a$ then skip; fi; L: skip; end",
		3, "00000", "",
	},
}

func TestExec(t *testing.T) {
	for _, c := range corners {
		if got := strings.Join(statesAfter(load(t, c.source, c.threads), c.order), ", "); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

// eachStep visits every thread of every reachable state.
func eachStep(m machine.Machine, visit func(*machine.State, machine.ThreadID)) {
	e := &machine.Enumerator{Machine: m}
	var queue []*machine.State
	seen := map[string]bool{}
	add := func(s *machine.State, _ machine.Way) {
		if !seen[show(s)] {
			seen[show(s)], queue = true, append(queue, s.Clone())
		}
	}
	e.Initial(func(s *machine.State) { add(s, machine.Way{}) })
	for i := 0; i < len(queue); i++ { //nolint:intrange // the loop adds states
		for thread := range machine.ThreadID(len(queue[i].Threads)) {
			visit(queue[i], thread)
			e.Successors(queue[i], thread, add)
		}
	}
}

func TestApplyAgreesWithTheEnumerator(t *testing.T) {
	for _, c := range corners {
		m := load(t, c.source, c.threads)
		e := &machine.Enumerator{Machine: m}
		eachStep(m, func(s *machine.State, thread machine.ThreadID) {
			listed := map[string]bool{}
			e.Successors(s, thread, func(next *machine.State, successor machine.Way) {
				listed[show(next)] = true
				if again, err := m.Apply(s, m.MoveBetween(s, next, thread, successor)); err != nil || show(again) != show(next) {
					t.Errorf("%s: no move from %s to %s: %v", c.name, show(s), show(next), err)
				}
			})
			if applied := applyEveryMove(m, s, thread); !maps.Equal(listed, applied) {
				t.Errorf("%s: thread %d in %s: listed %v, applied %v", c.name, thread, show(s), listed, applied)
			}
		})
	}
}

func applyEveryMove(m machine.Machine, s *machine.State, thread machine.ThreadID) map[string]bool {
	reached, cells := map[string]bool{}, m.Cells(s)
	for code := range 4 << len(cells) {
		move := machine.Move{Thread: thread, Way: machine.Way{Successor: code%4 - 1}, Choices: machine.Choices{}}
		for i, cell := range cells {
			move.Choices[cell] = template.Value(code >> (i + 2) & 1)
		}
		if next, err := m.Apply(s, move); err == nil {
			reached[show(next)] = true
		}
	}
	return reached
}

func TestSymmetryDropsOnlyPermutations(t *testing.T) {
	m := load(t, "local a = 0, b = 0; 1: a, [a], [b] = *, *, [a] | * constrain '[a] | a | '[b];", 4)
	classes := func(s *machine.State, thread machine.ThreadID, reduced bool) (map[string]bool, int) {
		found, visits := map[string]bool{}, 0
		(&machine.Enumerator{Machine: m, UpToSymmetry: reduced}).Successors(s, thread, func(next *machine.State, _ machine.Way) {
			found[fmt.Sprint(slices.Sorted(strings.FieldsSeq(show(next))))] = true
			visits++
		})
		return found, visits
	}
	saved := 0
	eachStep(m, func(s *machine.State, thread machine.ThreadID) {
		all, allVisits := classes(s, thread, false)
		reduced, reducedVisits := classes(s, thread, true)
		saved += allVisits - reducedVisits
		if !maps.Equal(all, reduced) {
			t.Fatalf("thread %d in %s: got %v, want %v", thread, show(s), reduced, all)
		}
	})
	if saved == 0 {
		t.Error("nothing was left out")
	}
}

func TestStopEndsAHugeEnumeration(t *testing.T) {
	e := &machine.Enumerator{Machine: load(t, "local a = *, b = *, c = *; skip;", template.MaxThreads)}
	visits := 0
	e.Initial(func(*machine.State) {
		visits++
		e.Stop.Store(visits == 3)
	})
	if visits != 3 {
		t.Errorf("%d visits, want 3", visits)
	}
}

func TestFails(t *testing.T) {
	for source, want := range map[string]bool{"assert 0;": true, "assert *;": true, "assert 1;": false, "assume 0;": false} {
		m := load(t, source, 2)
		s := m.Start(nil)
		if got := m.Fails(s, 0); got != want {
			t.Errorf("%s: got %t", source, got)
		}
		s.Atomic = 1
		if m.Fails(s, 0) {
			t.Errorf("%s fails during another thread's atomic section", source)
		}
	}
}
