package cli

import (
	"fmt"
	"math"
	"os"
	"runtime"
	"runtime/metrics"
	"strconv"
	"strings"
	"syscall"
)

// tightestRlimit returns the limit on address space or on data that leaves the heap least room, if either is set.
func tightestRlimit() (tightest rlimit, limited bool) {
	for _, kind := range []struct {
		resource int
		option   string
		// field is that of /proc/self/statm with the pages in use.
		field int
		// step is how much the heap takes at once.
		step uint64
	}{{syscall.RLIMIT_AS, "-v", 0, 64 << 20}, {syscall.RLIMIT_DATA, "-d", 5, 4 << 20}} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(kind.resource, &limit) != nil || limit.Cur > math.MaxInt64 {
			continue
		}
		const threadStack = 8 << 20
		taken := bytesInUse(kind.field) + kind.step + threadStack*uint64(runtime.GOMAXPROCS(0))
		// Within its first step the heap has some room whatever the limit.
		room := max(limit.Cur-min(taken, limit.Cur)+heldByRuntime(), 16<<20)
		if !limited || room < tightest.room {
			size := MemoryFlag(limit.Cur)
			tightest, limited = rlimit{room, fmt.Errorf("the memory limit of %s (ulimit %s) was reached", &size, kind.option)}, true
		}
	}
	return tightest, limited
}

func bytesInUse(field int) uint64 {
	statm, err := os.ReadFile("/proc/self/statm")
	fields := strings.Fields(string(statm))
	if err != nil || field >= len(fields) {
		return 0
	}
	pages, _ := strconv.ParseUint(fields[field], 10, 64) // 0 if the system does not tell
	return pages * uint64(os.Getpagesize())
}

func heldByRuntime() uint64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64()
}
