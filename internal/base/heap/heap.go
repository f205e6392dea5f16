// Package heap measures the memory in use, and tells work of the limit at which it will be stopped.
package heap

import (
	"context"
	"runtime/metrics"
)

// Size is a number of bytes.
type Size int64

// MiB is the unit in which limits are written.
const MiB Size = 1 << 20

// Allocated counts garbage too.
func Allocated() Size { return read("/memory/classes/heap/objects:bytes") }

// Live is what the last collection kept.
func Live() Size { return read("/gc/heap/live:bytes") }

func read(metric string) Size {
	samples := []metrics.Sample{{Name: metric}}
	metrics.Read(samples)
	return Size(samples[0].Value.Uint64())
}

// Limit is the size near which a context ends.
type Limit struct {
	Size Size
	// Reached is the cause that it then has.
	Reached error
}

type limitKey struct{}

// WithLimit announces a limit, and enforces nothing. It takes a function, because finding the default reads files.
func WithLimit(ctx context.Context, limit func() Limit) context.Context {
	return context.WithValue(ctx, limitKey{}, limit)
}

// LimitOf returns the limit that was announced, if any was.
func LimitOf(ctx context.Context) (Limit, bool) {
	if limit, announced := ctx.Value(limitKey{}).(func() Limit); announced {
		return limit(), true
	}
	return Limit{}, false
}
