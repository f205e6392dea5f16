package concrete

import "bboom/cabs/internal/program/ir"

// Deadlock has a wait for each thread that has not ended. They are also the last steps of its trace.
type Deadlock []Wait

// Wait is where a thread stands for good, and why.
type Wait struct {
	Thread    int
	Place     ir.Place
	Primitive ir.Primitive
	Object    string   // its name, with its indices; empty for a thread
	Holders   []Holder // of a lock, or the thread that is joined
}

// Holder is a thread that another waits for.
type Holder struct {
	Thread int
	Since  ir.Place // where it took the lock
	Ended  bool
}
