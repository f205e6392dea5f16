//go:build !js

package cli

import (
	"fmt"
	"math"
	"strings"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/dustin/go-humanize"
	"github.com/pbnjay/memory"
)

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
