package report

import "errors"

// ErrInternal marks a fault of ours rather than of the input.
var ErrInternal = errors.New("internal error")
