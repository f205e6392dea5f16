package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/google/renameio/v2/maybe"
)

// WriteFile replaces a file in one step, so that a failure leaves the old contents.
// It follows symbolic links and keeps permissions. Devices and pipes are written directly.
func WriteFile(path string, data []byte) error {
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	write := maybe.WriteFile
	if info, err := os.Stat(target); err == nil && !info.Mode().IsRegular() {
		write = os.WriteFile
	}
	err := write(target, data, 0o666)
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause // the wrapper names the temporary file
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

// RefuseOverwrite returns an error if an output path names the input file.
func RefuseOverwrite(input, output string) error {
	in, inErr := os.Stat(input)
	out, outErr := os.Stat(output)
	if inErr == nil && outErr == nil && os.SameFile(in, out) {
		return fmt.Errorf("%s is the input file; name another file for the output", output)
	}
	return nil
}
