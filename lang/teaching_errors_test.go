package lang_test

import (
	"strings"
	"testing"

	"bboom/internal/base/text"
	"bboom/internal/core/template"
	"bboom/lang"
)

const (
	withInt  = "shared int(0..3) x = 0; "
	withEnum = "enum E { A, B } shared E e = A; "
)

// Each source has "§" at the place of its only error, whose message has the given words.
var mistakes = []struct{ source, words string }{
	// Habits from other languages
	{"await true §and true;", `"and" is written "&&"`},
	{"if (true §or true) { skip; }", `"or" is written "||"`},
	{withInt + "await §not x;", `"not" is written "!"`},
	{"§int x = 0;", `"shared int(0..3) x = 0;"`},
	{"process p { §int y; }", `"shared int(0..3) x = 0;"`},
	{"shared §int x = 0;", "needs its range"},
	{"§shared int[0..3] x = 0;", "needs its range"},
	{"§do { skip; } while (true);", `"while (e) { ... }"`},
	{"process p { do §:: skip od }", `"either { ... } or { ... }"`},
	{"if true §then skip; fi", "in braces"},
	{"§void p() { x++; }", `"process p { ... }"`},
	{withInt + "§void p() { skip; }", `"process p { ... }"`},
	{"§active proctype p() { skip }", `"process p { ... }"`},
	{"§process p() { skip; }", "no parameters"},
	{"§lock(m);", "macro lock(m) { atomic { await !m; m = true; } }"},
	{"§wait(s);", "macro wait(s) { atomic { await s > 0; s--; } }"},
	{"§asert(true);", `did you mean "assert"?`},
	{"§for (i = 0; i < 3; i++) { skip; }", `"for i in 0..N - 1 { ... }"`},
	{"for i in 0 §to 3 { skip; }", `"a..b"`},
	{withInt + "x §:= 1;", `assignment is written "="`},
	{"§#define N 3", `"const N = 3;"`},
	{"if (*) { skip; } §elif (* && *) { skip; }", `"else if"`},
	{withInt + "§x == 1;", "a comparison is no statement"},
	{withInt + "assert §0 <= x < 3;", "comparisons do not chain"},
	{withInt + "§x *= 2;", "write it out"},
	{withInt + "§++x;", `"x++;"`},
	{withInt + "x = §--x;", "a statement of its own"},
	{withInt + "x = §max(x, 1);", "there are no functions"},
	{"shared a[2§][2] = 0;", "one dimension"},
	{"shared §a[] = {1, 0};", "needs its length"},
	{"assert §forall (i in 0..2) i > 0;", `"forall j in 0..N - 1: e"`},
	{"process p { assert §_pid == 0; }", "is self"},
	{"assert §True;", "written true"},

	// Types
	{withInt + "if (§x) { skip; }", "compare it, as in x != 0"},
	{withInt + "x = §true;", "the value of x must be an integer, but this is a Boolean"},
	{withInt + "x = §* + 1;", "only as the whole value"},
	{withInt + "x = 1 + (* ? 2 : §false);", "the branches of ?: must have one type"},
	{"const B = 1; assert §B;", "a condition must be a Boolean"},
	{"shared x = §3;", "int(0..3) x"},
	{"shared b = 0; 1: §b++;", "cannot be counted up or down"},
	{withEnum + "e = §0;", "must be a value of E"},
	{withEnum + "assert §e < 1;", "an operand of < must be an integer"},
	{withEnum + "enum F { C } assert §e == C;", "cannot compare a value of E with a value of F"},
	{withEnum + "assert e == §E;", "is a type"},
	{"shared a[2] = 0; §a = 1;", "is an array"},
	{withInt + "§x[0] = 1;", "is no array"},
	{"shared a[2] = 0; a[§true] = 1;", "an index must be an integer"},

	// Declarations
	{"shared int(0..3) x = §4;", "must be from 0 to 3, but is 4"},
	{"process p[3] { local int(0..1) x = §self; }", "must be from 0 to 1, but is 2"},
	{"shared int(§1..0) x = *;", "has no values"},
	{"shared a[§0] = 0;", "must be from 1"},
	{"shared a[2] = {§1};", "has a length of 2"},
	{withInt + "shared int(0..3) y = §x;", `an initial value must be constant, but "x" is a variable`},
	{withInt + "for i in 0..§x { skip; }", "must be constant"},
	{"shared int(0..§N) x = 0; const N = 2;", "before its declaration"},
	{"shared §E e = *; enum E { A }", "before its declaration"},
	{"§m(); macro m() { skip; }", "before its declaration"},
	{"const N = §N;", "its own declaration"},
	{"const N = §1 / 0;", "a divisor must not be 0"},
	{"const N = 2; §N = 3;", "cannot be assigned"},
	{"const M = 2; enum E { §M }", "already declared"},
	{withInt + "§bool b = 0;", `starts with "shared" or "local"`},

	// Processes
	{"process p[any] { assert §self == 0; }", "p[any] are alike and have no self"},
	{"assert §self == 0;", "have no self"},
	{"process p[2] { skip; } invariant §self == 0;", "only in its statements"},
	{"shared §self = 0; process p { skip; }", "choose another name"},
	{"process p { skip; } §skip;", "either processes or statements"},
	{"shared a = 0; §a = 1; process p { skip; }", "each declaration starts with"},
	{"shared a = 0; process p { local §a = 0; }", "cannot hide it"},
	{"process p { local a = 0; } process q { assert §a; }", "a local of process p"},
	{"process p { L: §start_thread goto L; }", "cannot start a thread"},
	{"process §p[0] { skip; }", "no thread"},
	{"process p[0] { §y = 1; } process q { skip; }", "not declared"},
	{"process p { skip; } process §p { skip; }", "already defined"},
	{"process p { L: skip; } process q { goto §L; }", "in another process"},
	{"process p { §invariant true; }", "top level"},
	{"process p[2] { local a = 0; a = * constrain §[a]; }", "only if every thread has it"},
	{"local g = 0; process p[2] { local a = 0; §[g] = [a]; } process q { skip; }", `process q, which has no "a"`},
	{"local a[2] = 0; [a][§* ? 0 : 1] = 1;", "cannot choose"},

	// Counts and properties
	{withInt + "x = §count(true);", "only in a property, or in the condition"},
	{"await §count(true) + 1 > 2;", "one whole side"},
	{"await count(true) == §count(false);", "only one side"},
	{"await count(§count(true) > 0) > 0;", "within another"},
	{"await count(§*) > 0;", "cannot choose"},
	{"invariant §choose(true, true);", "cannot choose"},
	{"cs: await §at cs;", "count(at cs)"},
	{"cs: skip; invariant !§at cs;", "count(at cs)"},
	{"enter: skip; invariant count(§at entre) < 2;", `did you mean "enter"?`},
	{"local a = 0; invariant §a;", "only in a count"},
	{"local a = 0; progress §[a] leadsto true;", "only in a count"},
	{"process p { local a = 0; } process q { local b = 0; } §progress a leadsto b;", "speaks of no thread"},
	{"shared a[2] = 0; local int(0..2) i = 0; i = 2; §progress a[i] leadsto true;", "a thread that has ended"},

	// Statements
	{"§break;", "in no while or for"},
	{"either §{ for i in 1..0 { skip; } } or { skip; }", "no step"},
	{"for i in 0..1 { L: skip; } goto §L;", "several copies"},
	{"for i in 0..1 { L: skip; §L: skip; }", "already used"},
	{"for i in 1..0 { L: skip; } goto §L;", "a for with no values"},
	{"for i in 1..0 { §y = 1; }", "not declared"},
	{"assert forall i in 1..0: §i;", "must be a Boolean"},
	{"for i in 0..9 { for j in 0..9 { §i = j; } }", "cannot be assigned"},
	{"macro m() { §m(); }\nm();", "recursive: this call leads back to \"m\" (in the call on line 2)"},
	{"macro m(a) { a = 1; } m(§2);", "this argument must be one"},
	{"macro m(a) { skip; } §m(1, 2);", "takes 1 argument, not 2"},
	{"macro m() { assert §j == 0; } for j in 0..1 { m(); m(); }", `"j" is not declared`},
	{"macro §await(a) { skip; }", "a statement of its own"},
}

