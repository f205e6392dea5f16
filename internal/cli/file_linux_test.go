package cli

import (
	"errors"
	"os"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func oldFile(t *testing.T, mode os.FileMode) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	if err := errors.Join(os.WriteFile(path, []byte("the old text"), 0o600), os.Chmod(path, mode)); err != nil {
		t.Fatal(err)
	}
	return path
}

func expectFile(t *testing.T, path, want string, neighbours int) {
	t.Helper()
	data, err := os.ReadFile(path)
	if entries, _ := os.ReadDir(filepath.Dir(path)); err != nil || string(data) != want || len(entries) != 1+neighbours {
		t.Errorf("got %q (%v) among %v, want %q", data, err, entries, want)
	}
}

func TestWriteFileRefusesAReadOnlyFile(t *testing.T) {
	path := oldFile(t, 0o444)
	if err := WriteFile(path, []byte("new")); err == nil || !strings.Contains(err.Error(), "read-only") {
		t.Errorf("got %v", err)
	}
	expectFile(t, path, "the old text", 0)
}

func TestWriteFileKeepsOwnerGroupAndMode(t *testing.T) {
	path := oldFile(t, 0o666)
	if err := os.Chown(path, 1234, 5678); err != nil {
		t.Skip("only root can give a file away")
	}
	var stat syscall.Stat_t
	if err := errors.Join(WriteFile(path, []byte("new")), syscall.Stat(path, &stat)); err != nil || stat.Uid != 1234 || stat.Gid != 5678 || stat.Mode&0o777 != 0o666 {
		t.Errorf("got %d:%d, mode %o, %v", stat.Uid, stat.Gid, stat.Mode, err)
	}
	expectFile(t, path, "new", 0)
}

func TestWriteFileKeepsAttributes(t *testing.T) {
	path := oldFile(t, 0o644)
	if err := syscall.Setxattr(path, "user.tag", []byte("x"), 0); err != nil {
		t.Skip(err)
	}
	err := WriteFile(path, []byte("new"))
	if size, lost := syscall.Getxattr(path, "user.tag", nil); err != nil || size != 1 {
		t.Error(err, lost)
	}
}

func TestWriteFileKeepsHardLinks(t *testing.T) {
	path := oldFile(t, 0o644)
	if err := errors.Join(os.Link(path, path+"2"), WriteFile(path, []byte("new"))); err != nil {
		t.Fatal(err)
	}
	expectFile(t, path+"2", "new", 1)
}

func TestWriteFileFollowsALinkToNothing(t *testing.T) {
	link := filepath.Join(t.TempDir(), "link")
	if err := errors.Join(os.Symlink("file", link), WriteFile(link, []byte("new"))); err != nil {
		t.Fatal(err)
	}
	expectFile(t, filepath.Join(filepath.Dir(link), "file"), "new", 1)
}

func TestAFailedWriteLosesNothing(t *testing.T) {
	path := oldFile(t, 0o644)
	var usual syscall.Rlimit
	signal.Ignore(syscall.SIGXFSZ)
	defer signal.Reset(syscall.SIGXFSZ)
	const most = 1 << 20 // above what the test's own log needs
	if err := errors.Join(syscall.Getrlimit(syscall.RLIMIT_FSIZE, &usual), syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: most, Max: usual.Max})); err != nil {
		t.Fatal(err)
	}
	defer func() { _ = syscall.Setrlimit(syscall.RLIMIT_FSIZE, &usual) }()
	for _, write := range []func(string, []byte) error{WriteFile, overwrite} {
		if write(path, make([]byte, 2*most)) == nil {
			t.Error("the write succeeded")
		}
		expectFile(t, path, "the old text", 0)
	}
}
