package counter

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"bboom/counter/internal/netting"
	"bboom/counter/internal/petri/coverability"
	"bboom/counter/internal/race"
	"bboom/explicit"
	"bboom/internal/base/report"
	"bboom/internal/core/template"
	"bboom/internal/dev/oracle"
	"bboom/internal/dev/progen"
	"bboom/lang"
)

var netPrograms = flag.Int("net-programs", 100, "how many programs of each kind to decide as nets")

// asNet runs the method by itself, for a fixed amount of work.
func asNet(t testing.TB, program *lang.Program, n report.Threads, options coverability.Options, work race.Work) (report.Result, bool) {
	t.Helper()
	q := newQuestion(template.Of(program), report.CheckSafety, Options{Threads: n, Checks: report.CheckSafety, NoReduce: options.NoReduce, Progress: func(string) {}})
	answer, answered := race.Run(t.Context(), work, race.Method{Run: q.searchNet(options)})
	if answer.Err != nil {
		t.Fatalf("n = %s, %+v: %v, for\n%s", n, options, answer.Err, q.model.Source)
	}
	return answer.Result, answered
}

// otherVerdicts has those of the explicit engine for the least counts, and then those of exhaustive counter abstraction.
func otherVerdicts(t *testing.T, program *lang.Program) map[report.Threads]report.Result {
	const mostExplicit, most, affordable = 3, 6, 1000
	code, results := template.Of(program), map[report.Threads]report.Result{}
	for n := code.LeastThreads(); ; n++ {
		check := func() (report.Result, error) {
			return explicit.Check(t.Context(), program, explicit.Options{Threads: n, Checks: report.CheckSafety})
		}
		if n > mostExplicit {
			check = func() (report.Result, error) {
				return Check(t.Context(), program, Options{Threads: n, Checks: report.CheckSafety, Exhaustive: true})
			}
		}
		result, err := check()
		if err != nil {
			t.Fatal(err)
		}
		results[n] = result
		if n >= most || code.Fixed() || result.States > affordable || result.Verdict == report.Unsafe {
			return results
		}
	}
}

// compareAsNet returns what kind of answer the program has.
func compareAsNet(t *testing.T, program *lang.Program, turn int) string {
	code := template.Of(program)
	if !netting.Applies(newQuestion(code, report.CheckSafety, Options{}).model) {
		return "no net"
	}
	others := otherVerdicts(t, program)
	known := code.LeastThreads() + report.Threads(len(others)-1)
	every, _ := code.Asked(report.Any)
	kind := "given up"
	for i, only := range [][]coverability.Search{{coverability.Guessing}, {coverability.Forward}, {coverability.Backward}, nil} {
		options := coverability.Options{Only: only, NoReduce: turn%4 == i}
		// The last two counts that are known take turns.
		for _, n := range []report.Threads{max(known-report.Threads(i%2), code.LeastThreads()), every} {
			result, answered := asNet(t, program, n, options, race.Second/100)
			if !answered {
				continue
			}
			want := others[known]
			if n != report.Any {
				want = others[n]
			}
			agrees := result.Verdict == want.Verdict
			switch {
			case result.Verdict == report.Safe:
				// A search of whole states knows exactly which assertions it has reached.
				agrees = agrees && (known > 3 || !slices.ContainsFunc(result.Warnings, func(w string) bool { return !slices.Contains(want.Warnings, w) }))
			case n == report.Any && want.Verdict == report.Safe:
				agrees = result.Threads > known
			case n == report.Any && code.Net == nil:
				agrees = result.Threads == known
			}
			if !agrees {
				t.Fatalf("n = %s, %+v: %s with %s threads %q, but %s up to %d %q, for\n%s",
					n, options, result.Verdict, result.Threads, result.Warnings, want.Verdict, known, want.Warnings, code.Source)
			}
			kind = string(result.Verdict)
			if result.Verdict == report.Unsafe && known > code.LeastThreads() {
				kind = "unsafe with more threads"
			}
		}
	}
	return kind
}

func TestNetsAgreeWithOtherMethods(t *testing.T) {
	program := func(write func(seed int) string) func(int) (*lang.Program, error) {
		return func(seed int) (*lang.Program, error) { return lang.Parse("test.bp", []byte(write(seed))) }
	}
	for name, generate := range map[string]func(seed int) (*lang.Program, error){
		"boolean":  program(func(seed int) string { return progen.Program(progen.Seed(seed)) }),
		"teaching": program(func(seed int) string { return oracle.Generate(oracle.Seed(seed)).String() }),
		"protocol": program(func(seed int) string { return newDice(seed).protocol() }),
		"crew":     program(func(seed int) string { return newDice(seed).crew() }),
		"tts": func(seed int) (*lang.Program, error) {
			source, target, initial := newDice(seed).threadSystem()
			return lang.Options{Target: target, Initial: initial}.Parse("test.tts", fmt.Appendf(nil, "%s# %s from %s\n", source, target, initial))
		},
	} {
		t.Run(name, func(t *testing.T) {
			tally := map[string]int{}
			for seed := range *netPrograms {
				parsed, err := generate(seed)
				if err != nil {
					t.Fatalf("seed %d: %v", seed, err)
				}
				tally[compareAsNet(t, parsed, seed)]++
			}
			t.Log(tally)
			if min(tally["safe"], tally["unsafe"]+tally["unsafe with more threads"]) < *netPrograms/20 || tally["given up"] > *netPrograms/10 {
				t.Errorf("a kind of answer is too rare: %v", tally)
			}
		})
	}
}

