package model

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"bboom/internal/core/template"
	"bboom/lang"
)

// A test's program has a label on each statement that it speaks of.
func build(t *testing.T, source string, reduction Reduction) *Model {
	t.Helper()
	program, err := lang.Parse("test.bp", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	return New(template.Of(program), reduction)
}

func atL(t *testing.T, m *Model) *Point {
	t.Helper()
	i := slices.IndexFunc(m.Points, func(p Point) bool { return slices.Contains(p.Stmt.Labels, "L") })
	if i < 0 {
		t.Fatal("no point has the label L")
	}
	return &m.Points[i]
}

type example struct{ name, source, want string }

func run(t *testing.T, reduction Reduction, describe func(*testing.T, *Model) []string, examples []example) {
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			if got := strings.Join(describe(t, build(t, e.source, reduction)), " "); got != e.want {
				t.Errorf("%s\ngot %q, want %q", e.source, got, e.want)
			}
		})
	}
}

func TestTheAssignmentsThatSlicingKeeps(t *testing.T) {
	targetsOfL := func(t *testing.T, m *Model) (targets []string) {
		for _, a := range atL(t, m).Assignments {
			name := m.Vars[a.Target.Var].Name
			if a.Target.Passive {
				name = "[" + name + "]"
			}
			targets = append(targets, name)
		}
		return targets
	}
	const unread = "shared s = 0, t = 0; local x = 0, y = 0; L: s, t, x, y = *, *, *, *; assert s || x;"
	run(t, Unreduced, targetsOfL, []example{{"all, if unreduced", unread, "s t x y"}})
	run(t, Sliced, targetsOfL, []example{
		{"those that an assertion reads", unread, "s x"},
		{"those that it depends on", "local x = 0, y = 0, z = 0; L: y, z = *, *; x = y; assert x;", "y"},
		{"not one that is overwritten", "local x = 0; L: x = *; x = 1; assert x;", ""},
		{"those that can block the way to it", "local x = 0, y = 0; L: x, y = *, *; assume x; assert 0;", "x"},
		{"those that a constraint reads", "local x = 0, y = 0; L: x, y = 0, 0 constrain 'x; assert 0;", "x"},
		{"those that only another thread reads", "shared s = 0; local x = 0, y = 0; 1: assert !s && !x; L: s, x, [x], [y] = 1, 1, 1, 1;", "s [x]"},
	})
}

func TestTheLocalsThatAreLive(t *testing.T) {
	liveAtL := func(t *testing.T, m *Model) (names []string) {
		for v := range atL(t, m).Live.EachSet() {
			names = append(names, m.Vars[v].Name)
		}
		return names
	}
	const locals = "local x = 0, y = 0, z = 0; "
	run(t, Sliced, liveAtL, []example{
		{"read before they are written", locals + "L: y = *; assert x || y;", "x"},
		{"read in the next round of a loop", locals + "1: assert x; L: skip; goto 1;", "x"},
		{"copied to a child", locals + "L: start_thread goto 2; end_thread; 2: assert y;", "y"},
		{"primed but not assigned", locals + "L: x = * constrain 'x && 'y; assert 0;", "y"},
		{"sources of a broadcast to a live one", locals + "1: [x] = [y]; [y] = [z]; L: assert x;", "x y z"},
		{"not sources of a broadcast to a dead one", locals + "1: [y] = [z]; L: assert x;", "x"},
		{"not those sources in an atomic section", locals + "1: [x] = [y]; atomic { L: assert x; }", "x"},
		{"in a condition on passive threads, anywhere", locals + "1: x = 1 constrain [y]; L: skip;", "y"},
	})
}

func TestOnlyAConditionOnPassiveThreadsBreaksMonotonicity(t *testing.T) {
	monotone := func(_ *testing.T, m *Model) []string { return []string{fmt.Sprint(m.Monotone)} }
	run(t, Merged, monotone, []example{
		{"a broadcast", "local x = 0; 1: [x] = ![x] constrain x; assert x;", "true"},
		{"a constraint", "local x = 0; 1: x = 1 constrain [x]; assert x;", "false"},
		{"a branch", "void main() begin decl x; if x$ then assert(F) fi end", "false"},
		{"a constraint that control cannot reach", "local x = 0; 1: goto 1; x = 1 constrain [x];", "true"},
	})
}

func TestWhereThreadsRestBetweenMoves(t *testing.T) {
	stops := func(_ *testing.T, m *Model) (labels []string) {
		for _, id := range m.Stops {
			labels = append(labels, strings.Join(m.Points[id].Stmt.Labels, ","))
		}
		slices.Sort(labels)
		return labels
	}
	const (
		vars    = "shared s = 0; local x = *, y = *; "
		private = vars + "1: s = !s; 2: x = !x; 3: y = x; 4: s = y; 5: assert s;"
	)
	run(t, Sliced, stops, []example{{"everywhere, unless merged", private, "1 2 3 4 5"}})
	run(t, Merged, stops, []example{
		{"before shared accesses, and not before private steps", private, "1 4 5"},
		{"not before reading what nobody writes", "shared s = 0, t = *; local x = 0; 1: s = 1; 2: x = t; 3: assert s == x;", "1 3"},
		{"before a private step that can block", vars + "1: s = !s; 2: assume x; 3: x = s; 4: assert x;", "1 2"},
		{"on a private loop", vars + "1: s = !s; 2: x = s; 3: y = x; 4: x = !x; assert x || y; goto 4;", "1 2 4"},
		{"before reading what a broadcast writes", vars + "1: [x] = 1; 2: y = x; 3: assert y;", "1 2"},
		{"before writing what a broadcast reads", vars + "1: [y] = [x]; 2: x = 1; 3: assert y;", "1 2 3"},
		{"before an atomic section, and not in it", vars + "1: s = 1; 2: atomic { 3: s = !s; 4: assert s; }", "1 2"},
		{"not before assumptions that make a branch", vars + "1: x = s; goto 2, 3; 2: assume x; goto 5; 3: assume !x; 4: s = 1; 5: assert s;", "1 4 5"},
		{"not in branches that only feed each other", vars + "1: y = !y; x = y; if (x) { y = *; while (*) { x = !x; } } 2: s = !s; 3: assert s;", "2 3"},
		{"in a loop that may not end", vars + "1: x = s; 2: while (x) { 3: x = s; } 4: s = !s; 5: assert s;", "1 3 4 5"},
		{"not where they no longer matter", vars + "1: assert !s; 2: s = 1; 3: assume x; 4: skip;", "1"},
		{"even there, if they can block others", vars + "1: assert !s; 2: s = 1 constrain ![y]; 3: assume x; 4: skip;", "1 3"},
	})
}

func TestAMoveDisturbsIfOtherThreadsCanSeeIt(t *testing.T) {
	disturbs := func(t *testing.T, m *Model) []string { return []string{fmt.Sprint(atL(t, m).Disturbs)} }
	const vars = "shared s = 0; local x = 0; "
	run(t, Merged, disturbs, []example{
		{"a shared write after a private step", vars + "L: x = *; s = x; assert s;", "true"},
		{"a write late in an atomic section", vars + "L: atomic { x = s; s = !x; } assert s;", "true"},
		{"a broadcast", vars + "L: [x] = 1; assert x;", "true"},
		{"a spawn", vars + "L: start_thread goto 2; 2: assert x;", "true"},
		{"a read, with the write in the next move", vars + "L: x = s; s = !x; assert s;", "false"},
	})
}
