// Package cli holds what the commands bboom and sapa have in common: exit codes, flags and the terminal.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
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

// Interruptible returns a context that Ctrl-C or SIGTERM cancels. A second signal kills the process.
func Interruptible(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(parent)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		defer signal.Stop(signals)
		select {
		case <-signals:
			cancel(ErrInterrupted)
		case <-ctx.Done():
		}
	}()
	return ctx, func() { cancel(nil) }
}

// Run executes a command and returns its exit code.
// A panic, or an error that wraps report.ErrInternal, is an internal error; any other error is bad input.
func Run(root *cobra.Command) (code Exit) {
	root.Version = version()
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetFlagErrorFunc(func(command *cobra.Command, err error) error {
		return fmt.Errorf("%w\nRun '%s --help' for usage", err, command.CommandPath())
	})
	err := report.Guard(root.Execute)
	if err == nil || errors.As(err, &code) {
		return code
	}
	return Report(root, err)
}

// Report prints an error and returns its exit code.
func Report(command *cobra.Command, err error) Exit {
	if hasPlace(err) {
		fmt.Fprintln(command.ErrOrStderr(), err)
	} else {
		fmt.Fprintf(command.ErrOrStderr(), "%s: %v\n", command.Root().Name(), err)
	}
	if errors.Is(err, report.ErrInternal) {
		return ExitInternal
	}
	return ExitBadInput
}

func hasPlace(err error) bool {
	return errors.As(err, new(*text.Error)) || errors.As(err, new(text.ErrorList))
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