func TestNetCornersThatGeneratedProgramsMiss(t *testing.T) {
	const declarations = "shared int(0..2) s = 0; local bool x = false; local bool y = false;\n"
	for name, source := range map[string]string{
		"the branch not taken": "process p { if (s == 1) { skip; } else { assert s == 0; } } process q { s = *; }",
		"two ways to one broadcast": `process p { while (true) { atomic { if (*) { [x] = true; } else { [x] = false; } [y] = [x]; } } }
			process q { await y; await !y; assert false; }`,
		"long ways that differ in what they write": `process p { while (true) { atomic { s = *; for i in 1..8 { x = !x; } await !x; } } }
			process q { await s == 1; await s == 2; assert false; }`,
	} {
		t.Run(name, func(t *testing.T) {
			if kind := compareAsNet(t, parse(t, declarations+source), 0); kind != "unsafe" {
				t.Errorf("got %s", kind)
			}
		})
	}
}

// pipeline fails once a thread sits in each stage. Its flags together have too many values to list.
func pipeline(stages int) string {
	source := fmt.Sprintf("shared bool f[%d] = false;\nprocess p[any] {\n", stages+1)
	for i := 1; i <= stages; i++ {
		source += fmt.Sprintf("atomic { assume !f[%d]; f[%[1]d] = true; f[%d] = false; }\n", i, i-1)
	}
	return source + fmt.Sprintf("assert exists i in 1..%d: !f[i];\n}\n", stages)
}

func TestNetFindsTheFewestOfManyThreads(t *testing.T) {
	program := parse(t, pipeline(24))
	for n, want := range map[report.Threads]string{report.Any: "unsafe 24", 23: "safe 23", 30: "unsafe 30"} {
		if result, _ := asNet(t, program, n, coverability.Options{}, race.Second); fmt.Sprint(result.Verdict, " ", result.Threads) != want {
			t.Errorf("n = %s: %q with %s threads, want %s", n, result.Verdict, result.Threads, want)
		}
	}
}

func TestNetWarnsOfAnAssertionThatOnlyACountKeepsUnreached(t *testing.T) {
	program := parse(t, `shared int(0..3) in = 0; shared bool held = false;
		process p[any] { atomic { assume !held; held = true; } in = (in + 1) % 4;
			if (in == 2) { assert true; }
			assert in > 0;
			in = (in + 3) % 4; held = false; }`)
	result, _ := asNet(t, program, report.Any, coverability.Options{}, race.Second)
	if result.Verdict != report.Safe || len(result.Warnings) != 1 || !strings.HasPrefix(result.Warnings[0], "test.bp:3:") {
		t.Errorf("%q with warnings %q", result.Verdict, result.Warnings)
	}
}

func TestWhatMoreThreadsCanMendIsNoNet(t *testing.T) {
	for _, property := range []string{
		"count(x) >= 1", "count(x) != 1", "count(x) == 1", "1 < count(x)", "!(count(x) < 2)", "count(x) < 2 -> b", "(count(x) < 2) == b", "count(x) < 2 ? b : !b",
	} {
		program := parse(t, "shared bool b = *; local bool x = false; process p[any] { x = true; skip; } invariant "+property+";")
		if _, answered := asNet(t, program, report.Any, coverability.Options{}, race.Second); answered {
			t.Errorf("%s is decided as a net", property)
		}
	}
}

func BenchmarkNetPipeline(b *testing.B) {
	program := parse(b, pipeline(40))
	for b.Loop() {
		asNet(b, program, report.Any, coverability.Options{}, race.Unlimited)
	}
}

func TestNetSaysThatAFailureNeedsTooManyThreads(t *testing.T) {
	program, err := lang.Parse("test.spec", []byte("vars x y rules true -> x' = x + 100; true -> y' = y + 100; init x = 0, y = 0 target x >= 60000, y >= 60000"))
	if err != nil {
		t.Fatal(err)
	}
	result, _ := asNet(t, program, report.Any, coverability.Options{}, race.Unlimited)
	if result.Verdict != report.Unknown || result.SafeUpTo != maxThreads || !strings.Contains(result.Reason, "needs more threads") {
		t.Errorf("%q, safe up to %d: %s", result.Verdict, result.SafeUpTo, result.Reason)
	}
}
