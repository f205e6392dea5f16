package ir

// Violation is a kind of failure, under the name that results give it.
type Violation string

// The kinds of failures. Only assertions are always checked.
const (
	Assertion Violation = "assertion"
	Race      Violation = "race"
	Deadlock  Violation = "deadlock"
	Memory    Violation = "memory"
	Bounds    Violation = "bounds"
	Pointers  Violation = "pointers"
	Division  Violation = "division"
	Overflow  Violation = "overflow"
)
