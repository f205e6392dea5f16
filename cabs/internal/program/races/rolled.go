package races

import (
	"context"

	"bboom/cabs/internal/program/ir"
)

// InstrumentRolled is Instrument without unrolling. It leaves more pairs, but the threads of one loop keep one piece of code.
func InstrumentRolled(ctx context.Context, p *ir.Program) (*ir.Program, error) {
	if !p.HasAccesses() {
		return p, nil
	}
	left, err := findPairs(ctx, p.Clone(), nil)
	if err != nil {
		return nil, err
	}
	if left.HasAccesses() {
		addGhosts(left)
	}
	return left.Program, nil
}
