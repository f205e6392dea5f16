package syntax

// Reading is one of the two meanings that tools give to a file in the CPROVER dialect.
type Reading uint8

// The readings.
const (
	// Recognised leaves the choice to the text.
	Recognised Reading = iota
	// AsCProver starts main alone.
	AsCProver
	// AsGetafix runs init, and then main and each thread procedure once.
	AsGetafix
)

// Options has what the user may say about a file that its text does not. The zero value says nothing.
type Options struct {
	Reading Reading
	// AllInMain starts every thread in main.
	AllInMain bool
}
