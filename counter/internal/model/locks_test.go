package model

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestTheLocksThatAreHeld(t *testing.T) {
	heldAtL := func(t *testing.T, m *Model) (names []string) {
		for _, v := range atL(t, m).Held {
			names = append(names, m.Vars[v].Name)
		}
		return names
	}
	const (
		vars = "shared m = 0, n = 1, x = *; shared int(0..9) s = 1; local ok = 0; top: skip; "
		use  = " L: x = !x; assert x; "
		take = "atomic { assume !m; m = 1; }"
		body = " L: x := !x; assert(x); "
		main = " end void main() begin m := 0; while * do start_thread w(); od; end"
	)
	run(t, Merged, heldAtL, []example{
		{"an assumption", vars + take + use + "m = 0;", "m"},
		{"the other polarity, by a constraint", vars + "n = 0 constrain n;" + use + "n = 1; goto top;", "n"},
		{"a constraint on the new value", vars + "m = * constrain !m && 'm;" + use + "m = 0;", "m"},
		{"test and set", vars + "1: atomic { ok = m; m = 1; } if (ok) { goto 1; }" + use + "m = 0;", "m"},
		{"a loop that is left at its top", vars + "1: if (ok) { goto L; } atomic { ok = !m; m = 1; } goto 1;" + use + "m = 0;", "m"},
		{"a try", vars + "ok, m = !m, 1; if (ok) {" + use + "} x = ok; if (ok) { m = 0; }", "m"},
		{"a semaphore in a wide type", vars + "atomic { await s > 0; s--; }" + use + "s++;", "s"},
		{"nested", vars + take + "n = 0 constrain n;" + use + "m = 0; n = 1;", "m n"},
		{"an early release", vars + take + "if (x) { m = 0; goto top; }" + use + "m = 0;", "m"},
		{"a branch that only a later round takes", vars + take + "while (*) { if (ok) { x = 0; } ok = 1; }" + use + "m = 0;", "m"},
		{"compare and swap, in procedures", "decl m, x; bool cas(o, n) begin decl r; atomic_begin; r := m = o; if r then m := n; fi; atomic_end; return r; end " +
			"void w() begin decl r; r := 0; while !r do r := cas(0, 1); od;" + body + "m := 0;" + main, "m"},
		{"as SATABS writes it", "decl m, x; void w() begin atomic_begin; if * then goto a; fi; assume(!m); goto b; a: assume(m); assume(0); " +
			"b: m := schoose[!m, m]; atomic_end;" + body + "m := 0;" + main, "m"},
		{"not without an atomic test", vars + "assume !m; m = 1;" + use + "m = 0;", ""},
		{"not with a stray release", vars + take + use + "m = 0; m = 0;", ""},
		{"not where it may have been freed", vars + take + "ok = *; if (ok) { m = 0; }" + use + "if (!ok) { m = 0; }", ""},
		{"not two permits", "shared x = *; shared int(0..2) s = 2; atomic { await s > 0; s--; }" + use + "s++;", ""},
		{"not if a child frees it", vars + take + "start_thread goto 1;" + use + "end_thread; 1: m = 0;", ""},
	})
}

func TestHowManyMovesACriticalSectionTakes(t *testing.T) {
	stops := func(_ *testing.T, m *Model) []string { return []string{fmt.Sprint(len(m.Stops))} }
	const (
		vars = "shared m = 0, x = *, y = *; local ok = 0; top: skip; "
		take = "1: atomic { assume !m; m = 1; }"
		spin = "1: atomic { ok = m; m = 1; } if (ok) { %s goto 1; }"
		rest = "x = !x; if (*) { y = x; } assume y; assert x; m = 0; "
		loop = "goto 1;"
	)
	run(t, Merged, stops, []example{
		{"one, if all is guarded", vars + take + rest + loop, "1"},
		{"one, with a spin loop", vars + fmt.Sprintf(spin, "") + rest + loop, "1"},
		{"more, if spinning is noticed", vars + fmt.Sprintf(spin, "assert true;") + "x = !x; assert x; m = 0;" + loop, "2"},
		{"one, and one more for a read that lacks the lock", vars + take + "x = !x; ok = x; assert ok == x; m = 0; assert y | x;" + loop, "2"},
	})
}

func TestTheSharedVariablesThatStillMatter(t *testing.T) {
	shared := func(_ *testing.T, m *Model) (names []string) {
		for _, v := range m.Order {
			if m.IsShared(v) {
				names = append(names, m.Vars[v].Name)
			}
		}
		slices.Sort(names)
		return names
	}
	const take = " top: atomic { assume !m; m = 1; } "
	run(t, Merged, shared, []example{
		{"not those that keep their first value", "shared a = 0, b = 0, c = 0; 1: a = b; b = a & c; c = *; assert !a | c;", ""},
		{"those that come to change", "shared a = 0, b = 0, c = 0; 1: a = b; b = c; c = *; assert !a;", "a b c"},
		{"not one that is known under its lock", "shared m = 0, f = *;" + take + "f = 1; assert f; f = *; m = 0;", "m"},
		{"not one that is put back", "shared m = 0, f = 0;" + take + "assert !f; f = 1; f = 0; m = 0;", "m"},
		{"not one that main sets up", "shared f = *; 1: f = 1; start_thread goto 2; 2: assert f;", ""},
		{"one that is put back under only one of its locks", "shared m = 0, n = 0, f = 0; 1: goto top, 2;" + take +
			"n = 1 constrain !n; f = 1; n = 0; n = 1 constrain !n; f = 0; n = 0; m = 0; end_thread; 2: n = 1 constrain !n; assert !f; n = 0;", "f m n"},
	})
}

func TestManyScratchVariablesStartWithAnyValue(t *testing.T) {
	var declarations, uses strings.Builder
	for i := range fewScratch + 1 {
		fmt.Fprintf(&declarations, "shared f%d = 0;", i)
		fmt.Fprintf(&uses, "f%d = *; assert f%[1]d | carried;", i)
	}
	m := build(t, declarations.String()+"shared m = 0, carried = 1; 1: m = 1 constrain !m;"+uses.String()+"carried = *; m = 0;", Merged)
	if len(m.Scratch) != fewScratch+1 {
		t.Errorf("got %d scratch variables, want %d", len(m.Scratch), fewScratch+1)
	}
}
