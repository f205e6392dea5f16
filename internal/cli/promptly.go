package cli

import (
	"context"
	"errors"
	"time"

	"bboom/internal/base/report"
)

// ErrAbandoned is Promptly's error for work that did not stop in time.
var ErrAbandoned = errors.New("abandoned")

// grace is how long work has to stop by itself, and so to say what it has established.
const grace = 300 * time.Millisecond

// Promptly runs work, and gives up on it shortly after ctx ends. A panic in it is an internal error.
func Promptly[Result any](ctx context.Context, work func() (Result, error)) (Result, error) {
	var result, nothing Result
	done := make(chan error, 1)
	go func() {
		done <- report.Guard(func() (err error) {
			result, err = work()
			return err
		})
	}()
	late := make(chan struct{})
	defer context.AfterFunc(ctx, func() { time.AfterFunc(grace, func() { close(late) }) })()
	select {
	case err := <-done:
		return result, err
	case <-late:
		return nothing, ErrAbandoned
	}
}
