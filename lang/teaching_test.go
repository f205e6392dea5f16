package lang_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"bboom/internal/core/template"
)

func lowered(t *testing.T, source string) *template.Template {
	t.Helper()
	checkText(t, []byte(source))
	return template.Of(mustParse(t, source))
}

func TestCornersOfTheTeachingLanguage(t *testing.T) {
	const cells = "shared int(0..3) a[2] = {1, 2}, i = 2, x = 0; "
	for _, source := range []string{
		// Words and signs
		"safe\nlocal at = 1, in = 0, count = 1, for = 0, self = 1, int = 0, or = 1, await = 0;\n" +
			"either: for, await = at, in constrain at; assert for & count & or & self & !int & !await;",
		"safe\nlocal int(0..3) in = 1, count = 2, progress[2] = 0; progress[in] = count * count - 1; in++; assert progress[1] == 3 && in == count;",
		"safe\nlocal int(-3..3) x = 1; x = x--1; assert x == 2 && -1<-x+2 && (x>1<->x>0) && (x>2->false);",
		"safe\nassert 7 / -2 == -4 && 7 % -2 == -1 && -1 % 5 == 4 && 1 + 2 * 3 == 7 && 1 < 2 == 2 < 3 && 2 - 1 - 1 == 0;",
		"safe\nassert ∀ j ∈ −1..1: ∃ k in 0..1: j × j ≤ k ∧ k ≥ 0;",
		"safe\nshared int(0..1) x = 0; x = 1; assert x == 1;",
		"safe\nprocess p { local b = 0; b = 1; assert b; }",

		// Only what is evaluated can fail.
		"safe\n" + cells + "assert i > 1 || a[i] > 0; assert !(i < 2 && a[i] > 0); assert i < 2 -> a[i] > 0; x = i < 2 ? a[i] : 0;",
		"range\n" + cells + "assert i > 1 | a[i] > 0;",
		"range\n" + cells + "assert !(i < 2 & a[i] > 0);",
		"range\n" + cells + "assume choose(true, a[i] > 0);",
		"safe\n" + cells + "assert exists j in 0..5: a[j] == 2;",
		"range\n" + cells + "assert forall j in 0..2: a[j] > 0;",
		"safe\n" + cells + "if (false) { a[7] = 1 / 0; }",
		"range\n" + cells + "a[2] = 0;",
		"range\n" + cells + "x = 1 % x;",
		"range\n" + cells + "a[x], a[0] = 1, 1;",
		"range\n" + cells + "a[1], a[1] = 1, 1;",
		"safe\n" + cells + "a[x], a[1 - x] = 3, 3; a[1], a[x] = 3, 3; assert a[0] == 3 && a[1] == 3;",

		// Stars
		"range\n" + cells + "assume * || a[i] > 0;",
		"range\n" + cells + "x = i + (* ? 2 : 0);",
		"safe\n" + cells + "x = (* ? 1 : 0) + (* ? 2 : 1); assert x != 0;",
		"assertion\n" + cells + "x = (* ? 1 : 0) + (* ? 2 : 1); assert x != 3;",
		"assertion\n" + cells + "x = i == 2 ? * : 0; assert x != 3;",
		"safe\n" + cells + "atomic { a[* ? 0 : 1]++; assert a[0] + a[1] == 4; a[0], a[1] = 1, 2; }",
		"assertion\n" + cells + "atomic { a[* ? 0 : 1]++; assert a[1] == 2; a[0] = 1; }",
		"safe\nshared int(0..40) x = 0; x = " + strings.Repeat("(* ? 1 : 0) + ", 8) + "0; assert x <= 8;",

		// Constraints
		"safe\n" + cells + "x = * constrain 'x < 2 && a['x] == 2; assert x == 1;",
		"range\n" + cells + "x = * constrain a['x] == 2;",
		"safe\n" + cells + "x = 1 constrain a['x] == 2;",
		"range\nlocal int(0..1) v = 1; [v] = * constrain 1 / '[v] == 1;",
		"safe\nlocal int(0..1) v = 1; [v] = * constrain '[v] > 0 && 1 / '[v] == 1; assert v == 1;",

		// Other threads
		"range\nlocal int(0..1) v = 0; [v] += 2;",
		"range\nlocal int(0..2) v = 2, a[2] = 0; await count([a][[v]] == 0) > 0;",
		"safe\nlocal int(0..1) v = 0; process p { [v] = 2; }",
		"safe\nprocess p { local int(0..3) v = 0; [v] = 2; assert v == 0; } process q { local int(0..2) v = 0; await v == 2; } process r { skip; }",
		"assertion\nprocess p { [v] = true ? * : 0; } process q { local int(0..2) v = 0; assert v != 2; }",
		"safe\nlocal int(0..2) g = 0; process p { [g] = [v]; } process q { local int(0..1) v = 1; await g == 1; } " +
			"process r { local int(0..2) v = 2; await g == 2; }",
		"safe\nprocess p[2] { local v = false; end: await false; } process q { end: await false; } invariant count(!v) == 2 && count(true) == 3;",
		"safe\nlocal a[2] = 0; process p { [a[1]] = 1; } process q { await a[1]; assert !a[0]; }",

		// Progress
		"range\nshared a[2] = 0; local int(0..2) i = 0; i = 2; end: await false; progress a[i] leadsto true;",
		"safe\nshared a[2] = 0; local int(0..2) i = 2; i = 1; L: i = 2; progress at L && a[i] leadsto true;",
		"range\nshared a[2] = 0; local int(0..2) i = 0; i = 2; end: await false; progress count(at end) == 2 && a[i] leadsto true;",
		"safe\nshared a[2] = 0; local int(0..2) i = 2; i = 1; end: await false; progress count(at end) == 2 && a[i] leadsto true;",
		"starvation\nprocess p { local a = true; } process q { skip; } progress a leadsto false;",

		// Macros, loops and labels
		"safe\nmacro each(e) { for j in 0..1 { assert e == 5; } } for j in 5..5 { each(j); }",
		"safe\nlocal int(0..6) x = 0; macro double(v, e) { v = e * 2; } double(x, 1 + 2); assert x == 6;",
		"safe\nlocal a[2] = 0; macro set(array, k) { array[k] = 1; } set(a, 1); assert a[1];",
		"safe\nlocal int(0..4) x = 0; macro m() { goto L; x = 0; L: x++; } m(); for j in 1..2 { m(); } assert x == 3;",
		"safe\nmacro leave(to) { goto to; } leave(out); assert false; out: skip;",
		"safe\nmacro unused() { nothing = never; } skip;",
		"safe\nlocal int(0..3) x = 0; for j in 1..3 { x = j; if (j == 2) { break; } } assert x == 2;",
		"assertion\nshared b = false; while (true) { atomic { break; } } assert !b; b = true;",
		"safe\ngoto L; assert false; L: { } skip;",
		"safe\nprocess p { } process q[0] { assert false; }",
		"deadlock\nend: skip; await false;",
		"safe\nend: { skip; await false; }",
	} {
		checkExpectations(t, "// -n 2: "+source)
	}
}

