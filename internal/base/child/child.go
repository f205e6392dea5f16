// Package child starts helper processes that cannot outlive their use.
package child

import (
	"context"
	"os/exec"
	"time"
)

// pipeGrace is how long to wait for a dead process's pipes, which its own children may hold open.
const pipeGrace = time.Second

// Command is like exec.CommandContext. Where the system allows it, the end of
// the context also kills the process's descendants, and the death of this
// program kills the process.
func Command(ctx context.Context, path string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, path, args...)
	cmd.WaitDelay = pipeGrace
	tether(cmd)
	return cmd
}
