package cli

import (
	"context"
	"fmt"
	"math"
	"runtime/debug"
	"runtime/metrics"
	"strings"
	"time"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/dustin/go-humanize"
	"github.com/pbnjay/memory"
)

// MemoryFlag is the value of --max-memory, in bytes. Zero means three quarters of the machine's memory.
type MemoryFlag uint64

func (f *MemoryFlag) String() string {
	if *f == 0 {
		return ""
	}
	return humanize.IBytes(uint64(*f))
}

// Type names the value in help texts.
func (f *MemoryFlag) Type() string { return "size" }

// Set parses the value. K, M and G are powers of 1024.
func (f *MemoryFlag) Set(value string) error {
	value = strings.ToUpper(value)
	if strings.TrimRight(value, "KMGT") != value {
		value += "iB"
	}
	size, err := humanize.ParseBytes(value)
	if err != nil || size < 1<<20 || size > math.MaxInt64 {
		return fmt.Errorf("give a size of at least 1M, such as 500M or 2G")
	}
	*f = MemoryFlag(size)
	return nil
}

// Limit returns a context that ends when the process nears the memory limit, with a cause that says so.
func (f *MemoryFlag) Limit(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(parent)
	limit := *f
	var reached error
	go func() {
		ticker := time.NewTicker(10 * time.Millisecond)
		defer ticker.Stop()
		for first := true; ; first = false {
			select {
			case <-ctx.Done():
				return
			case <-ticker.C:
			}
			if first { // not sooner, so that quick runs never read the cgroup files
				limit, reached = limit.inEffect()
				debug.SetMemoryLimit(int64(limit))
			}
			if limit.reached() {
				cancel(reached)
			}
		}
	}()
	return ctx, func() { cancel(nil) }
}

// rlimit is a limit that the system enforces by refusing memory.
type rlimit struct {
	// room is what it leaves for the heap, in bytes.
	room    uint64
	reached error
}

// budget leaves a quarter for the gaps in the heap, which count towards the system's limit too.
func (r rlimit) budget() MemoryFlag { return MemoryFlag(r.room / 4 * 3) }

// inEffect returns the limit that comes first, and the cause to give at it.
func (f *MemoryFlag) inEffect() (limit MemoryFlag, reached error) {
	limit = f.orDefault()
	if system, limited := tightestRlimit(); limited && system.budget() < limit {
		return system.budget(), system.reached
	}
	return limit, fmt.Errorf("the memory limit of %s was reached", &limit)
}

func (f *MemoryFlag) orDefault() MemoryFlag {
	if *f != 0 {
		return *f
	}
	const assumed = 8 << 30 // where the system does not tell
	machine := memory.TotalMemory()
	if machine == 0 {
		machine = assumed
	}
	if container, err := memlimit.FromCgroup(); err == nil && container > 0 {
		machine = min(machine, container)
	}
	return MemoryFlag(machine / 4 * 3)
}

// reached leaves the collector a margin: with none it would run without pause just below the limit.
func (f *MemoryFlag) reached() bool {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(samples)
	live, allocated := samples[0].Value.Uint64(), samples[1].Value.Uint64()
	return live > uint64(*f)/10*8 || allocated > uint64(*f)/10*11
}
