package peer

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"time"

	"bboom/internal/report"
)

// Limits bounds a run. A zero is no limit.
type Limits struct {
	Time time.Duration
	// Memory is in bytes, and is enforced only where /proc tells a process's size.
	Memory uint64
}

// Outcome is the result of a run, and its cost.
type Outcome struct {
	Verdict report.Verdict
	// Limit names what made the verdict unknown: "time", "memory", or "own" for a limit of the tool itself.
	Limit  string
	States int
	Time   time.Duration
	// Memory is the peak resident size in bytes, or 0 where the system does not tell.
	Memory uint64
}

// Reader finds the verdict and the number of states in what a checker printed.
type Reader func(output []byte) (verdict report.Verdict, states int, err error)

// Measure runs a checker in a folder, and kills it at a limit.
func Measure(ctx context.Context, limits Limits, dir string, line []string, read Reader) (Outcome, error) {
	var output bytes.Buffer
	command := exec.CommandContext(ctx, line[0], line[1:]...)
	command.Dir, command.Stdout, command.Stderr = dir, &output, &output
	start := time.Now()
	if err := command.Start(); err != nil {
		return Outcome{}, err
	}
	outcome := Outcome{Verdict: report.Unknown, Limit: watch(command, limits)}
	outcome.Time, outcome.Memory = time.Since(start), peakMemory(command.ProcessState)
	if outcome.Limit != "" || ctx.Err() != nil {
		return outcome, context.Cause(ctx)
	}
	var err error
	if outcome.Verdict, outcome.States, err = read(output.Bytes()); err != nil {
		return outcome, fmt.Errorf("%w (%s):\n%.2000s", err, command.ProcessState, &output)
	}
	if outcome.Verdict == report.Unknown {
		outcome.Limit = "own"
	}
	return outcome, nil
}

// watch waits for a started command, and names the limit at which it had to be killed, if any.
func watch(command *exec.Cmd, limits Limits) (limit string) {
	done := make(chan struct{})
	go func() {
		_ = command.Wait() // the output tells more than the exit code
		close(done)
	}()
	start, ticker := time.Now(), time.NewTicker(50*time.Millisecond)
	defer ticker.Stop()
	for limit == "" {
		select {
		case <-done:
			return ""
		case <-ticker.C:
		}
		if limits.Time > 0 && time.Since(start) > limits.Time {
			limit = "time"
		} else if limits.Memory > 0 && residentMemory(command.Process.Pid) > limits.Memory {
			limit = "memory"
		}
	}
	_ = command.Process.Kill() // it may have just ended
	<-done
	return limit
}

var residentSize = regexp.MustCompile(`VmRSS:\s*(\d+) kB`)

func residentMemory(pid int) uint64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	match := residentSize.FindSubmatch(status)
	if match == nil {
		return 0
	}
	kibibytes, _ := strconv.ParseUint(string(match[1]), 10, 64)
	return kibibytes << 10
}
