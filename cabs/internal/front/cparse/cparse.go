// Package cparse preprocesses, parses and type-checks a C file with
// modernc.org/cc, using embedded headers so that no C compiler is needed.
package cparse

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"bboom/cabs/internal/program/ir"
	"bboom/internal/base/text"
)

// Limits that keep a hostile or generated file from exhausting time or memory.
const (
	MaxFileSize  = 8 << 20
	maxExpansion = 20_000_000 // tokens that macro expansion may go through
	maxIncludes  = 2000       // #include lines obeyed; a header may include itself
	maxNesting   = 256        // brackets; the parser recurses on them
	maxPhrase    = 50_000     // bytes of operators and operands with no , or ; between
)

// Config is what a compiler's command line would say.
type Config struct {
	Defines     []string // NAME or NAME=VALUE
	IncludeDirs []string
	ILP32       bool
}

// Unit is a checked translation unit.
type Unit struct {
	*cc.AST
	Path string

	files  *files
	atomic map[*cc.Declarator]bool
}

// Appendix is C text that is read after the file, with errors reported under its name.
type Appendix struct{ Name, Text string }

// Parse reads the bytes of a C file. Any error is a *text.Error.
func Parse(path string, source []byte, config Config, appendices ...Appendix) (unit *Unit, err error) {
	if len(source) > MaxFileSize {
		return nil, text.TooLarge(path, MaxFileSize)
	}
	u := &Unit{Path: path, files: newFiles()}
	defer func() {
		if fault := recover(); fault != nil {
			unit, err = nil, u.recovered(fault)
		}
	}()
	cfg, err := u.configure(config)
	if err != nil {
		return nil, err
	}
	sources, err := u.sources(source, config, appendices)
	if err != nil {
		return nil, err
	}
	if err := u.screen(cfg, sources); err != nil {
		return nil, err
	}
	u.files.included = 0
	u.AST, err = cc.Translate(cfg, sources)
	if err != nil {
		return nil, u.explain(err)
	}
	u.findAtomics()
	return u, nil
}

// screen finds the faults that would overflow the stack, from which Go cannot recover.
func (u *Unit) screen(cfg *cc.Config, sources []cc.Source) error {
	var expanded bytes.Buffer
	if err := cc.Preprocess(cfg, sources, &expanded); err != nil {
		return u.explain(err)
	}
	if at, message := tooComplex(expanded.String()); at >= 0 {
		return u.complexityError(message)
	}
	u.files.included = 0
	syntax, err := cc.Parse(cfg, sources)
	if err != nil {
		return u.explain(err)
	}
	if d := incompleteMember(syntax.TranslationUnit); d != nil {
		return u.ErrorAt(u.Place(d), "the member "+d.Name()+" has an incomplete type; should it be a pointer?")
	}
	return nil
}

func (u *Unit) configure(config Config) (*cc.Config, error) {
	arch := "amd64"
	if config.ILP32 {
		arch = "386"
	}
	abi, err := cc.NewABI("linux", arch)
	if err != nil {
		return nil, fmt.Errorf("choosing the data model: %w", err)
	}
	system := slices.Concat(config.IncludeDirs, []string{builtinDir})
	return &cc.Config{
		ABI: abi, ABILayout: true, UnsignedEnums: true, IgnoreNegativeShiftAmounts: true,
		FS: u.files, FSOnly: true, ExpansionLimit: maxExpansion,
		// cc joins even an absolute name to a folder, hence the root. "" is the including file's folder.
		IncludePaths: slices.Concat([]string{""}, system, []string{"/"}), SysIncludePaths: system,
	}, nil
}

func (u *Unit) sources(source []byte, config Config, appendices []Appendix) ([]cc.Source, error) {
	long := "#define __SIZEOF_LONG__ 8\n"
	if config.ILP32 {
		long = "#define __SIZEOF_LONG__ 4\n"
	}
	sources := []cc.Source{{Name: "<predefined>", Value: long}, {Name: builtinDir + "/prelude.h"}}
	for _, d := range config.Defines {
		name, value, found := strings.Cut(d, "=")
		if !found {
			value = "1"
		}
		if !macroName.MatchString(name) || strings.ContainsAny(value, "\r\n") {
			return nil, &text.Error{File: "-D", Message: fmt.Sprintf("%q is not NAME or NAME=VALUE", d)}
		}
		sources = append(sources, cc.Source{Name: "-D" + d, Value: fmt.Sprintf("#undef %s\n#define %[1]s %s\n", name, value)})
	}
	code := u.files.add(u.Path, source)
	sources = append(sources, cc.Source{Name: "<labels>", Value: distinctLabels(code)},
		cc.Source{Name: u.Path, Value: counted(code)})
	for _, a := range appendices {
		sources = append(sources, cc.Source{Name: a.Name, Value: a.Text + "\n"})
	}
	return sources, nil
}

// Place returns where a node starts.
func (u *Unit) Place(n cc.Node) ir.Place {
	at := n.Position()
	line := u.files.line(at.Filename, at.Line)
	return ir.Place{File: at.Filename, Line: at.Line, Col: column(line, at.Column), Text: strings.TrimSpace(line)}
}

// ErrorAt returns an error at a place.
func (u *Unit) ErrorAt(p ir.Place, message string) *text.Error {
	return &text.Error{File: p.File, Pos: text.Pos{Line: p.Line, Column: p.Col},
		Message: message, Source: u.files.line(p.File, p.Line)}
}
