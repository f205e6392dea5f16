package cabs

import (
	"context"
	"errors"
	"flag"
	"strings"
	"testing"
	"time"

	"bboom/cabs/internal/dev/cgen"
	"bboom/cabs/internal/dev/interleave"
	"bboom/internal/base/text"
	"bboom/internal/dev/testenv"
)

var (
	mutants     = flag.Uint64("mutants", 16, "how many mutants of idioms to generate")
	firstMutant = flag.Uint64("first-mutant", 0, "the first seed")
	mentioning  = flag.String("mentioning", "", "a text that the mutants must have, such as free(")
	proofTime   = flag.Duration("proof-time", time.Second, "the time in which a mutant must not be proved")
)

// proof returns the method that proves a program when no failure is heeded, or "".
func proof(ctx context.Context, source string, options Options) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, *proofTime)
	defer cancel()
	config, err := options.config()
	if err != nil {
		return "", err
	}
	config.ProofsOnly = true
	c := &check{path: "p.c", source: []byte(source), options: options}
	if err := c.run(ctx, config); err != nil {
		return "", err
	}
	if outcome := c.outcome(context.Cause(ctx)); outcome.Verdict == Safe {
		return string(outcome.Method), nil
	}
	return "", nil
}

func TestProofsAreFoundWithoutRefinement(t *testing.T) {
	defer func(usual time.Duration) { *proofTime = usual }(*proofTime)
	*proofTime = time.Minute
	if method, err := proof(t.Context(), "int x; int main(void) { assert(!x); }", Options{}); method == "" {
		t.Errorf("no proof: %v", err)
	}
}

func TestNoMethodProvesWhatFailsInGCCsBuild(t *testing.T) {
	const threads, states = 3, 20_000
	explorer, err := interleave.New(t.Context(), testenv.GCC(t, "-m64"), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	checks := map[interleave.Findings][]string{
		interleave.Assertion: nil, interleave.Race: {"races"}, interleave.Deadlock: {"deadlock"}, interleave.Memory: {"memory"},
	}
	dir, asked := t.TempDir(), map[string]int{}
	for seed := *firstMutant; seed < *firstMutant+*mutants; seed++ {
		source := cgen.Idiomatic(seed)
		if seed%3 == 0 {
			source = cgen.Unjoined(seed)
		}
		if !strings.Contains(source, *mentioning) {
			continue
		}
		program, err := explorer.Build(t.Context(), dir, source, "-DMOST=6", "-Werror=uninitialized")
		if err != nil { // a mutation may upset gcc
			continue
		}
		found, err := program.Explore(t.Context(), threads, states)
		if err != nil {
			t.Fatal(err)
		}
		for failure, names := range checks {
			if found&failure == 0 {
				continue
			}
			options := Options{Checks: names, Threads: []Threads{Any, Any, Any, threads}[seed%4], MaxMemory: 1 << 30}
			method, err := proof(t.Context(), source, options)
			if _, refused := errors.AsType[*text.Error](err); method != "" || err != nil && !refused {
				t.Errorf("seed %d, %s, has a %v, but -n %v gives %q, %v\n%s", seed, strings.Fields(source)[1], failure, options.Threads, method, err, source)
			} else if !refused {
				asked[failure.String()]++
			}
		}
	}
	t.Log(asked)
	if len(asked) == 0 {
		t.Error("no program fails, which means nothing")
	}
}
