package cli

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"regexp"
	"runtime"
	"runtime/debug"
	"strconv"
	"syscall"
)

// workerStderr is the variable that marks a worker, and has the descriptor of the user's standard error.
// The worker's own standard error gets only what the Go runtime writes as it crashes.
const workerStderr = "BBOOM_WORKER_STDERR"

const starvation = `(?m)^(fatal error|runtime|runtime/cgo): .*(out of memory|cannot allocate|failed to (reserve|allocate|create new OS thread)|pthread_create failed)`

// supervise runs the command line in a second process if a ulimit bounds the memory. Go cannot survive a refused allocation,
// and one table that doubles can jump past any margin, so only another process can turn that into an answer.
// The error is the limit at which the worker died. If supervised is false, the caller is to do the work itself.
func supervise(line commandLine) (code Exit, supervised bool, err error) {
	limit, limited := tightestRlimit()
	if descriptor, err := strconv.Atoi(os.Getenv(workerStderr)); err == nil && limited {
		becomeWorker(descriptor, limit)
		return 0, false, nil
	}
	if !limited {
		return 0, false, nil
	}
	self, err := os.Executable()
	if err != nil {
		return 0, false, nil //nolint:nilerr // the work can go on without a supervisor
	}
	spareAddressSpace(self)
	var crash, object bytes.Buffer
	worker := &exec.Cmd{Path: self, Args: os.Args, Stdin: os.Stdin, Stdout: os.Stdout, Stderr: &crash}
	if line.isSet("json") { // half an object must not come before ours
		worker.Stdout = &object
	}
	if !runWorker(worker) {
		return 0, false, nil
	}
	status := worker.ProcessState.Sys().(syscall.WaitStatus)
	if crashed := status.Signaled() || status.ExitStatus() == 2; crashed && regexp.MustCompile(starvation).Match(crash.Bytes()) {
		return ExitUnknown, true, limit.reached
	}
	_, _ = crash.WriteTo(os.Stderr)
	if _, err := object.WriteTo(os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, err)
		return ExitBadInput, true, nil
	}
	if status.Signaled() {
		return Exit(128 + status.Signal()), true, nil // as a shell reports it
	}
	return Exit(status.ExitStatus()), true, nil
}

// spareAddressSpace starts this process afresh, with glibc told not to reserve 64 MiB for each thread.
// Those reserves fill a limit until the next thread's stack does not fit.
func spareAddressSpace(self string) {
	const arenas = "MALLOC_ARENA_MAX"
	if _, told := os.LookupEnv(arenas); !told {
		_ = syscall.Exec(self, os.Args, append(os.Environ(), arenas+"=1")) // if it fails, we go on as we are
	}
}

func becomeWorker(stderr int, limit rlimit) {
	_ = os.Unsetenv(workerStderr) // a bboom that sapa starts is no worker
	syscall.CloseOnExec(stderr)
	supervisor, os.Stderr = os.Stderr, os.NewFile(uintptr(stderr), os.Stderr.Name())
	debug.SetMemoryLimit(int64(limit.budget()))
}

// runWorker reports whether the worker could be started, once it has ended.
func runWorker(worker *exec.Cmd) bool {
	stderr, err := syscall.Dup(syscall.Stderr)
	if err != nil {
		return false
	}
	defer func() { _ = syscall.Close(stderr) }()
	worker.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	worker.Env = append(os.Environ(), fmt.Sprintf("%s=%d", workerStderr, stderr))
	runtime.LockOSThread() // the worker dies with the thread that started it
	defer runtime.UnlockOSThread()
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	defer close(signals)
	defer signal.Stop(signals)
	if worker.Start() != nil {
		return false
	}
	go func() {
		if first, ok := <-signals; ok {
			signal.Stop(signals) // a second one kills us, and so the worker
			_ = worker.Process.Signal(first)
		}
	}()
	_ = worker.Wait() // its state says how it ended
	return true
}
