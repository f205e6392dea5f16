//go:build !linux

package child

import "os/exec"

// tether leaves the process in our group, so that a signal to the group reaches it.
func tether(*exec.Cmd) {}
