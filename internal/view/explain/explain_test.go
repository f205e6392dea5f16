package explain

import (
	"flag"
	"os"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/tools/txtar"

	"bboom/explicit"
	"bboom/internal/base/report"
	"bboom/internal/core/template"
	"bboom/internal/dev/oracle"
	"bboom/internal/view/tracefile"
	"bboom/lang"
)

var update = flag.Bool("update", false, "rewrite the expected output")

func printed(t *testing.T, program *lang.Program, result report.Result, asked report.Threads) string {
	t.Helper()
	var out strings.Builder
	if err := Result(&out, program, result, asked); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func check(t *testing.T, source string, options explicit.Options) (*lang.Program, report.Result) {
	t.Helper()
	program, err := lang.Parse("p.bp", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	result, err := explicit.Check(t.Context(), program, options)
	if err != nil {
		t.Fatal(err)
	}
	return program, result
}

// The stored traces do not change with the engines, so all of the output can be compared.
func TestEachViolation(t *testing.T) {
	const path, traces = "testdata/stored.txtar", "../../../testdata/traces/"
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for i, file := range archive.Files {
		trace, err := tracefile.Read(traces + file.Name + ".json")
		if err != nil {
			t.Fatal(err)
		}
		program, err := lang.Constants(trace.Constants).ParseFile(traces + file.Name + ".bp")
		if err != nil {
			t.Fatal(err)
		}
		got := printed(t, program, trace.Result, report.Any)
		if got != string(file.Data) && !*update {
			t.Errorf("%s: got\n%s", file.Name, got)
		}
		archive.Files[i].Data = []byte(got)
	}
	if *update {
		if err := os.WriteFile(path, txtar.Format(archive), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

func TestWording(t *testing.T) {
	const all = "shared int(0..2) k = 0; process p[any] { k++; l: await k > 0; assert k > 0; } invariant k < 3; progress at l leadsto k > 0;"
	const long = "k, k2 = k + 1 + 0 * (k + k + k), k2 + 1 + 0 * (k2 + k2 + k2);"
	for _, c := range []struct {
		source string
		n      report.Threads
		checks report.Checks
		want   string
	}{
		{all, 2, 0, "safe for 2 threads\nchecked: assertions, ranges, invariants, deadlock, progress\nmethod"},
		{all, 3, report.CheckProgress, "checked: progress\nnot checked: assertions, ranges, invariants, deadlock\n"},
		{"assert false;", 1, report.CheckDeadlock, "checked: nothing\nnot checked: assertions\n"},
		{"shared int(0..1) k = 1; skip; progress 1 / k == 1 leadsto true;", 1, 0, "checked: ranges, progress\n"},
		{"skip;", 1, 0, "checked: nothing\n"},
		{"process a[any] { skip; } process b[2] { skip; }", 3, 0, "safe for 3 copies of a, beside 2 other threads\n"},
		{"process a[any] { skip; } process b[any] { skip; }", 3, 0, "safe for 3 copies in all of a and b, however they are divided\n"},

		{"shared int(0..4) k = 0; process p[5] { k++; }", 5, 0, "step  thread  line  statement  changes\n   1  p["},
		{"shared int(0..3) k = 0, k2 = 0; process p[4] { " + long + " }", 4, 0, "step  thread  line  p[0]  "},
		{"shared int(0..3) k = 0, k2 = 0; atomic { if (k > 0) { skip; }\n" + long + " } assert k == 0;", 1, 0, "  atomic\n         1    if (k > 0)  "},

		{"shared b = 1; 1: skip; invariant !b;", 1, 0, "at the start, this is false:\n  line 1: invariant !b\n"},
		{"shared int(0..1) k = 0; skip; invariant 1 / k == 1;", 1, 0, "this has a range failure:\n"},
		{"shared int(-1..0) s = 0; atomic { s--; await s >= 0; }", 1, 0, "s=-1, as its own atomic block would set it\n"},
		{"shared int(0..1) i = 1; shared bool a[2] = false; await a[i];", 1, 0, "      i=1, as at the start\n      a[1]=false, as at the start\n\n"},
		{"process a { await count([v]) > 0; } process b[9] { local v = false; end: await false; }", 10, 0,
			"      b[0..8]: v=false\n  each of b[0..8] waits at an end label on line 1: await false\n"},
		{"process a { l: assume false; } process b { skip; } progress at l leadsto false;", 2, 0,
			"stays in this state for ever:\n  a is held by an assumption or a constraint on line 1: l: assume false\n  b has ended\n"},
		{"process a { l: assert false; } progress at l leadsto false;", 1, report.CheckProgress, "  a can only fail on line 1"},
	} {
		program, result := check(t, c.source, explicit.Options{Threads: c.n, Checks: c.checks})
		if got := printed(t, program, result, c.n); !strings.Contains(got, c.want) {
			t.Errorf("%s: got\n%s\nwant\n%s", c.source, got, c.want)
		}
	}
}

func TestRandomCounterexamplesAreToldWithinTheWidth(t *testing.T) {
	told := map[report.Violation]int{}
	for seed := range oracle.Seed(200) {
		generated := oracle.Generate(seed)
		checks := []report.Checks{report.CheckSafety, report.CheckDeadlock, report.CheckProgress}[seed%3]
		n := max(generated.LeastThreads(), 2)
		program, result := check(t, generated.String(), explicit.Options{Threads: n, Checks: checks})
		if result.Verdict != report.Unsafe {
			continue
		}
		told[result.Violation]++
		out := printed(t, program, result, n)
		_, table, _ := strings.Cut(out, "  changes\n")
		table, _, _ = strings.Cut(table, "\n\n")
		for line := range strings.SplitSeq(table, "\n") {
			if utf8.RuneCountInString(line) > lineWidth {
				t.Errorf("seed %d: a line is too long:\n%s", seed, out)
			}
		}
		if template.Of(program).Roles != nil && strings.Contains(out, "thread 0") {
			t.Errorf("seed %d: a thread has no name:\n%s", seed, out)
		}
	}
	if len(told) < 5 {
		t.Errorf("only %v were told", told)
	}
}
