package explicit

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"bboom/explicit/internal/flow"
	"bboom/explicit/internal/packed"
	"bboom/explicit/internal/space"
	"bboom/explicit/internal/step"
	"bboom/explicit/internal/witness"
	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/machine"
)

// checker goes through the divisions for safety and deadlock, and then again for progress.
type checker struct {
	machine.Machine
	facts *flow.Facts
	// checks has those of the asked ones that the program has something for.
	asked, checks report.Checks
	symmetric     bool
	status        func(string)

	// violation is the one that comes first of those that are known, or nil.
	violation *report.Result
	proved    report.Checks
	// partial says what a search had established when it was stopped.
	partial string
	states  int
	reached map[text.Pos]bool
	// graph is that of the search for safety, if the one for progress can use it.
	graph *space.Space
}

func newChecker(m machine.Machine, options Options) *checker {
	return &checker{
		Machine: m, facts: flow.Analyse(m.Template), asked: options.Checks, checks: m.Relevant(options.Checks),
		symmetric: !options.NoSymmetry, status: options.Progress, reached: map[text.Pos]bool{},
	}
}

func (c *checker) check(ctx context.Context) (result report.Result, err error) {
	ctx, cancel := context.WithCancel(ctx) // releases the stepper of a shared graph
	defer cancel()
	err = c.checkStates(ctx)
	if err == nil && c.violation == nil && c.checks.Has(report.CheckProgress) {
		err = c.checkProgress(ctx)
	}
	switch {
	case errors.Is(err, report.ErrInternal):
		return result, err
	case c.violation != nil:
		result = *c.violation
		if err != nil && result.Violation == report.Deadlock {
			result.Warnings = append(result.Warnings, fmt.Sprintf("%v before safety was settled, so the program may also fail in another way", err))
		}
	case err != nil:
		result = report.New(report.Unknown, c.Threads)
		result.Reason, result.Proved = fmt.Sprintf("%v; %s", err, c.established()), c.proved
	default:
		result = report.New(report.Safe, c.Threads)
		result.Checked, result.Warnings = c.checks, append(result.Warnings, c.Coverage(c.asked, c.reached)...)
	}
	result.States = c.states
	return result, nil
}

func (c *checker) established() string {
	switch c.proved {
	case report.CheckSafety:
		return "safety holds, but progress is not settled"
	case report.CheckDeadlock:
		return "there is no deadlock, but progress is not settled"
	case report.CheckSafety | report.CheckDeadlock:
		return "safety holds and there is no deadlock, but progress is not settled"
	}
	if c.checks == report.CheckProgress {
		return "progress is not settled"
	}
	return cmp.Or(c.partial, "nothing was established")
}

// checkStates checks safety and deadlock. Like the other searches, it returns the cause as an error if it is stopped.
func (c *checker) checkStates(ctx context.Context) error {
	for division := range c.Divisions(c.Threads) {
		if c.unsettled() == 0 {
			return nil
		}
		m := c.Machine
		m.Division = division
		if err := c.checkDivision(ctx, m); err != nil {
			return err
		}
	}
	c.proved = c.unsettled()
	return nil
}

// unsettled returns the checks of states whose violation would come before any that is known.
func (c *checker) unsettled() report.Checks {
	switch {
	case c.violation == nil:
		return c.checks &^ report.CheckProgress
	case c.violation.Violation == report.Deadlock && c.CanFail():
		return c.checks & report.CheckSafety
	}
	return 0
}

func (c *checker) checkDivision(ctx context.Context, m machine.Machine) error {
	x, release := step.New(ctx, packed.NewLayout(m, c.facts, c.symmetric))
	shared := c.sharesGraph(m)
	s := space.New(x, shared, c.status)
	if shared {
		c.graph = s
	} else {
		defer release()
	}
	defer func() { c.states += int(s.Len()) }()
	for c.unsettled() != 0 {
		finding := s.Search(c.unsettled())
		if finding.Kind == machine.Nothing {
			x.NoteAssertions(c.reached)
			if c.oneDivision() && s.Depth > 0 {
				c.partial = fmt.Sprintf("no run of up to %s fails", text.Count(s.Depth, "step"))
			}
			return s.Err(ctx)
		}
		if finding.Kind != machine.Deadlock { // after a deadlock the search goes on
			x.Conclude()
		}
		s.DropEdges()
		schedule, err := witness.OfFinding(ctx, s, finding)
		if err != nil {
			return err
		}
		if err := c.report(m, schedule); err != nil {
			return err
		}
	}
	return nil
}

func (c *checker) oneDivision() bool {
	count := 0
	for range c.Divisions(c.Threads) {
		count++
		if count > 1 {
			break
		}
	}
	return count == 1
}

// report has the plain machine judge a schedule, and keeps the violation.
func (c *checker) report(m machine.Machine, schedule machine.Schedule) error {
	result, err := m.Counterexample(schedule)
	c.violation = &result
	return err
}
