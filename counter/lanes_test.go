package counter

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"bboom/counter/internal/crowd"
	"bboom/counter/internal/model"
	"bboom/counter/internal/race"
	"bboom/explicit"
	"bboom/internal/base/report"
	"bboom/internal/core/guest"
	"bboom/internal/core/template"
	"bboom/lang"
)

func withExplicitGuest(ctx context.Context, program *lang.Program) context.Context {
	return guest.Invite(ctx, func(ctx context.Context, n report.Threads, checks report.Checks) (report.Result, error) {
		return explicit.Check(ctx, program, explicit.Options{Threads: n, Checks: checks})
	})
}

// eachLane puts the question for any number to each method of the race by itself, and returns the answers.
func (c *comparison) eachLane() (answers []race.Answer) {
	ctx, known := withExplicitGuest(c.Context(), c.program), report.Threads(len(c.verdicts)-1)
	q := newQuestion(template.Of(c.program), report.CheckSafety, Options{Threads: report.Any, Progress: func(string) {}})
	for i, method := range q.allMethods(ctx) {
		answer, ok := race.Run(ctx, race.Second/500, race.Method{Run: method.Run})
		switch what, fewest := fmt.Sprintf("lane %d, %s", i, answer.Method), c.fewest(); {
		case fewest > 0 && q.safeUpTo >= fewest:
			c.Fatalf("%s: safe up to %d, though %d threads fail, for\n%s", what, q.safeUpTo, fewest, c.source)
		case !ok:
			continue
		case answer.Err != nil || answer.Verdict == report.Unsafe && min(answer.Threads, known+1) != cmp.Or(fewest, known+1):
			c.Fatalf("%s: fails with %d threads (%v), want %d, for\n%s", what, answer.Threads, answer.Err, fewest, c.source)
		case fewest > 0:
			c.expect(what, fewest, answer.Result, nil)
		}
		answers = append(answers, answer)
	}
	return answers
}

// sweep starts only at higher counts in the race than these programs need.
func (c *comparison) sweep(m *model.Model) {
	var doubtful report.Threads
	finished := succeedsSoon(func(meter func(int)) bool {
		doubtful = crowd.Sweep(crowd.NewSpace(m, meter), func(report.Threads) {})
		return true
	})
	if finished && (doubtful == report.Any || doubtful > c.fewest()) {
		c.Fatalf("sweep: safe below %s, though %d threads fail, for\n%s", doubtful, c.fewest(), c.source)
	}
}

// spawningProgram starts a few threads, by its text or by its data, and may fail once some number of them have run.
func spawningProgram(seed int) string {
	random := rand.New(rand.NewPCG(uint64(seed), 1))
	pick := func(options ...string) string { return options[random.IntN(len(options))] }
	var starts strings.Builder
	for range 1 + random.IntN(2) {
		starts.WriteString(pick(
			"start_thread goto work;", "start_thread goto parent;", "if (*) { start_thread goto work; } else { start_thread goto parent; }",
			"while (left > 0) { left--; start_thread goto work; }", "atomic { start_thread goto work; }", "while (*) { start_thread goto work; }",
		) + "\n")
	}
	return fmt.Sprintf("shared int(0..7) done = 0; shared int(0..2) left = %d; local bool b = false;\ntop: skip;\n%sgoto work;\n"+
		"parent: start_thread goto work;\nwork: atomic { if (done < 7) { done++; } assert done != %d; }\n%s",
		1+random.IntN(2), &starts, 2+random.IntN(4), pick("", "b = true constrain [b] | *;", "assert count(b) == 0;"))
}

func TestABoundThatIsNeverMetAnswersForAnyNumber(t *testing.T) {
	proofs := map[string]int{}
	for seed := *firstSeed; seed < *firstSeed+*programs/10; seed++ {
		source := spawningProgram(seed)
		c := &comparison{T: t, source: source, program: parse(t, source), verdicts: []report.Verdict{report.Safe}}
		for n := report.Threads(1); n <= mostThreads && c.fewest() == 0; n++ {
			result, err := explicit.Check(t.Context(), c.program, explicit.Options{Threads: n})
			c.verdicts = append(c.verdicts, result.Verdict)
			c.expect("explicit", n, result, err)
		}
		for _, answer := range c.eachLane() {
			if method, _, unmet := strings.Cut(answer.Method, "; no run starts"); unmet {
				proofs[method]++
			}
		}
	}
	if proofs["exhaustive search by counter abstraction"] == 0 || proofs["explicit-state search"] == 0 {
		t.Errorf("too few proofs: %v", proofs)
	}
}

func TestAQuestionThatStaysOpenIsGivenUp(t *testing.T) {
	// No more are served than have asked. That relates two counts, and matters only with more threads than any search has.
	program := parse(t, `
		shared bool asked = false;
		process client[any] { atomic { await !asked; asked = true; } waiting: end: await false; }
		process server[any] { end1: atomic { await asked; asked = false; } serving: end2: await false; }
		invariant count(at serving) < 100001 || count(at waiting) > 100000;`)
	defer func(usual race.Limits) { patience = usual }(patience)
	for _, patience = range []race.Limits{{Work: race.Second / 100}, {Work: race.Unlimited, Time: 30 * time.Millisecond}} {
		result, err := Check(context.Background(), program, Options{Threads: report.Any, Checks: report.CheckSafety})
		if err != nil || result.Verdict != report.Unknown || !strings.HasPrefix(result.Reason, "no proof was found") {
			t.Errorf("%+v: got %s: %s%s (%v)", patience, result.Verdict, result.Reason, result.Method, err)
		}
	}
}