func TestMistakesOfStudents(t *testing.T) {
	for _, c := range mistakes {
		before, after, _ := strings.Cut(c.source, "§")
		_, err := lang.Parse("f.bp", []byte(before+after))
		list, _ := err.(text.ErrorList) //nolint:errorlint // the whole list is wanted
		if len(list) != 1 || list[0].Pos != endOf(before) || !strings.Contains(list[0].Message, c.words) {
			t.Errorf("%q\n got %v\nwant %v: %s", c.source, err, endOf(before), c.words)
		}
	}
}

func TestConstantsAreReplaced(t *testing.T) {
	const source = "const SIZE = 2, LAST = SIZE - 1; shared int(0..LAST) x = LAST;"
	for want, constants := range map[string]lang.Constants{
		`f.bp: there is no constant "SIZ" to replace; did you mean "SIZE"?`: {"SIZ": 3},
		`f.bp: there is no constant "x" to replace`:                         {"x": 1},
		"f.bp:1:7: the value 4294967296 for SIZE is outside the limit":      {"SIZE": 1 << 32},
		"f.bp:1:45: int(0..-1) has no values":                               {"SIZE": 0},
	} {
		if _, err := constants.Parse("f.bp", []byte(source)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%v: got %v, want %s", constants, err, want)
		}
	}
	program, err := lang.Constants{"SIZE": 5}.Parse("f.bp", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	if got := template.Of(program); got.Vars[0].Init != template.Only(4) || len(got.Constants) != 1 || got.Constants["SIZE"] != 5 {
		t.Errorf("got %+v with %v", got.Vars, got.Constants)
	}
}
