// Package lang reads Boolean broadcast programs, in either of the two dialects of grammar.md,
// and the thread transition systems and counter systems of docs/foreign.md.
package lang

import (
	"errors"
	"fmt"

	"bboom/internal/base/report"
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
func ParseFile(path string) (*Program, error) { return Options{}.ParseFile(path) }

// Parse parses and checks a program. The name appears in messages, and its extension tells the format:
// .bp, .tts or .spec. With any other, the first line does.
// An error wraps one *Error for each fault, and has an Unwrap method that lists them.
func Parse(name string, data []byte) (*Program, error) { return Options{}.Parse(name, data) }

// Constants has values that replace those of a program's const declarations, as -D does.
// A name that the program does not declare so is an error.
type Constants map[string]int64

// ParseFile is like the function ParseFile, with the constants replaced.
func (c Constants) ParseFile(path string) (*Program, error) {
	return Options{Constants: c}.ParseFile(path)
}

// Parse is like the function Parse, with the constants replaced.
func (c Constants) Parse(name string, data []byte) (*Program, error) {
	return Options{Constants: c}.Parse(name, data)
}

// ParseFile is like the function ParseFile, with options.
// A Target with no "|" is the path of a file that holds one. An empty one stands for the .prop file beside a .tts file.
func (o Options) ParseFile(path string) (*Program, error) {
	data, err := text.ReadFile(path, text.MaxProgramSize)
	if err != nil {
		return nil, err
	}
	return o.parse(text.DisplayName(path), data, func() (input, error) { return o.findTarget(path) })
}

// Parse is like the function Parse, with options. It reads no file.
func (o Options) Parse(name string, data []byte) (*Program, error) {
	return o.parse(name, data, func() (input, error) { return o.givenTarget(name) })
}

func (o Options) parse(name string, data []byte, target func() (input, error)) (*Program, error) {
	file, err := decode(name, data)
	if err != nil {
		return nil, err
	}
	kind := file.kind()
	if err := o.suit(name, kind); err != nil {
		return nil, err
	}
	var lowered *template.Template
	switch kind {
	case threadSystem:
		lowered, err = o.lowerThreadSystem(file, target)
	case counterSystem:
		lowered, err = lowerCounterSystem(file)
	default:
		lowered, err = o.lowerProgram(file)
	}
	if err != nil {
		return nil, err
	}
	lowered.File, lowered.Source = name, file.source
	return template.Wrap(lowered), nil
}

func (o Options) lowerProgram(file input) (*template.Template, error) {
	tree, err := file.parseSyntax(syntax.Options{Reading: readings[o.Dialect], AllInMain: o.AllInMain})
	if err != nil {
		return nil, err
	}
	lowered, warnings, faults := lower.File(tree, o.Constants)
	if len(faults) > 0 {
		return nil, faults.In(file.name, file.source)
	}
	lowered.Warnings = append(lowered.Warnings, file.placed(warnings)...)
	lowered.Options = report.Options{Dialect: o.Dialect, AllInMain: o.AllInMain}
	return lowered, nil
}

// input is a decoded text, with what messages call it.
type input struct{ name, source string }

func decode(name string, data []byte) (input, error) {
	if len(data) > text.MaxProgramSize {
		return input{}, text.ErrorList{text.TooLarge(name, text.MaxProgramSize)}
	}
	return input{name, text.Decode(data)}, nil
}

func (i input) parseSyntax(options syntax.Options) (*syntax.File, error) {
	file, err := syntax.Parse(i.source, options)
	if fault, ok := errors.AsType[*text.Error](err); ok {
		err = i.refuse(fault)
	}
	return file, err
}

func (i input) refuse(fault *text.Error) error { return text.ErrorList{fault}.In(i.name, i.source) }

func (i input) placed(warnings []*text.Error) (messages []string) {
	for _, w := range warnings {
		messages = append(messages, fmt.Sprintf("%s:%d:%d: %s", i.name, w.Line, w.Column, w.Message))
	}
	return messages
}
