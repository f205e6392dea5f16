package cabs

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"bboom/cabs/internal/cegar/checker"
	"bboom/cabs/internal/cegar/coverage"
	"bboom/cabs/internal/cegar/verify"
	"bboom/cabs/internal/program/deadlock"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/program/races"
	"bboom/cabs/internal/program/specialise"
	"bboom/internal/cli"
)

// Check decides whether an assertion, or one of the options' checks, can fail in the C file with the given path
// and contents. Soon after the context ends it answers with what it has established,
// usually Unknown. An error means bad input, or a model checker or solver that is missing or fails.
func Check(ctx context.Context, path string, source []byte, options Options) (*Result, error) {
	began := time.Now()
	c := &check{path: path, source: source, options: options}
	config, err := c.gated().config()
	if err != nil {
		return nil, err
	}
	if config.Oblivious && config.Threads == Any {
		return nil, fmt.Errorf("the mode %s copies each thread, so it needs a number of threads: give -n", Oblivious)
	}
	c.establish(&ir.Program{}, func(cause error) verify.Outcome {
		return verify.Outcome{Verdict: Unknown, Threads: config.Threads, Reason: fmt.Sprintf("%v while reading the program", cause)}
	}, nil)
	_, err = cli.Promptly(ctx, func() (struct{}, error) { return struct{}{}, c.run(ctx, config) })
	result := c.answer(context.Cause(ctx))
	if err != nil && !errors.Is(err, cli.ErrAbandoned) {
		return nil, err
	}
	if f := result.outcome.Failure; f != nil && f.Purpose == ir.Guards {
		return nil, f.Steps[len(f.Steps)-1].Place.Errorf("%s", f.Message)
	}
	result.Statistics.TotalSeconds = seconds(time.Since(began))
	return result, nil
}

// check has an answer ready at all times, in case its work does not stop when the context ends.
type check struct {
	path    string
	source  []byte
	options Options

	mutex    sync.Mutex
	program  *ir.Program
	outcome  standing
	survey   *coverage.Survey // once the program is safe
	answered bool
}

// standing gives the outcome of some work, should it get no further.
type standing func(stoppedBy error) verify.Outcome

func final(o verify.Outcome) standing { return func(error) verify.Outcome { return o } }

// decider works for a check, and announces what it has established.
type decider struct {
	*check
	announce func(standing)
}

func (c *check) establish(program *ir.Program, outcome standing, survey *coverage.Survey) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.program, c.outcome, c.survey = program, outcome, survey
}

func (c *check) answer(stoppedBy error) *Result {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.answered = true
	result := newResult(c.path, c.source, c.program, c.options, c.outcome(stoppedBy))
	if c.survey != nil {
		result.qualify(c.options, c.survey.Report())
	}
	return result
}

// gated returns the options with callbacks that abandoned work cannot call once Check has returned.
func (c *check) gated() Options {
	unlessAnswered := func(call func()) {
		c.mutex.Lock()
		defer c.mutex.Unlock()
		if !c.answered {
			call()
		}
	}
	options := c.options
	if options.OnRound != nil {
		options.OnRound = func(progress string) { unlessAnswered(func() { c.options.OnRound(progress) }) }
	}
	if options.OnProgram != nil {
		options.OnProgram = func(round int, program string) (err error) {
			unlessAnswered(func() { err = c.options.OnProgram(round, program) })
			return err
		}
	}
	return options
}

func (c *check) run(ctx context.Context, config verify.Config) error {
	program, err := load(c.path, c.source, c.options)
	if err != nil {
		return err
	}
	bboom, err := checker.Find(c.options.Bboom)
	if err != nil {
		return err
	}
	config.Checker = checker.Checker{Path: bboom, MaxMemory: c.options.MaxMemory}
	d := decider{c, func(s standing) { c.establish(program, s, nil) }}
	d.announce(config.Start().Stopped)
	watched := deadlock.Instrument(ctx, program)
	outcome, err := d.decideChecks(ctx, program, watched, config)
	if err == nil && outcome.Verdict == Safe {
		outcome, err = d.withinLimits(ctx, program, config, outcome)
	}
	if err != nil {
		return err
	}
	if outcome.Verdict != Safe {
		c.establish(program, final(outcome), nil)
		return nil
	}
	qualifyDeadlock(ctx, program, watched, config.Threads)
	survey := coverage.New(program, config)
	c.establish(program, final(outcome), survey)
	return survey.Run(ctx)
}

func (c *check) verify(ctx context.Context, program *ir.Program, config verify.Config) (verify.Outcome, error) {
	solver, err := c.options.Solver.start(ctx)
	if err != nil && ctx.Err() != nil { // then no process starts
		return config.Start().Stopped(context.Cause(ctx)), nil
	}
	if err != nil {
		return verify.Outcome{}, err
	}
	defer solver.Close()
	config.Solver = solver
	config.Rolled = rolledOnce(program)
	instrumented, err := races.Instrument(ctx, program)
	if err != nil {
		return config.Start().Stopped(context.Cause(ctx)), nil
	}
	return verify.Run(ctx, specialise.Program(ctx, instrumented), config)
}

// rolledOnce lets the methods that run side by side share one pass of the rules for races. One that was stopped is not kept.
func rolledOnce(program *ir.Program) func(context.Context) (*ir.Program, error) {
	var mutex sync.Mutex
	var rolled *ir.Program
	return func(ctx context.Context) (_ *ir.Program, err error) {
		mutex.Lock()
		defer mutex.Unlock()
		if rolled == nil {
			rolled, err = races.InstrumentRolled(ctx, program)
		}
		return rolled, err
	}
}
