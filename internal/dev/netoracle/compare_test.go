package netoracle

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"bboom/explicit"
	"bboom/internal/core/template"
	"bboom/internal/decide"
	"bboom/internal/view/export"
	"bboom/lang"
)

var (
	systems   = flag.Int("systems", 300, "how many random files of each format to compare")
	firstSeed = flag.Uint64("seed", 1, "the seed of the first")
)

func TestThreadSystems(t *testing.T)  { compareAll(t, randomThreadSystem) }
func TestCounterSystems(t *testing.T) { compareAll(t, randomCounterSystem) }

func compareAll(t *testing.T, generate func(*rand.Rand) system) {
	verdicts := map[lang.Verdict]int{}
	for seed := *firstSeed; seed < *firstSeed+uint64(*systems); seed++ {
		s := generate(rand.New(rand.NewPCG(seed, 0)))
		verdict, err := compare(t.Context(), s, int(seed%3))
		if f := s.file(); err != nil {
			t.Fatalf("seed %d: %v\n--target '%s' --initial '%s'\n%s", seed, err, f.target, f.initial, f.text)
		}
		verdicts[verdict]++
	}
	t.Log(verdicts)
	if least := *systems / 5; verdicts[lang.Safe] < least || verdicts[lang.Unsafe] < least {
		t.Errorf("the verdicts are too one-sided to test much: %v", verdicts)
	}
}

// compare asks each engine about a few more threads than the fewest, and returns the verdict for any number.
func compare(ctx context.Context, s system, more int) (lang.Verdict, error) {
	f := s.file()
	program, err := lang.Options{Target: f.target, Initial: f.initial}.Parse(f.name, []byte(f.text))
	if err != nil {
		return "", err
	}
	n := template.Of(program).LeastThreads() + lang.Threads(more)
	bounded, err := ask(ctx, s, decide.Question{Program: program, Threads: n, Engine: decide.Explicit, CrossCheck: true}, int(n))
	if err != nil {
		return "", fmt.Errorf("-n %d: %w", n, err)
	}
	if err := compareExport(ctx, program, n, bounded); err != nil {
		return "", err
	}
	// Only a fault makes so small a question take this long.
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	verdict, err := ask(ctx, s, decide.Question{Program: program, Threads: lang.AnyThreads, Engine: decide.Auto, CrossCheck: more == 0}, 6)
	if err == nil && bounded == lang.Unsafe && verdict != lang.Unsafe {
		err = fmt.Errorf("it is unsafe for %d, but %s for any number", n, verdict)
	}
	return verdict, err
}

// ask holds an unsafe verdict to its trace, and a safe one to a search with n threads.
func ask(ctx context.Context, s system, question decide.Question, n int) (lang.Verdict, error) {
	result, err := question.Answer(ctx)
	switch {
	case err != nil:
		return "", err
	case result.Verdict == lang.Unknown:
		return "", fmt.Errorf("unknown: %s", result.Reason)
	case result.Verdict == lang.Safe && canFail(s, n):
		return "", fmt.Errorf("a wrong safe, by %s", result.Method)
	case result.Verdict == lang.Safe:
		return lang.Safe, nil
	case question.Threads != lang.AnyThreads && int(result.Threads) > fixedTokens(s)+n:
		return "", fmt.Errorf("the trace has %d threads", result.Threads)
	}
	var read trace
	data, err := json.Marshal(result)
	if err == nil {
		err = json.Unmarshal(data, &read)
	}
	if err == nil {
		err = judge(s, &read)
	}
	if err != nil {
		return "", fmt.Errorf("%w: %s", err, data)
	}
	return lang.Unsafe, nil
}

func compareExport(ctx context.Context, program *lang.Program, n lang.Threads, wanted lang.Verdict) error {
	written := export.Broadcast(template.Of(program))
	exported, err := lang.Parse("exported.bp", written)
	if err != nil {
		return fmt.Errorf("%w\n%s", err, written)
	}
	result, err := explicit.Check(ctx, exported, explicit.Options{Threads: n})
	if err == nil && result.Verdict != wanted {
		err = fmt.Errorf("it is %s for %d, but its export is %s:\n%s", wanted, n, result.Verdict, written)
	}
	return err
}
