// Package checker runs the bboom executable on Boolean programs. It hands them
// over on standard input, so there is never a file to clean up.
package checker

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"bboom/internal/base/child"
	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/cli"
)

const executable = "bboom"

// Checker runs a bboom executable.
type Checker struct {
	Path      string
	MaxMemory uint64 // in bytes; zero leaves bboom its default
}

// Find locates bboom: at the given path if there is one, else at $BBOOM, else
// beside the running program, else on PATH. A path that was named must be right.
func Find(path string) (string, error) {
	for _, named := range []struct{ path, by string }{{path, "--bboom"}, {os.Getenv("BBOOM"), "$BBOOM"}} {
		if named.path == "" {
			continue
		}
		found, err := lookNamed(named.path)
		if err != nil {
			return "", fmt.Errorf("cannot run the model checker bboom at %s, which %s names: %w", named.path, named.by, errors.Unwrap(err))
		}
		return found, nil
	}
	if self, err := os.Executable(); err == nil {
		if found, err := exec.LookPath(filepath.Join(filepath.Dir(self), executable)); err == nil {
			return found, nil
		}
	}
	if found, err := exec.LookPath(executable); err == nil {
		return found, nil
	}
	return "", errors.New("cannot find the model checker bboom beside sapa or on PATH; install it, or name it with --bboom or $BBOOM")
}

// lookNamed takes a bare name for a file in the current folder, and failing that for a command.
func lookNamed(path string) (string, error) {
	if absolute, err := filepath.Abs(path); err == nil {
		if found, err := exec.LookPath(absolute); err == nil {
			return found, nil
		}
	}
	return exec.LookPath(path)
}

// Check decides a program for a bound that counts every thread. The process starts while the program is being written.
func (c Checker) Check(ctx context.Context, write func() (string, error), threads report.Threads) (report.Result, error) {
	args := []string{"check", "-", "-n", threads.String(), "--json", "--timeout", "0"}
	if c.MaxMemory > 0 {
		args = append(args, "--max-memory", strconv.FormatUint(c.MaxMemory, 10))
	}
	running, stop := context.WithCancel(ctx)
	defer stop()
	cmd := child.Command(running, c.Path, args...)
	var stdout, stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	stdin, err := cmd.StdinPipe()
	if err == nil {
		err = cmd.Start()
	}
	program, unwritten := write()
	if unwritten != nil {
		stop()
	}
	if err == nil {
		_, _ = io.WriteString(stdin, program) // if the process has not read it all, it has no verdict
		_ = stdin.Close()
		err = cmd.Wait()
	}
	if err := cmp.Or(unwritten, ctx.Err()); err != nil {
		return report.Result{}, err
	}
	var result report.Result
	if json.Unmarshal(stdout.Bytes(), &result) == nil && answers(result, threads) &&
		cmd.ProcessState.ExitCode() == int(cli.ExitFor(result.Verdict)) {
		return result, nil
	}
	how := "gave no verdict"
	if err != nil {
		how = "failed (" + err.Error() + ")"
	}
	if first, _, _ := strings.Cut(strings.TrimSpace(stderr.String()), "\n"); first != "" {
		how += ": " + text.Printable(first)
	}
	return report.Result{}, fmt.Errorf("%w: the model checker bboom (%s) %s", report.ErrInternal, c.Path, how)
}

// answers reports whether a result is an answer to the question, and not a proof for fewer threads.
func answers(result report.Result, asked report.Threads) bool {
	if result.Verdict == report.Safe {
		return result.Threads == report.Any || asked != report.Any && result.Threads >= asked
	}
	return result.Verdict == report.Unsafe || result.Verdict == report.Unknown
}
