package report

import (
	"errors"
	"fmt"
	"runtime/debug"
)

// ErrInternal marks a fault of ours rather than of the input.
var ErrInternal = errors.New("internal error")

// Guard runs work, and turns a panic in it into an internal error with the stack.
// A crash would exit with a code that means nothing to the caller.
func Guard(work func() error) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("%w: %v\n%s", ErrInternal, fault, debug.Stack())
		}
	}()
	return work()
}
