package concrete

import "bboom/cabs/internal/program/ir"

// Race is two conflicting accesses that are both next. They are also the last two steps of its trace.
type Race [2]Access

// Access is one side of a race.
type Access struct {
	Thread   int
	Place    ir.Place
	Variable string // with its indices
	Writes   bool
	Atomic   bool
}
