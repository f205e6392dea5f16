// Package cabs verifies concurrent C programs by symmetry-aware predicate
// abstraction. It turns a program into a Boolean broadcast program, has the
// bboom executable check that, and refines the abstraction until it has a verdict.
package cabs

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"bboom/cabs/internal/cegar/abstract"
	"bboom/cabs/internal/cegar/predicate"
	"bboom/cabs/internal/cegar/refine"
	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/program/deadlock"
	"bboom/cabs/internal/program/flow"
	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/program/races"
	"bboom/internal/cli"
)

// MaxFileSize is the most bytes that a C file may have.
const MaxFileSize = cfront.MaxFileSize

// Abstract returns the Boolean broadcast program of a C file, statement by
// statement. With no predicate in the options or the file, it takes the program's conditions.
func Abstract(ctx context.Context, path string, source []byte, options Options) (text string, warnings []string, err error) {
	made, err := cli.Promptly(ctx, func() (abstraction, error) { return abstractFile(ctx, path, source, options) })
	if errors.Is(err, cli.ErrAbandoned) {
		err = context.Cause(ctx)
	}
	return made.text, made.warnings, err
}

type abstraction struct {
	text     string
	warnings []string
}

func abstractFile(ctx context.Context, path string, source []byte, options Options) (abstraction, error) {
	config, err := options.config()
	if err != nil {
		return abstraction{}, err
	}
	if config.Oblivious {
		return abstraction{}, fmt.Errorf("the mode %s has no thread template; check with --save-bps shows its programs", Oblivious)
	}
	program, err := load(path, source, options)
	if err != nil {
		return abstraction{}, err
	}
	program, err = races.Instrument(ctx, deadlock.Instrument(ctx, program))
	if err != nil {
		return abstraction{}, context.Cause(ctx)
	}
	solver, err := options.Solver.start(ctx)
	if err != nil {
		return abstraction{}, err
	}
	defer solver.Close()
	graph := flow.Plain(program, solver)
	if err := solver.Err(); err != nil {
		return abstraction{}, err
	}
	table := predicate.NewTable(graph)
	for _, p := range program.Predicates {
		table.Track(table.Lookup(p))
	}
	if len(program.Predicates) == 0 {
		refine.TrackGuards(ctx, table)
	}
	config.Textbook = true
	boolean := abstract.New(table, solver, config.Options).Abstract()
	if err := solver.Err(); err != nil {
		return abstraction{}, err
	}
	return abstraction{boolean.Text, slices.Concat(options.Mode.warnings(), program.Warnings, limitWarnings(program.Written()))}, nil
}

func load(path string, source []byte, options Options) (*ir.Program, error) {
	front, err := options.frontEnd()
	if err != nil {
		return nil, err
	}
	return cfront.Load(path, source, front)
}
