package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

var errReadOnly = errors.New("the file is read-only")

// WriteFile gives a file new contents so that a failure leaves the old ones. It follows symbolic links,
// keeps the permissions, the owner and the hard links, and refuses a read-only file. Devices and pipes are written directly.
func WriteFile(path string, data []byte) error {
	if err := write(path, data); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, withoutPath(err))
	}
	return nil
}

func write(path string, data []byte) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return os.WriteFile(path, data, 0o666)
	}
	target := followLinks(path)
	if older, ok := staleFiles.Load(target); ok {
		return renew(older.(string), target, data)
	}
	return rewrite(target, data)
}

func rewrite(path string, data []byte) error {
	old, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return replace(path, data, nil)
	}
	if err != nil {
		return err
	}
	if err := checkWritable(path, old); err != nil {
		return err
	}
	err = replace(path, data, old)
	if errors.Is(err, errIrreplaceable) || errors.Is(err, fs.ErrPermission) {
		return overwrite(path, data)
	}
	return err
}

// checkWritable is needed because renaming asks only the folder. It looks at the mode too, since root may open anything.
func checkWritable(path string, info fs.FileInfo) error {
	if info.Mode().Perm()&0o222 == 0 {
		return errReadOnly
	}
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return file.Close()
}

// errIrreplaceable says that a new file would lack something that the old one has.
var errIrreplaceable = errors.New("the file cannot be replaced")

// overwrite writes into the file itself, with a copy of the old contents at hand until that has succeeded.
func overwrite(path string, data []byte) error {
	old, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	backup, err := os.CreateTemp(filepath.Dir(path), "old-contents-")
	if err != nil {
		backup, err = os.CreateTemp("", "old-contents-")
	}
	if err != nil {
		return err
	}
	err = fill(backup, old)
	if err == nil {
		err = fillPath(path, data)
		if err != nil && fillPath(path, old) != nil {
			return fmt.Errorf("%s; the old contents are in %s", withoutPath(err).Error(), backup.Name())
		}
	}
	_ = os.Remove(backup.Name()) // a spare copy does no harm
	return err
}

func fillPath(path string, data []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return fill(file, data)
}

// fill truncates last, so that on a full disk the old contents still have their room.
func fill(file *os.File, data []byte) error {
	_, err := file.Write(data)
	if err == nil {
		err = file.Truncate(int64(len(data)))
	}
	return errors.Join(err, file.Sync(), file.Close())
}

// followLinks returns the file that a path leads to, whether or not it exists.
func followLinks(path string) string {
	const mostLinks = 40
	for range mostLinks {
		dir, name := filepath.Split(path)
		if resolved, err := filepath.EvalSymlinks(dir + "."); err == nil {
			dir, path = resolved+string(filepath.Separator), filepath.Join(resolved, name)
		}
		link, err := os.Readlink(path)
		if err != nil {
			break
		}
		path = link
		if !filepath.IsAbs(link) {
			path = dir + link
		}
	}
	return path
}

// withoutPath drops the name from an error of the system, because it may be that of a temporary file.
func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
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

// staleFiles maps the path of an output to where its older file waits, until WriteFile renews it.
var staleFiles sync.Map

// renew writes to the older file and gives it its name back, so that it keeps its owner, mode and links.
func renew(older, path string, data []byte) error {
	if err := rewrite(older, data); err != nil {
		return err
	}
	if err := os.Rename(older, path); err != nil {
		return err
	}
	staleFiles.Delete(path)
	return nil
}
