package playground

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"sync"

	"bboom/internal/base/text"
	"bboom/internal/cli"
	"bboom/internal/core/names"
)

// file is the one program on disk that the page may open and save. It need not exist yet.
type file struct {
	path   string
	saving sync.Mutex
}

func openFile(path string) (*file, error) {
	if info, err := os.Stat(path); path == "-" || err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("the playground needs a plain file, which %s is not", text.DisplayName(path))
	}
	if names.Lang.IsNet(path, "") {
		return nil, fmt.Errorf("the playground is for Boolean programs; bboom check and bboom sim read %s", path)
	}
	if _, err := os.Stat(filepath.Dir(path)); err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, errors.Unwrap(err))
	}
	f := &file{path: path}
	_, err := f.read()
	return f, err
}

func (f *file) name() string { return filepath.Base(f.path) }

func (f *file) read() ([]byte, error) {
	data, err := text.ReadFile(f.path, text.MaxProgramSize)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if len(data) > maxSource {
		return nil, fmt.Errorf("%s: %w", f.path, errTooLarge)
	}
	return data, err
}

func versionOf(data []byte) string { return fmt.Sprintf(`"%x"`, sha256.Sum256(data)) }

func (f *file) get(w http.ResponseWriter, _ *http.Request) {
	data, err := f.read()
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("ETag", versionOf(data))
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	_, _ = io.WriteString(w, text.Decode(data)) // it fails only if the page has stopped listening
}

// put replaces the version that the page has opened, and no other. It writes UTF-8, with the line ends that the file had.
func (f *file) put(w http.ResponseWriter, r *http.Request) {
	data, ok := readBody(w, r, maxSource)
	if !ok {
		return
	}
	f.saving.Lock()
	defer f.saving.Unlock()
	old, err := f.read()
	if err == nil && r.Header.Get("If-Match") != versionOf(old) {
		http.Error(w, f.name()+" has changed on disk since it was opened here, so it is not saved; download your version, or open the file again", http.StatusPreconditionFailed)
		return
	}
	if bytes.Contains(old, []byte("\r\n")) {
		data = bytes.ReplaceAll(data, []byte("\n"), []byte("\r\n"))
	}
	if err == nil && len(data) > maxSource {
		err = errTooLarge
	}
	if err == nil {
		err = cli.WriteFile(f.path, data)
	}
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("ETag", versionOf(data))
}
