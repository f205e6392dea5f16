package cpp

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"bboom/internal/base/text"
)

// File is a decoded source file.
type File struct {
	Name string
	// BuiltIn is whether it is one of our own headers.
	BuiltIn bool

	text       string
	lineStarts []int
	// rawLines has the bytes on disk, if decoding may have changed a literal.
	rawLines [][]byte
}

func newFile(name string, data []byte) *File {
	f := &File{Name: name, text: text.Decode(data), lineStarts: []int{0}}
	for i := range len(f.text) {
		if f.text[i] == '\n' {
			f.lineStarts = append(f.lineStarts, i+1)
		}
	}
	if wide := bytes.IndexByte(data, 0) >= 0; !wide && f.text != string(data) {
		f.rawLines = bytes.Split(data, []byte("\n"))
	}
	return f
}

// Pos is a place in a file. It takes no notice of #line.
type Pos struct {
	File   *File
	offset int
}

// Line counts from 1.
func (p Pos) Line() int {
	line, _ := slices.BinarySearch(p.File.lineStarts, p.offset+1)
	return line
}

// Column counts characters from 1.
func (p Pos) Column() int {
	return utf8.RuneCountInString(p.File.text[p.File.lineStarts[p.Line()-1]:p.offset]) + 1
}

// Source returns the line on which the place lies.
func (p Pos) Source() string {
	line := p.Line()
	if line == len(p.File.lineStarts) {
		return p.File.text[p.File.lineStarts[line-1]:]
	}
	return p.File.text[p.File.lineStarts[line-1] : p.File.lineStarts[line]-1]
}

// recodes reports whether a literal that starts here is spelled otherwise on disk.
func (p Pos) recodes(literal string) bool {
	if p.File.rawLines == nil {
		return false
	}
	raw := p.File.rawLines[min(p.Line(), len(p.File.rawLines))-1]
	return slices.ContainsFunc(raw, func(b byte) bool { return b >= utf8.RuneSelf }) && !strings.Contains(string(raw), literal)
}

// Errorf returns an error at the place.
func (p Pos) Errorf(format string, args ...any) *text.Error {
	return &text.Error{
		File: p.File.Name, Pos: text.Pos{Line: p.Line(), Column: p.Column()},
		Message: fmt.Sprintf(format, args...), Source: p.Source(),
	}
}

// fault is the panic by which reading ends at its first error.
type fault struct{ error }

// Raise ends reading with an error. Some caller must have deferred Catch.
func Raise(err *text.Error) { panic(fault{err}) }

// Fail raises an error at the place.
func (p Pos) Fail(format string, args ...any) { Raise(p.Errorf(format, args...)) }

// Catch stores the error of Raise. It must be deferred directly.
func Catch(err *error) {
	switch cause := recover().(type) {
	case nil:
	case fault:
		*err = cause.error
	default:
		panic(cause)
	}
}
