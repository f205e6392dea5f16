// Package races turns the accesses that the nodes of a program record into assertions.
//
// A race is a state in which two threads are about to make conflicting accesses.
// One of the two may therefore pause: it writes into shared ghosts which access
// it has come to, and is never scheduled again. The other asserts that no paused
// access overlaps its own. A paused thread is only a slow one, so the ghosts add
// no other failure, and since pausing is a choice they hide none.
//
// Most pairs of accesses cannot race, and get no ghosts:
//
//   - both are made by one thread of which there is a single instance (package cast);
//   - one is over for good before the other can come, by way of a creation, a join or a flag (order.go);
//   - both hold one lock, not both for reading, or the lock that belongs to their element (locks.go);
//   - one is to a new block whose address no other thread can have yet (fresh.go);
//   - a barrier lies between them (phases.go);
//   - they are at different constant indices;
//   - the threads were given different parts of an array, or a loop has joined one of them (package kin).
//
// These analyses look only at what nodes do, so they hold for a lock or a flag of the user's own too.
package races

import (
	"context"

	"bboom/cabs/internal/program/ir"
	"bboom/cabs/internal/program/specialise"
)

// Instrument returns a program without accesses, in which an assertion fails exactly if p has a race or a failing
// assertion, with the same numbers of threads. It returns p itself if that has no accesses. It fails only if the context ends.
func Instrument(ctx context.Context, p *ir.Program) (*ir.Program, error) {
	if !p.HasAccesses() {
		return p, nil
	}
	left, err := findPairs(ctx, p.Clone(), nil)
	if err != nil {
		return nil, err
	}
	if !left.HasAccesses() {
		return left.Program, nil
	}
	// Unrolling makes constants of indices and of the threads that are joined, and so settles more pairs.
	if special := specialise.Program(ctx, left.Program); special != left.Program {
		left, err = findPairs(ctx, special.Clone(), left)
		if err != nil {
			return nil, err
		}
	}
	return withGhosts(left), nil
}

// InstrumentRolled is Instrument without unrolling. It leaves more pairs, but the threads of one loop keep one piece of code.
func InstrumentRolled(ctx context.Context, p *ir.Program) (*ir.Program, error) {
	if !p.HasAccesses() {
		return p, nil
	}
	left, err := findPairs(ctx, p.Clone(), nil)
	if err != nil {
		return nil, err
	}
	return withGhosts(left), nil
}
