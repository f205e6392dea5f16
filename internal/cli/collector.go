package cli

import (
	"os"
	"runtime"
	"runtime/debug"

	"bboom/internal/base/heap"
)

// smallHeap is the size up to which garbage is left lying. Go would collect at every 4 MiB, which takes a tenth of a short run.
const smallHeap = 32 * heap.MiB

// SpareCollections makes the collector wait while the heap is small, unless the limit or GOGC asks for thrift.
func (f *MemoryFlag) SpareCollections() {
	_, isLimited := tightestRlimit()
	if !isLimited && os.Getenv("GOGC") == "" && (*f == 0 || heap.Size(*f) >= 8*smallHeap) {
		tuneCollector()
	}
}

// tuneCollector aims the next collection at smallHeap, and is called again after it.
func tuneCollector() {
	const usualPercent, leastAssumed = 100, 4 * heap.MiB
	percent := int(usualPercent * smallHeap / max(heap.Live(), leastAssumed))
	debug.SetGCPercent(max(percent-usualPercent, usualPercent))
	if percent > 2*usualPercent {
		runtime.AddCleanup(new(*int), func(struct{}) { tuneCollector() }, struct{}{})
	}
}
