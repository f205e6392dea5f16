// Package doctest has only a test, which runs the console blocks of the README and docs/ and compares their output.
// After an intended change of output, "go test ./internal/dev/doctest -update" rewrites the blocks.
package doctest
