package cli

import (
	"context"
	"fmt"
	"strconv"
	"time"

	"bboom/internal/base/report"
)

// ThreadsFlag is the value of -n: a number from Least to Most, or "any".
type ThreadsFlag struct {
	Threads     report.Threads
	Least, Most report.Threads
}

func (f *ThreadsFlag) String() string { return f.Threads.String() }

// Type names the value in help texts.
func (f *ThreadsFlag) Type() string { return "N|any" }

// Set parses the value.
func (f *ThreadsFlag) Set(value string) error {
	if value == "any" {
		f.Threads = report.Any
		return nil
	}
	n, err := strconv.Atoi(value)
	if err != nil || n < int(f.Least) || n > int(f.Most) {
		return fmt.Errorf(`give "any" or a number of threads from %d to the limit of %d`, f.Least, f.Most)
	}
	f.Threads = report.Threads(n)
	return nil
}

// TimeoutFlag is the value of --timeout. Zero means no limit, and a bare number counts seconds.
type TimeoutFlag time.Duration

func (f *TimeoutFlag) String() string {
	if *f == 0 {
		return ""
	}
	return time.Duration(*f).String()
}

// Type names the value in help texts.
func (f *TimeoutFlag) Type() string { return "duration" }

// Set parses the value.
func (f *TimeoutFlag) Set(value string) error {
	if _, err := strconv.ParseFloat(value, 64); err == nil {
		value += "s"
	}
	limit, err := time.ParseDuration(value)
	if err != nil || limit < 0 {
		return fmt.Errorf("give a time such as 500ms, 30s or 5m")
	}
	*f = TimeoutFlag(limit)
	return nil
}

// Limit returns a context that ends at the time limit, with a cause that says so.
func (f *TimeoutFlag) Limit(parent context.Context) (context.Context, context.CancelFunc) {
	if *f == 0 {
		return context.WithCancel(parent)
	}
	return context.WithTimeoutCause(parent, time.Duration(*f), f.Reached())
}

// Reached is the cause with which the limit ends a context.
func (f *TimeoutFlag) Reached() error { return fmt.Errorf("the time limit of %s was reached", f) }

// Limits returns a context that ends at Ctrl-C, the time limit or the memory limit.
func Limits(parent context.Context, timeout TimeoutFlag, memory MemoryFlag) (_ context.Context, release func()) {
	ctx, stopSignals := Interruptible(parent)
	ctx, stopTimer := timeout.Limit(ctx)
	ctx, stopWatching := memory.Limit(ctx)
	return ctx, func() { stopWatching(); stopTimer(); stopSignals() }
}
