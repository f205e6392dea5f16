// Package pace keeps limits working under WebAssembly, where nothing interrupts a goroutine that computes,
// so that no timer fires until it gives way.
package pace

import (
	"runtime"
	"sync/atomic"
)

const preemptive = runtime.GOARCH != "wasm"

// Yield lets timers and other goroutines run, where they otherwise could not.
func Yield() {
	if !preemptive {
		runtime.Gosched()
	}
}

// Flag is set by another goroutine to stop a loop that keeps looking at it.
type Flag struct {
	atomic.Bool
	looks uint16
}

// Load yields now and then, so that the flag can be set at all.
func (f *Flag) Load() bool {
	if !preemptive {
		const looksBetweenYields = 1 << 10
		f.looks++
		if f.looks%looksBetweenYields == 0 {
			Yield()
		}
	}
	return f.Bool.Load()
}
