package oracle

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"bboom/counter"
	"bboom/explicit"
	"bboom/internal/base/report"
	"bboom/internal/decide"
	"bboom/lang"
)

const (
	allChecks     = report.CheckSafety | report.CheckDeadlock | report.CheckProgress
	counterChecks = report.CheckSafety | report.CheckDeadlock
)

func (t *trial) explicit(options explicit.Options) engine {
	return func(n report.Threads, checks report.Checks) (lang.Result, error) {
		options.Threads, options.Checks = n, checks
		return explicit.Check(t.ctx, t.program, options)
	}
}

func (t *trial) counter(options counter.Options) engine {
	return func(n report.Threads, checks report.Checks) (lang.Result, error) {
		options.Threads, options.Checks = n, checks
		return counter.Check(t.ctx, t.program, options)
	}
}

func TestExplicitEngineAgrees(t *testing.T) {
	comparison(func(t *trial) error {
		return errors.Join(
			t.examine("with symmetry", allChecks, t.explicit(explicit.Options{})),
			t.examine("without symmetry", allChecks, t.explicit(explicit.Options{NoSymmetry: true})),
		)
	}).onProgramsAndNeedles(t)
}

func TestCounterEngineAgrees(t *testing.T) {
	comparison(func(t *trial) error {
		return errors.Join(
			t.examine("by default", counterChecks, t.counter(counter.Options{})),
			t.examine("exhaustive", counterChecks, t.counter(counter.Options{Exhaustive: true})),
			t.examine("unreduced", counterChecks, t.counter(counter.Options{NoReduce: true})),
		)
	}).onProgramsAndNeedles(t)
}

func TestEnginesAgreeTogether(t *testing.T) {
	comparison(func(t *trial) error {
		return t.examine("as the command asks", allChecks, func(n report.Threads, checks report.Checks) (lang.Result, error) {
			return decide.Question{Program: t.program, Threads: n, Checks: checks, Engine: decide.Auto}.Answer(t.ctx)
		})
	}).onPrograms(t)
}

func TestAnswersForAnyNumberAgree(t *testing.T) {
	verdicts := map[lang.Verdict]int{}
	defer t.Log(verdicts)
	comparison(func(t *trial) error {
		if t.tree.Fixed() {
			return nil
		}
		for _, checks := range []report.Checks{allChecks, counterChecks, report.CheckSafety, report.CheckDeadlock} {
			// An answer that is cut short must be right too, so the deadline decides only how much is compared.
			ctx, cancel := context.WithTimeout(t.ctx, 200*time.Millisecond)
			result, err := decide.Question{Program: t.program, Threads: lang.AnyThreads, Checks: checks, Engine: decide.Auto}.Answer(ctx)
			cancel()
			verdicts[result.Verdict]++
			if err == nil {
				err = t.judgeForAny(result, checks)
			}
			if err != nil {
				return fmt.Errorf("-n any --check %s: %w", checks, err)
			}
		}
		return nil
	}).onProgramsAndNeedles(t)
}

// leftOpen has the warnings with which an unsafe answer admits that the time ran out before a check was done.
var leftOpen = map[string]report.Checks{
	"safety may be violated too": report.CheckSafety,
	"fewer threads may starve":   report.CheckProgress,
}

func (t *trial) judgeForAny(result lang.Result, checks report.Checks) error {
	for _, warning := range result.Warnings {
		caveat, _, _ := strings.Cut(warning, ":")
		checks &^= leftOpen[caveat]
	}
	for _, s := range t.sizes {
		claimedSafe := checks
		switch {
		case result.Verdict == lang.Unsafe && s.n == result.Threads:
			return t.judgeResult(result, s.Reportable(checks))
		case result.Verdict == lang.Unknown && s.n > result.SafeUpTo:
			claimedSafe = result.Proved & checks
		}
		if found := s.Reportable(claimedSafe); claimedSafe != 0 && len(found) > 0 {
			return fmt.Errorf("got %s for %s threads, but the oracle finds %v with %d", result.Verdict, result.Threads, found, s.n)
		}
	}
	if result.Verdict == lang.Unsafe {
		return explicit.Replay(t.program, result)
	}
	return nil
}
