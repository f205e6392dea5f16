package cli

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync"
	"time"

	"bboom/internal/base/heap"
)

// MemoryFlag is the value of --max-memory, in bytes. Zero means three quarters of the machine's memory.
type MemoryFlag uint64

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

// isNear leaves the collector a margin: with none it would run without pause just below the limit.
func isNear(limit heap.Size) bool { return heap.Live() > limit/10*8 || heap.Allocated()/11 > limit/10 }
