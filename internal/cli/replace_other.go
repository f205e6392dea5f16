//go:build !linux && !darwin

package cli

import (
	"io/fs"

	"github.com/google/renameio/v2/maybe"
)

// replace only creates files here, because it could not give a new one the owner and the links of an old one.
func replace(path string, data []byte, old fs.FileInfo) error {
	if old != nil {
		return errIrreplaceable
	}
	return maybe.WriteFile(path, data, 0o666)
}
