package oracle

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"slices"
	"testing"

	"bboom/explicit"
	"bboom/internal/base/report"
	"bboom/lang"
)

var (
	programs  = flag.Int("programs", 150, "how many generated programs to compare the product with the oracle on")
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

func newTrial(ctx context.Context, tree *Program) (*trial, error) {
	program, err := lang.Parse("random.bp", []byte(tree.String()))
	if err != nil {
		return nil, err
	}
	t := &trial{ctx: ctx, tree: tree, program: program}
	for n := tree.LeastThreads(); n <= mostThreads; n++ {
		graphs, err := tree.explore(n)
		if errors.Is(err, ErrTooLarge) {
			break
		}
		answer := judge(graphs)
		t.sizes = append(t.sizes, size{n, graphs, answer})
		if tree.Fixed() || answer.States > enoughStates {
			break
		}
	}
	return t, nil
}

// compare runs a comparison on each program, and shows the smallest part of one on which it still fails.
func compare(t *testing.T, comparison func(*trial) error) {
	t.Parallel()
	failures := 0
	for seed := Seed(*firstSeed); seed < Seed(*firstSeed)+Seed(*programs) && failures < 3; seed++ {
		tree := Generate(seed)
		run := func() (complaint, invalid error) {
			trial, err := newTrial(t.Context(), tree)
			if err != nil {
				return nil, err
			}
			return report.Guard(func() error { return comparison(trial) }), nil
		}
		complaint, invalid := run()
		if complaint != nil {
			shrink(tree, func() bool {
				still, _ := run()
				return still != nil
			})
			complaint, invalid = run()
		}
		if err := errors.Join(complaint, invalid); err != nil {
			t.Errorf("seed %d: %v\n%s", seed, err, tree)
			failures++
		}
	}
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
