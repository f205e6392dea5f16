// Package lang reads Boolean broadcast programs, in either of the two dialects of grammar.md.
package lang

import (
	"errors"
	"fmt"

	"bboom/internal/base/text"
	"bboom/internal/core/template"
	"bboom/lang/internal/lower"
	"bboom/lang/internal/syntax"
)

// Program is a checked program, ready for the engines. It is immutable.
type Program = template.Program

// Error is a fault at a place in a file. Its fields are File, Line, Column, Message and Source.
type Error = text.Error

// ParseFile reads and parses a file, or standard input if path is "-".
func ParseFile(path string) (*Program, error) { return Constants(nil).ParseFile(path) }

// Parse parses and checks a program. The name appears in messages.
// An error wraps one *Error for each fault, and has an Unwrap method that lists them.
func Parse(name string, data []byte) (*Program, error) { return Constants(nil).Parse(name, data) }

// Constants has values that replace those of a program's const declarations, as -D does.
// A name that the program does not declare so is an error.
type Constants map[string]int64

// ParseFile is like the function ParseFile, with the constants replaced.
func (c Constants) ParseFile(path string) (*Program, error) {
	data, err := text.ReadFile(path, text.MaxProgramSize)
	if err != nil {
		return nil, err
	}
	return c.Parse(text.DisplayName(path), data)
}

// Parse is like the function Parse, with the constants replaced.
func (c Constants) Parse(name string, data []byte) (*Program, error) {
	source, file, err := parseSyntax(name, data)
	if err != nil {
		return nil, err
	}
	lowered, warnings, faults := lower.File(file, c)
	if len(faults) > 0 {
		return nil, faults.In(name, source)
	}
	lowered.File, lowered.Source = name, source
	for _, w := range warnings {
		lowered.Warnings = append(lowered.Warnings, fmt.Sprintf("%s:%d:%d: %s", name, w.Line, w.Column, w.Message))
	}
	return template.Wrap(lowered), nil
}

func parseSyntax(name string, data []byte) (source string, file *syntax.File, err error) {
	if len(data) > text.MaxProgramSize {
		return "", nil, text.ErrorList{text.TooLarge(name, text.MaxProgramSize)}
	}
	source = text.Decode(data)
	file, err = syntax.Parse(source, syntax.Options{})
	if fault, ok := errors.AsType[*text.Error](err); ok {
		err = text.ErrorList{fault}.In(name, source)
	}
	return source, file, err
}
