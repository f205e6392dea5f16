package oracle

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"iter"
	"slices"
	"testing"

	"bboom/explicit"
	"bboom/internal/base/report"
	"bboom/lang"
)

var (
	programs  = flag.Int("programs", 40, "how many generated programs to compare the product with the oracle on")
	firstSeed = flag.Uint64("first", 0, "the seed of the first generated program")
)

// More threads are tried, up to mostThreads, until there are enoughStates.
const mostThreads, enoughStates = 4, 400

// trial is a program as the product reads it, with the oracle's answers.
type trial struct {
	ctx     context.Context
	tree    *Program
	program *lang.Program
	sizes   []size
}

type size struct {
	n      report.Threads
	graphs []*graph
	Answer
}

func sizesOf(p *Program) (sizes []size) {
	for n := p.LeastThreads(); n <= mostThreads; n++ {
		graphs, err := p.explore(n)
		if err != nil {
			break
		}
		answer := judge(graphs)
		sizes = append(sizes, size{n, graphs, answer})
		if p.Fixed() || answer.States > enoughStates {
			break
		}
	}
	return sizes
}

// seeds yields those that the flags ask for, and more by a factor. It stops once the test has failed.
func seeds(t *testing.T, factor int) iter.Seq[Seed] {
	return func(yield func(Seed) bool) {
		for i := 0; i < factor**programs && !t.Failed() && yield(Seed(*firstSeed)+Seed(i)); i++ {
		}
	}
}

type comparison func(*trial) error

func (c comparison) onPrograms(t *testing.T) {
	t.Parallel()
	for seed := range seeds(t, 1) {
		c.on(t, seed, Generate(seed))
	}
}

// onProgramsAndNeedles also tries each safe program with an invariant that is hard to break.
func (c comparison) onProgramsAndNeedles(t *testing.T) {
	t.Parallel()
	for seed := range seeds(t, 1) {
		for _, tree := range []*Program{Generate(seed), puzzle(seed)} {
			if c.on(t, seed, tree) && sharpen(tree, seed) {
				c.on(t, seed, tree)
			}
		}
	}
}

// on reports whether a program passes. If not, it shows the smallest part of it that still fails.
func (c comparison) on(t *testing.T, seed Seed, tree *Program) bool {
	run := func() (complaint, invalid error) {
		program, err := lang.Parse("random.bp", []byte(tree.String()))
		if err != nil {
			return nil, err
		}
		trial := &trial{t.Context(), tree, program, sizesOf(tree)}
		return report.Guard(func() error { return c(trial) }), nil
	}
	complaint, invalid := run()
	if complaint != nil {
		t.Logf("seed %d: shrinking, for %v", seed, complaint)
		shrink(tree, func() bool {
			still, _ := run()
			if still != nil {
				complaint = still
			}
			return still != nil
		})
	}
	err := errors.Join(complaint, invalid)
	if err != nil {
		t.Errorf("seed %d: %v\n%s", seed, err, tree)
	}
	return err == nil
}

// questions lists the subsets of some checks that have a defined answer.
func (s size) questions(among report.Checks) (subsets []report.Checks) {
	for checks := among; checks > 0; checks-- {
		unspecified := s.ProgressFails && checks.Has(report.CheckProgress) && !checks.Has(report.CheckSafety)
		if checks&among == checks && !unspecified {
			subsets = append(subsets, checks)
		}
	}
	return subsets
}

// judgeResult holds an engine's result against the oracle's answer.
func (t *trial) judgeResult(result lang.Result, want Violations) error {
	switch {
	case len(want) == 0 && result.Verdict == lang.Safe:
		return nil
	case result.Verdict != lang.Unsafe || !slices.Contains(want, result.Violation):
		return fmt.Errorf("got %s %s%s, but the oracle finds %v", result.Verdict, result.Violation, result.Reason, want)
	}
	var stored lang.Result
	data, err := json.Marshal(result)
	return errors.Join(err, json.Unmarshal(data, &stored), explicit.Replay(t.program, result), explicit.Replay(t.program, stored))
}

type engine func(n report.Threads, checks report.Checks) (lang.Result, error)

// examine asks an engine each question about each number of threads.
func (t *trial) examine(name string, among report.Checks, check engine) error {
	for _, s := range t.sizes {
		for _, checks := range s.questions(among) {
			result, err := check(s.n, checks)
			if err == nil {
				err = t.judgeResult(result, s.Reportable(checks))
			}
			if err != nil {
				return fmt.Errorf("%s, -n %d --check %s: %w", name, s.n, checks, err)
			}
		}
	}
	return nil
}
