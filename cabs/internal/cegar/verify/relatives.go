package verify

import (
	"context"

	"bboom/cabs/internal/logic/glance"
	"bboom/cabs/internal/program/cast"
	"bboom/cabs/internal/program/kin"
)

// byThread is the method of package kin.
const byThread Method = "invariants of each thread"

// proveByThread would rather follow one thread of a loop than each of the copies that unrolling has made.
func proveByThread(ctx context.Context, q question) (bool, error) {
	program := q.graph.Source
	if awaitsDeadlock(program) {
		return false, nil
	}
	if q.config.Rolled != nil && startsInCopies(program) {
		var err error
		program, err = q.config.Rolled(ctx)
		if err != nil {
			return false, err
		}
	}
	relatives, err := kin.New(ctx, cast.Of(program), glance.New(ctx))
	return err == nil && relatives.Safe(), err
}
