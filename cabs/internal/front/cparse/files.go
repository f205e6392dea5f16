package cparse

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"
	"unicode/utf8"

	"bboom/internal/base/text"
)

//go:embed include
var headers embed.FS

const (
	builtinDir = "<sapa>"
	// cc opens a header only once, but probes for a file each time. So each header probes for this one.
	counter = "__sapa_included"
)

var (
	macroName  = regexp.MustCompile(`^[A-Za-z_$][\w$]*(\([\w\s,.]*\))?$`)
	lineMarker = regexp.MustCompile(`(?m)^[ \t]*#[ \t]*(line[ \t]+)?\d+([ \t]+".*"[ \t\d]*)?[ \t]*$`)
	asyncLabel = regexp.MustCompile(`\b(__CPROVER_ASYNC_\w+)\s*:`)
	pragmaOnce = regexp.MustCompile(`(?m)^[ \t]*#[ \t]*pragma[ \t]+once\b`)
)

// files is the file system that the preprocessor sees. It remembers the lines of what it served.
type files struct {
	lines    map[string][]string
	guards   map[string]int // by absolute path
	included int
}

func newFiles() *files { return &files{lines: map[string][]string{}, guards: map[string]int{}} }

// add decodes a file. Line markers are dropped, so that places are those of the text at hand.
func (f *files) add(name string, data []byte) string {
	source := text.Decode(data)
	f.lines[name] = strings.Split(source, "\n")
	return lineMarker.ReplaceAllString(source, "") + "\n\n"
}

func (f *files) line(name string, number int) string {
	if lines := f.lines[name]; number >= 1 && number <= len(lines) {
		return lines[number-1]
	}
	return ""
}

// column turns a count of bytes into one of characters.
func column(line string, bytes int) int {
	if bytes < 1 || bytes > len(line) {
		return max(1, bytes)
	}
	return utf8.RuneCountInString(line[:bytes-1]) + 1
}

// Open serves a header, with the guard that #pragma once asks for, which cc lacks.
func (f *files) Open(name string) (fs.File, error) {
	if name == builtinDir+"/"+counter {
		f.included++
		if f.included > maxIncludes {
			panic(stop{errors.New("too many #include lines; does a header include itself?")})
		}
	}
	data, err := readHeader(name)
	if err != nil {
		return nil, err
	}
	source := counted(f.add(name, data))
	if pragmaOnce.MatchString(source) {
		path, err := filepath.Abs(name)
		if err != nil {
			return nil, err
		}
		if f.guards[path] == 0 {
			f.guards[path] = len(f.guards) + 1
		}
		source = fmt.Sprintf("#ifndef __sapa_once%d\n#define __sapa_once%[1]d\n%s#endif\n", f.guards[path], source)
	}
	return openFile{strings.NewReader(source), name}, nil
}

func counted(source string) string {
	return fmt.Sprintf("#if __has_include(<%s>)\n#endif\n#line 1\n%s", counter, source)
}

func readHeader(name string) ([]byte, error) {
	if header, ok := strings.CutPrefix(name, builtinDir); ok {
		return headers.ReadFile("include" + header)
	}
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() {
		return nil, fs.ErrNotExist
	}
	if name == "-" {
		name = "./-"
	}
	data, err := text.ReadFile(name, MaxFileSize)
	if err != nil {
		// cc would take any error for a missing file, and go on to another of that name.
		panic(stop{err})
	}
	return data, nil
}

// stop carries an error out of cc's callbacks.
type stop struct{ error }

type openFile struct {
	*strings.Reader
	name string
}

func (o openFile) Stat() (fs.FileInfo, error) { return o, nil }
func (o openFile) Close() error               { return nil }
func (o openFile) Name() string               { return o.name }
func (o openFile) Mode() fs.FileMode          { return 0 }
func (o openFile) ModTime() time.Time         { return time.Time{} }
func (o openFile) IsDir() bool                { return false }
func (o openFile) Sys() any                   { return nil }

// distinctLabels returns macros that number the __CPROVER_ASYNC_ labels which a file repeats, as CPROVER allows.
func distinctLabels(source string) string {
	var macros strings.Builder
	count := map[string]int{}
	for _, m := range asyncLabel.FindAllStringSubmatch(source, -1) {
		count[m[1]]++
		if count[m[1]] == 2 {
			fmt.Fprintf(&macros, "#define %s __sapa_numbered(%[1]s_, __COUNTER__)\n", m[1])
		}
	}
	return macros.String() + "\n"
}
