package cli

import (
	"context"
	"fmt"
	"math"
	"runtime/debug"
	"strings"
	"sync"
	"time"

	"bboom/internal/base/heap"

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
	asked := *f
	limit := sync.OnceValue(func() heap.Limit { // not sooner, so that quick runs never read the cgroup files
		limit := asked.inEffect()
		debug.SetMemoryLimit(int64(limit.Size))
		return limit
	})
	ctx, cancel := context.WithCancelCause(heap.WithLimit(parent, limit))
	go func() {
		ticker := time.NewTicker(10 * time.Millisecond)
		defer ticker.Stop()
		for {
			select {
			case <-ctx.Done():
				return
			case <-ticker.C:
			}
			if isNear(limit().Size) {
				cancel(limit().Reached)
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

// inEffect returns the limit that comes first.
func (f *MemoryFlag) inEffect() heap.Limit {
	limit := f.orDefault()
	if system, limited := tightestRlimit(); limited && system.budget() < limit {
		return heap.Limit{Size: heap.Size(system.budget()), Reached: system.reached}
	}
	return heap.Limit{Size: heap.Size(limit), Reached: fmt.Errorf("the memory limit of %s was reached", &limit)}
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

// isNear leaves the collector a margin: with none it would run without pause just below the limit.
func isNear(limit heap.Size) bool { return heap.Live() > limit/10*8 || heap.Allocated()/11 > limit/10 }
