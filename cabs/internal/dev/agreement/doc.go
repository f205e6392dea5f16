// Package agreement has only tests. They check that the whole verifier, with a
// bboom built for them, never contradicts exhaustive execution of generated programs.
package agreement
