//go:build linux || darwin

package cli

import (
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/google/renameio/v2"
	"golang.org/x/sys/unix"
)

// replace puts a new file at a path in one step. It is like the old one, if there is one, in all but its contents.
func replace(path string, data []byte, old fs.FileInfo) error {
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = 0o600 // until it has the old one's owner
	}
	file, err := renameio.NewPendingFile(path, renameio.WithTempDir(filepath.Dir(path)), renameio.WithPermissions(mode))
	if errors.Is(err, syscall.ENAMETOOLONG) && old != nil { // the temporary name is longer
		return errIrreplaceable
	}
	if err != nil {
		return err
	}
	defer func() { _ = file.Cleanup() }()
	if _, err := file.Write(data); err != nil {
		return err
	}
	if old != nil {
		stat := old.Sys().(*syscall.Stat_t)
		if stat.Nlink > 1 || hasAttributes(path) || hasAttributes(file.Name()) ||
			file.Chown(int(stat.Uid), int(stat.Gid)) != nil || file.Chmod(old.Mode()) != nil {
			return errIrreplaceable
		}
	}
	err = file.CloseAtomicallyReplace()
	if errors.Is(err, syscall.EBUSY) { // the file is mounted by itself, as into a container
		return errIrreplaceable
	}
	return err
}

// hasAttributes reports whether a file has extended attributes, such as an access list, besides the system's own labels.
func hasAttributes(path string) bool {
	names := make([]byte, 64<<10)
	size, err := unix.Listxattr(path, names)
	return err == nil && slices.ContainsFunc(strings.Split(string(names[:size]), "\x00"), func(name string) bool {
		return name != "" && !strings.HasPrefix(name, "security.")
	})
}
