package peer

import (
	"os"
	"syscall"
)

func peakMemory(process *os.ProcessState) uint64 {
	if usage, ok := process.SysUsage().(*syscall.Rusage); ok {
		return uint64(usage.Maxrss) << 10
	}
	return 0
}
