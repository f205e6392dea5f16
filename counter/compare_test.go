package counter

import (
	"context"
	"flag"
	"fmt"
	"testing"

	"bboom/counter/internal/counts"
	"bboom/counter/internal/counts/backward"
	"bboom/counter/internal/counts/capped"
	"bboom/counter/internal/crowd"
	"bboom/counter/internal/model"
	"bboom/counter/internal/race"
	"bboom/counter/internal/views"
	"bboom/counter/internal/witness"
	"bboom/explicit"
	"bboom/internal/base/report"
	"bboom/internal/core/template"
	"bboom/internal/dev/progen"
	"bboom/lang"
)

var (
	programs  = flag.Int("programs", 1000, "how many generated programs to compare the engines on")
	firstSeed = flag.Int("seed", 0, "the seed of the first generated program")
)

const mostThreads = 5

// An exhaustive engine is not asked about more threads once it has stored this many states.
const explicitBudget, counterBudget = 600, 3000

// hopeless is the number of states at which a question about any number of threads is given up.
const hopeless = 2_000_000

func noMeter(int) {}

func parse(t testing.TB, source string) *lang.Program {
	t.Helper()
	program, err := lang.Parse("test.bp", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	return program
}

// comparison holds one program's verdicts, indexed by thread count.
type comparison struct {
	*testing.T
	source   string
	program  *lang.Program
	verdicts []report.Verdict
	// small is the largest count that the explicit engine searched.
	small report.Threads
}

func (c *comparison) expect(what string, n report.Threads, result report.Result, err error) {
	c.Helper()
	if err == nil && result.Verdict == report.Unsafe {
		err = explicit.Replay(c.program, result)
	}
	if err != nil || result.Verdict != c.verdicts[n] {
		c.Fatalf("%s, n = %d: got %s (%v), want %s, for\n%s", what, n, result.Verdict, err, c.verdicts[n], c.source)
	}
}

func (c *comparison) expectRun(what string, m *model.Model, n report.Threads, run *witness.Run) {
	c.Helper()
	result, err := report.Result{Verdict: report.Safe}, error(nil)
	if run != nil {
		result, err = run.Replay(m, n)
	}
	c.expect(what, n, result, err)
}

// fewest returns the least count that fails, or 0.
func (c *comparison) fewest() report.Threads {
	for n, verdict := range c.verdicts {
		if verdict == report.Unsafe {
			return report.Threads(n)
		}
	}
	return 0
}

func (c *comparison) exactEngines() {
	affordable, states := true, 0
	for n := report.Threads(1); n <= mostThreads && states < counterBudget; n++ {
		result, err := Check(c.Context(), c.program, Options{Threads: n, Exhaustive: true})
		c.verdicts, states = append(c.verdicts, result.Verdict), result.States
		c.expect("counter", n, result, err)
		if affordable {
			result, err = explicit.Check(c.Context(), c.program, explicit.Options{Threads: n, NoSymmetry: n == 2})
			c.expect("explicit", n, result, err)
			affordable, c.small = result.States < explicitBudget, n
			result, err = Check(c.Context(), c.program, Options{Threads: n, Exhaustive: true, NoReduce: true})
			c.expect("counter, unreduced", n, result, err)
		}
		result, err = Check(c.Context(), c.program, Options{Threads: n})
		c.expect("auto", n, result, err)
	}
}

// eachMethod runs by itself every method that the portfolio might never let finish.
func (c *comparison) eachMethod(reduction model.Reduction, searched report.Threads) {
	m := model.New(template.Of(c.program), reduction)
	for n := report.Threads(1); n <= min(c.small, searched); n++ {
		run, _ := views.Search(m, n, noMeter)
		c.expectRun("symbolic search", m, n, run)
		run, _ = crowd.Search(crowd.NewSpace(m, noMeter), n, crowd.BreadthFirst, func(int) {})
		c.expectRun("crowds", m, n, run)
	}
	if m.Monotone {
		c.backward(m)
	}
	if c.fewest() == 0 {
		return
	}
	c.sweep(m)
	for size := 1; size <= 2; size++ {
		counting := func(blocking bool) bool {
			return succeedsSoon(func(meter func(int)) bool {
				return capped.Proves(counts.NewTables(m, meter), capped.Counting{Limit: size, Blocking: blocking})
			})
		}
		if counting(false) || !m.Monotone && counting(true) || views.Prove(m, size, noMeter) != nil {
			c.Fatalf("a proof of size %d at reduction %d, though %d threads fail, for\n%s", size, reduction, c.fewest(), c.source)
		}
	}
}

func (c *comparison) backward(m *model.Model) {
	var run *witness.Run
	known := report.Threads(len(c.verdicts) - 1)
	if !succeedsSoon(func(meter func(int)) bool {
		run, _ = backward.Search(counts.NewTables(m, meter), known, func(report.Threads) {})
		return true
	}) {
		return
	}
	if run == nil {
		c.expectRun("backward", m, known, run)
		return
	}
	c.expectRun("backward", m, run.Threads, run)
	if run.Threads != c.fewest() {
		c.Fatalf("backward: fails with %d threads, want %d, for\n%s", run.Threads, c.fewest(), c.source)
	}
}

// succeedsSoon gives up after a fixed amount of work.
func succeedsSoon(prove func(meter func(int)) bool) bool {
	answer, proved := race.Run(context.Background(), race.Second/50, race.Method{Run: func(meter race.Meter) (answer race.Answer, _ bool) {
		return answer, prove(meter)
	}})
	if answer.Err != nil {
		panic(answer.Err)
	}
	return proved
}

func (c *comparison) anyThreads() report.Result {
	// Stopping a hopeless search by its progress, not by the clock, keeps the test repeatable.
	ctx, cancel := context.WithCancel(c.Context())
	defer cancel()
	known := report.Threads(len(c.verdicts) - 1)
	monotone := model.New(template.Of(c.program), model.Merged).Monotone
	result, err := Check(ctx, c.program, Options{Threads: report.Any, Progress: func(status string) {
		var threads, states int
		_, _ = fmt.Sscanf(status, "%d threads: %d states", &threads, &states)
		if states > hopeless || !monotone && status == fmt.Sprintf("safe up to %d threads", known+1) {
			cancel()
		}
	}})
	switch fewest := c.fewest(); {
	case fewest > 0:
		c.expect("any", fewest, result, err)
		if result.Threads != fewest {
			c.Fatalf("any: fails with %d threads, want %d, for\n%s", result.Threads, fewest, c.source)
		}
	case err != nil || result.Verdict == report.Unsafe && result.Threads <= known || result.Verdict == report.Unknown && ctx.Err() == nil && monotone:
		c.Fatalf("any: %s with %s threads (%v), though safe up to %d, for\n%s", result.Verdict, result.Threads, err, known, c.source)
	}
	return result
}

func compare(t *testing.T, source string) report.Result {
	c := &comparison{T: t, source: source, program: parse(t, source), verdicts: []report.Verdict{report.Safe}}
	c.exactEngines()
	// The dearer combinations take turns.
	c.eachMethod(model.Merged, 2+report.Threads(len(source)%4/3))
	if turn := model.Reduction(len(source) % 4); turn < model.Merged {
		c.eachMethod(turn, 2)
	}
	if len(source)%3 == 0 {
		c.eachLane()
	}
	return c.anyThreads()
}

func TestEnginesAgreeOnGeneratedPrograms(t *testing.T) {
	tally := map[string]int{}
	for seed := *firstSeed; seed < *firstSeed+*programs; seed++ {
		result := compare(t, fmt.Sprintf("// seed %d\n%s", seed, progen.Program(progen.Seed(seed))))
		tally[fmt.Sprint(result.Verdict, " ", result.Threads)]++
	}
	t.Log(tally)
	for _, kind := range []string{"safe any", "unsafe 1", "unsafe 2", "unsafe 3"} {
		if tally[kind] < *programs/200 {
			t.Errorf("the generator made too few programs of the kind %q: %v", kind, tally)
		}
	}
}
