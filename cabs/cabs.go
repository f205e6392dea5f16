// Package cabs verifies concurrent C programs by symmetry-aware predicate
// abstraction. It turns a program into a Boolean broadcast program, has the
// bboom executable check that, and refines the abstraction until it has a verdict.
package cabs

import (
	"context"
	"fmt"
	"time"

	"bboom/cabs/internal/cegar/abstract"
	"bboom/cabs/internal/cegar/checker"
	"bboom/cabs/internal/cegar/predicate"
	"bboom/cabs/internal/cegar/refine"
	"bboom/cabs/internal/cegar/verify"
	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/program/specialise"
	"bboom/internal/base/report"
)

// MaxFileSize is the most bytes that a C file may have.
const MaxFileSize = cfront.MaxFileSize

// Check decides whether an assertion can fail in the C file with the given path
// and contents. The end of the context gives the verdict Unknown; an error means
// bad input, or a model checker or solver that is missing or fails.
func Check(ctx context.Context, path string, source []byte, options Options) (*Result, error) {
	began := time.Now()
	config, err := options.config()
	if err != nil {
		return nil, err
	}
	if config.Oblivious && config.Threads == Any {
		return nil, fmt.Errorf("the mode %s copies each thread, so it needs a number of threads: give -n", Oblivious)
	}
	program, err := load(ctx, path, source, options)
	if err != nil && ctx.Err() != nil {
		stopped := verify.Outcome{Verdict: Unknown, Threads: config.Threads, Reason: err.Error()}
		return newResult(path, source, &ir.Program{}, options, stopped), nil
	}
	if err != nil {
		return nil, err
	}
	config.Checker, err = checker.Find(options.Bboom)
	if err != nil {
		return nil, err
	}
	config.Solver, err = options.Solver.start(ctx)
	if err != nil {
		return nil, err
	}
	defer config.Solver.Close()
	outcome, err := verify.Run(ctx, specialise.Program(program), config)
	if err != nil {
		return nil, err
	}
	if f := outcome.Failure; f != nil && f.Refuses {
		return nil, f.Steps[len(f.Steps)-1].Place.Errorf("%s", f.Message)
	}
	result := newResult(path, source, program, options, outcome)
	result.Statistics.TotalSeconds = seconds(time.Since(began))
	return result, nil
}

// Abstract returns the Boolean broadcast program of a C file, statement by
// statement. With no predicate in the options or the file, it takes the program's conditions.
func Abstract(ctx context.Context, path string, source []byte, options Options) (text string, warnings []string, err error) {
	config, err := options.config()
	if err != nil {
		return "", nil, err
	}
	if config.Oblivious {
		return "", nil, fmt.Errorf("the mode %s has no thread template; check with --save-bps shows its programs", Oblivious)
	}
	program, err := load(ctx, path, source, options)
	if err != nil {
		return "", nil, err
	}
	solver, err := options.Solver.start(ctx)
	if err != nil {
		return "", nil, err
	}
	defer solver.Close()
	table := predicate.NewTable(flow.Plain(program, solver))
	for _, p := range program.Predicates {
		table.Track(table.Lookup(p))
	}
	if len(program.Predicates) == 0 {
		refine.TrackGuards(table)
	}
	config.Textbook = true
	text = abstract.New(table, solver, config.Options).Abstract().Text
	if err := solver.Err(); err != nil {
		return "", nil, err
	}
	return text, append(options.Mode.warnings(), program.Warnings...), nil
}

// load runs the front end, which cannot be interrupted, and stops waiting for it when the context ends.
func load(ctx context.Context, path string, source []byte, options Options) (*ir.Program, error) {
	front, err := options.frontEnd()
	if err != nil {
		return nil, err
	}
	var program *ir.Program
	done := make(chan error, 1)
	go func() {
		done <- report.Guard(func() (err error) {
			program, err = cfront.Load(path, source, front)
			return err
		})
	}()
	select {
	case err := <-done:
		return program, err
	case <-ctx.Done():
		return nil, fmt.Errorf("%w while reading the program", context.Cause(ctx))
	}
}
