//go:build !linux

package peer

import "os"

func peakMemory(*os.ProcessState) uint64 { return 0 }
