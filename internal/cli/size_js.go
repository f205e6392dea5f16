package cli

import (
	"cmp"
	"fmt"
)

func (f *MemoryFlag) String() string { return fmt.Sprintf("%d MiB", *f>>20) }

func (f *MemoryFlag) orDefault() MemoryFlag { return cmp.Or(*f, 1<<30) }
