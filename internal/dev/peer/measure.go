package peer

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"time"

	"bboom/internal/base/report"
)

// Limits bounds a run. A zero is no limit.
type Limits struct {
	Time time.Duration
	// Memory is in bytes, and is enforced only where /proc tells a process's size.
	Memory uint64
}

// Limit names what stopped a run.
type Limit string

// The limits. OwnLimit is one inside the checker, such as the depth of Spin's stack.
const (
	TimeLimit   Limit = "time"
	MemoryLimit Limit = "memory"
	OwnLimit    Limit = "its own"
)

// Finding is what a checker says.
type Finding struct {
	Verdict report.Verdict
	// Broken is the check that makes the verdict unsafe, if the checker tells.
	Broken report.Checks
	States int
}

// Outcome is the result of a run, and its cost.
type Outcome struct {
	Finding
	// Limit is what made the verdict unknown.
	Limit Limit
	// Time is by the clock, and UserTime that of all cores together.
	Time, UserTime time.Duration
	// Searches divides Time among those that a peer made. Spin makes one for each claim.
	Searches []time.Duration
	// Memory is the peak resident size in bytes, or 0 where the system does not tell.
	Memory uint64
}

// followedBy adds the cost of a run to that of a later one.
func (o Outcome) followedBy(later Outcome) Outcome {
	later.Searches = append(slices.Clone(o.Searches), later.Time)
	later.States, later.Time, later.UserTime = later.States+o.States, later.Time+o.Time, later.UserTime+o.UserTime
	later.Memory = max(later.Memory, o.Memory)
	return later
}

// Reader understands what a checker printed.
type Reader func(output []byte) (Finding, error)

// Measure runs a checker in a folder, and kills it at a limit. Of a short run, which is noisy, it takes the median of five.
func Measure(ctx context.Context, limits Limits, dir string, line []string, read Reader) (Outcome, error) {
	const short, repeats = 200 * time.Millisecond, 5
	var outcomes []Outcome
	for range repeats {
		outcome, err := measureOnce(ctx, limits, dir, line, read)
		if err != nil || len(outcomes) == 0 && (outcome.Time > short || outcome.Limit != "") {
			return outcome, err
		}
		outcomes = append(outcomes, outcome)
	}
	slices.SortFunc(outcomes, func(a, b Outcome) int { return cmp.Compare(a.Time, b.Time) })
	return outcomes[repeats/2], nil
}

func measureOnce(ctx context.Context, limits Limits, dir string, line []string, read Reader) (Outcome, error) {
	var output bytes.Buffer
	command := exec.CommandContext(ctx, line[0], line[1:]...)
	command.Dir, command.Stdout, command.Stderr = dir, &output, &output
	start := time.Now()
	if err := command.Start(); err != nil {
		return Outcome{}, err
	}
	outcome := Outcome{Finding: Finding{Verdict: report.Unknown}, Limit: watch(command, limits)}
	outcome.Time, outcome.UserTime, outcome.Memory = time.Since(start), command.ProcessState.UserTime(), peakMemory(command.ProcessState)
	if outcome.Limit != "" || ctx.Err() != nil {
		return outcome, context.Cause(ctx)
	}
	var err error
	outcome.Finding, err = read(output.Bytes())
	if err != nil {
		return outcome, fmt.Errorf("%w (%s):\n%.2000s", err, command.ProcessState, &output)
	}
	if outcome.Verdict == report.Unknown {
		outcome.Limit = OwnLimit
	}
	return outcome, nil
}

// watch waits for a started command, and names the limit at which it had to be killed, if any.
func watch(command *exec.Cmd, limits Limits) (limit Limit) {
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
			limit = TimeLimit
		} else if limits.Memory > 0 && residentMemory(command.Process.Pid) > limits.Memory {
			limit = MemoryLimit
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
