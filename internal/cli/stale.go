//go:build !js

package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"

	"bboom/internal/base/text"
)

// outputs has the flags that name an output file, each with the way that the files we write for it start.
var outputs = []struct{ flag, start string }{
	{"certificate", `; bboom certificate, format \d`},
	{"html", `<!DOCTYPE html>\s(.*\n){4}<meta http-equiv="Content-Security-Policy" content="default-src 'none'; .*\n<title>.*: (safe|unsafe|unknown)</title>`},
	{"output", `(/\*|--|//) .*, translated by bboom\.|// The predicate abstraction of |digraph \{\s+graph \[fontname=Helvetica, fontsize=11, labelloc=t, labeljust=l, `},
}

// setAsideOutputs renames the output files of earlier runs, so that none passes for this run's however that ends.
// Afterwards, tell names those that were not written anew.
func setAsideOutputs(line commandLine) (tell func(w io.Writer), err error) {
	var moved []string
	for _, output := range outputs {
		path := line.value(output.flag)
		if path == "" || path == "-" && output.flag == "output" || line.isSet("help") || !startsWith(path, output.start) || line.reads(path) {
			continue
		}
		target := followLinks(path)
		if fault := setAside(target); fault != nil {
			err = errors.Join(err, fmt.Errorf("cannot write %s, which is from an earlier run: %w", path, withoutPath(fault)))
		}
		moved = append(moved, target)
	}
	return func(w io.Writer) {
		for _, target := range moved {
			if older, ok := staleFiles.LoadAndDelete(target); ok {
				Note(w, fmt.Sprintf("%s was not written; the file from an earlier run is now %s", target, older))
			}
		}
	}, err
}

func startsWith(path, pattern string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	start, _ := io.ReadAll(io.LimitReader(file, 16<<10)) // what cannot be read does not match
	return regexp.MustCompile(`\A(` + pattern + `)`).MatchString(text.Decode(start))
}

// reads reports whether an output file may be an input too: it is an argument, a second word names it, or it is a standard stream.
func (l commandLine) reads(path string) bool {
	info, err := os.Stat(path)
	if err != nil {
		return false
	}
	isOther := func(word string) bool { return RefuseOverwrite(word, path) == nil }
	isStream := func(stream *os.File) bool {
		other, err := stream.Stat()
		return err == nil && os.SameFile(info, other)
	}
	return len(slices.DeleteFunc(slices.Clone(l.words), isOther)) > 1 || len(slices.DeleteFunc(slices.Clone(l.flags.Args()), isOther)) > 0 ||
		slices.ContainsFunc([]*os.File{os.Stdin, os.Stdout, os.Stderr}, isStream)
}

func setAside(path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	if err := checkWritable(path, info); err != nil {
		return err
	}
	older := path + ".stale"
	for number := 2; exists(older); number++ {
		older = fmt.Sprintf("%s.stale%d", path, number)
	}
	if err := os.Rename(path, older); err != nil {
		return err
	}
	staleFiles.Store(path, older)
	return nil
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
