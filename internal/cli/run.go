//go:build !js

package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"runtime/debug"

	"github.com/spf13/cobra"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
)

// Run executes the process's command line and returns the exit code.
// It leaves no output file of an earlier run in place, and answers unknown if the system refuses memory.
func Run(root *cobra.Command) Exit {
	line := readLine(root, os.Args[1:])
	code, supervised, starved := supervise(line)
	if supervised && starved == nil {
		return code
	}
	tell, err := setAsideOutputs(line)
	defer tell(root.ErrOrStderr())
	switch {
	case err != nil:
		return Report(root, err)
	case starved != nil:
		return answerUnknown(root, line, starved)
	}
	return execute(root)
}

// answerUnknown speaks for a command that died. Those that give a verdict on standard output are the ones with --json.
func answerUnknown(root *cobra.Command, line commandLine, cause error) Exit {
	threads := ThreadsFlag{Threads: report.Any, Most: math.MaxInt}
	_ = threads.Set(line.value("threads")) // it was good enough for the command
	result := report.New(report.Unknown, threads.Threads)
	result.Reason = fmt.Sprintf("%v; nothing was established", cause)
	switch out := root.OutOrStdout(); {
	case line.isSet("json"):
		_ = json.NewEncoder(out).Encode(result) // the exit code says as much
	case line.value("json") != "":
		fmt.Fprintf(out, "%s: %s\n", PaletteFor(out).Paint(Caution, "unknown"), result.Reason)
	default:
		fmt.Fprintln(root.ErrOrStderr(), "unknown:", cause)
	}
	return ExitUnknown
}

// execute takes a panic, or an error that wraps report.ErrInternal, for an internal error, and any other error for bad input.
func execute(root *cobra.Command) (code Exit) {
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