func TestAProcessHasARoleForEachCopyOnlyIfItMentionsSelf(t *testing.T) {
	got := lowered(t, `macro mine() { assert self >= 0; }
		process alike[3] { skip; } process none[0] { skip; } process numbered[2] { mine(); }
		process marked[2] { local int(0..1) id = self; } process open[any] { skip; } process one { skip; }`)
	var roles []string
	for _, r := range got.Roles {
		roles = append(roles, fmt.Sprint(r.Name, " ", r.Process, r.Indexed, r.Copies, r.Entry, r.Inits))
	}
	want := []string{
		"alike 1 true 3 0 map[]", "numbered 3 true 1 1 map[]", "numbered 3 true 1 2 map[]",
		"marked 4 true 1 -1 map[0:{0 0}]", "marked 4 true 1 -1 map[0:{1 1}]", "open 5 true any 3 map[]", "one 6 false 1 4 map[]",
	}
	if !slices.Equal(roles, want) || len(got.Assertions) != 1 {
		t.Errorf("got %q with %v", roles, got.Assertions)
	}
}

func TestStatementsShowTheirArguments(t *testing.T) {
	got := lowered(t, `shared int(-9..9) a[2] = 0;
macro add(v, e) { atomic { v = v - e * 2; } }
macro twice(k) { add(a[k], k + 1); }
for j in -1..-1 { L: twice(j + 1); assert forall j in 0..1: a[j] > 0; }`)
	begin, assign, check := got.Stmts[0], got.Stmts[1], got.Stmts[3]
	const shown = "a[(-1) + 1] = a[(-1) + 1] - (((-1) + 1) + 1) * 2"
	if assign.Text != shown || begin.Whole != "atomic { "+shown+"; }" || check.Text != "assert forall j in 0..1: a[j] > 0" {
		t.Errorf("got %q, %q and %q", assign.Text, begin.Whole, check.Text)
	}
	if call := assign.Call; assign.Pos.Line != 2 || call.Pos.Line != 4 || call.Text != "twice((-1) + 1)" || check.Call != nil || begin.Labels[0] != "L" {
		t.Errorf("got %+v from %+v", assign, call)
	}
}

