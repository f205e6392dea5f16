// Package guest lets one engine run in the race of another, although neither imports the other.
// Only the command invites it, and not for a cross-check, so each engine by itself stays a check on the other.
package guest

import (
	"context"

	"bboom/internal/base/report"
)

// Search answers for one number of threads. It leaves out the warnings on the program's text.
type Search func(ctx context.Context, threads report.Threads, checks report.Checks) (report.Result, error)

// Meter receives a guest's work, in units of about half a microsecond. It may block, or end the goroutine.
type Meter func(units int)

// Concluding, in place of units, says that the guest has found its answer and has only to write it out.
const Concluding = -1

type (
	searchKey struct{}
	meterKey  struct{}
)

// Invite returns a context under which a search takes part in the race.
func Invite(ctx context.Context, search Search) context.Context {
	return context.WithValue(ctx, searchKey{}, search)
}

// Invited returns that search, or nil.
func Invited(ctx context.Context) Search {
	search, _ := ctx.Value(searchKey{}).(Search)
	return search
}

// WithMeter returns the context in which the race calls it.
func WithMeter(ctx context.Context, meter Meter) context.Context {
	return context.WithValue(ctx, meterKey{}, meter)
}

// MeterOf returns nil outside a race.
func MeterOf(ctx context.Context) Meter {
	meter, _ := ctx.Value(meterKey{}).(Meter)
	return meter
}
