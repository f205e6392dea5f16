// Package cli holds what the commands bboom and sapa have in common: exit codes, flags and the terminal.
//
// What needs a command line or a machine is left out of WebAssembly, where its libraries would only lengthen the download.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"bboom/internal/base/report"
)

// Exit is an exit code. Returned as an error, it ends the command without a message.
type Exit int

// The exit codes. 2 stays unused, because a Go crash exits with it.
const (
	ExitSafe     Exit = 0
	ExitBadInput Exit = 1
	ExitUnknown  Exit = 3
	ExitInternal Exit = 4
	ExitUnsafe   Exit = 10
)

func (e Exit) Error() string { return fmt.Sprintf("exit status %d", int(e)) }

// ExitFor returns the exit code of a verdict.
func ExitFor(verdict report.Verdict) Exit {
	switch verdict {
	case report.Safe:
		return ExitSafe
	case report.Unsafe:
		return ExitUnsafe
	default:
		return ExitUnknown
	}
}

// ErrInterrupted is the cause with which Ctrl-C cancels an interruptible context.
var ErrInterrupted = errors.New("interrupted")

// supervisor is the pipe to the process that started this one as its worker, or nil.
var supervisor *os.File

// Interruptible returns a context that Ctrl-C or SIGTERM cancels. A second signal kills the process.
func Interruptible(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(parent)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		if supervisor == nil { // a worker gets one Ctrl-C twice: from the terminal, and passed on
			defer signal.Stop(signals)
		}
		select {
		case <-signals:
			cancel(ErrInterrupted)
		case <-ctx.Done():
		}
	}()
	return ctx, func() { cancel(nil) }
}