func TestOnlyPossibleFaultsAreListed(t *testing.T) {
	for statement, want := range map[string]string{
		"x = (x + 1) % 4":          "",
		"x = a[x / 2] / (x + 1)":   "",
		"x = x * x / 3":            "",
		"a[x % 2], x = 3 - x, *":   "",
		"assume false && a[x] > 0": "",
		"x++":                      "the value of x must be from 0 to 3",
		"a[x] = 4 / x":             "the index of a must be from 0 to 1; a divisor must not be 0; a value in a must be from 0 to 3",
		"a[x % 2], a[1] = 0, 0":    "two targets of one assignment must not be the same cell of a",
	} {
		var rules []string
		for _, fault := range lowered(t, "shared int(0..3) x = 0, a[2] = 0; "+statement+";").Stmts[0].Faults {
			rules = append(rules, fault.Rule)
		}
		if got := strings.Join(rules, "; "); got != want {
			t.Errorf("%s: got %q", statement, got)
		}
	}
}

// The exporters turn just this shape back into "a[i] = value".
func TestADynamicIndexSharesItsNodesAmongTheCells(t *testing.T) {
	cells := lowered(t, "shared int(0..1) i = 0; shared bool a[3] = false; a[i + 1] = true;").Stmts[0].Assignments
	for k, a := range cells {
		test, first := a.Value.Args[0], cells[0].Value
		if a.Value.Op != template.Ite || test.Op != template.Equal || test.Args[0] != first.Args[0].Args[0] || int(test.Args[1].Number) != k ||
			a.Value.Args[1] != first.Args[1] || a.Value.Args[2].Ref != a.Target {
			t.Errorf("cell %d: got %+v", k, a.Value)
		}
	}
	if len(cells) != 3 {
		t.Errorf("got %d cells", len(cells))
	}
}

func TestBooleansAreShownAsTheyAreWritten(t *testing.T) {
	for source, want := range map[string]*template.Type{
		"shared a = *; assert a;":            template.Bit,
		"shared a = *; assert true;":         template.Boolean,
		"shared a = *; await a;":             template.Boolean,
		"shared a = 0; await true;":          template.Bit,
		"shared a = false;":                  template.Boolean,
		"shared a[2] = {0, 1};":              template.Bit,
		"decl a := T; void main() begin end": template.Bit,
	} {
		if got := lowered(t, source).Vars[0].Type; got != want {
			t.Errorf("%s: got %+v", source, got)
		}
	}
}

func TestAFoldedTestStaysAStepAndDropsItsRegion(t *testing.T) {
	got := lowered(t, "const ON = 0; A: if (ON == 1 && count(at A) > 0) { skip; } B: skip; invariant count(at B) < 9;")
	if test := got.Stmts[0]; test.Kind != template.Branch || test.Cond.Op != template.False || len(got.Regions) != 1 || got.Regions[0].Name != "B" {
		t.Errorf("got %+v with %+v", test, got.Regions)
	}
}

func TestAnErrorLabelOnNothingIsRefused(t *testing.T) {
	got := lowered(t, "macro nothing() { } process p[2] { some: for j in 1..self { skip; } none: nothing(); all: { skip; } }")
	for label, refused := range map[string]bool{"some": true, "none": true, "all": false} {
		if _, err := got.WithErrorLabel(label); (err != nil) != refused {
			t.Errorf("%s: got %v", label, err)
		}
	}
}

func TestWarningsOfTheTeachingLanguage(t *testing.T) {
	const never = "no thread is ever at L"
	for source, want := range map[string]string{
		"atomic { L: skip; } invariant count(at L) == 0;":                                                       never,
		"either { L: skip; } or { skip; } invariant count(at L) == 0;":                                          never,
		"L: { } skip; invariant count(at L) == 0;":                                                              never,
		"while (true) { skip; } L: skip; invariant count(at L) == 0;":                                           never,
		"either { L: while (*) { skip; } } or { skip; } invariant count(at L) < 9;":                             "",
		"local a = 0; progress true leadsto count(a) > 0;":                                                      "that of the counted thread is [a]",
		"process p { local a = 0; await a; } process q { local b = 0; await b; } invariant count(a || b) == 0;": "always 0",
		"shared i = 0; assert i; for i in 0..1 { skip; }":                                                       "hides",
		"process p { assert self == 0; }":                                                                       "always 0",
		"process p[2] { local a = 0; a = self == 0; }":                                                          `"a" is never read`,
		"shared a = 0; invariant !a;":                                                                           "",
		"const N = 0; shared a = 0, b = 0; assume N > 0 && a; for j in 1..N { assert b; }":                      "",
	} {
		if got := lowered(t, source).Warnings; len(got) != min(len(want), 1) || !strings.Contains(strings.Join(got, ""), want) {
			t.Errorf("%s: got %q", source, got)
		}
	}
}
