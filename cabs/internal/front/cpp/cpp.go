// Package cpp is the preprocessor of gnu17, as gcc has it for x86 Linux.
//
// A directive or pragma that it does not know is an error, and so is a question that only the user's system could
// answer, since taking the wrong branch of an #if would have sapa prove another program.
//
// Tokens are produced on demand. An error is a panic, which [Catch] turns back into a value.
package cpp

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"bboom/internal/base/text"
)

// Limits that keep a hostile or generated file from exhausting time or memory.
const (
	MaxFileSize  = 8 << 20
	maxExpansion = 20_000_000 // tokens that macros may produce or pass on
	maxIncludes  = 2000       // #include lines obeyed; a header may include itself
	// MaxNesting bounds brackets, and macros within the arguments of macros. Reading recurses on both.
	MaxNesting = 256
)

// Config is what a compiler's command line would say.
type Config struct {
	Defines     []string // NAME or NAME=VALUE
	IncludeDirs []string
	ILP32       bool
	// Has answers __has_attribute and __has_builtin as gcc would, if it knows how that is.
	Has func(operator, name string) (has, known bool)
}

// Preprocessor reads one translation unit.
type Preprocessor struct {
	Config
	main *File
	// sources has the files being read, the innermost last, and contexts the macros being read.
	sources  []*source
	contexts []context

	macros map[string]*macro
	pushed map[string][]*macro // by #pragma push_macro
	once   map[string]bool     // by identity, the files with #pragma once
	packs  []packing
	pack   uint8

	counter, included, expanded, nesting int
	inCondition                          bool
}

// New starts on the bytes of a file.
func New(path string, data []byte, config Config) *Preprocessor {
	if len(data) > MaxFileSize {
		Raise(text.TooLarge(path, MaxFileSize))
	}
	p := &Preprocessor{Config: config, macros: map[string]*macro{}, pushed: map[string][]*macro{}, once: map[string]bool{}}
	p.defineDynamic()
	p.main = newFile(path, data)
	p.push(p.main, notInPath)
	for i := len(config.Defines) - 1; i >= 0; i-- {
		p.push(commandLine(config.Defines[i]), notInPath)
	}
	long := 8
	if config.ILP32 {
		long = 4
	}
	p.push(builtIn("predefined.h"), notInPath)
	p.push(newFile("<predefined>", fmt.Appendf(nil, "#define __SIZEOF_LONG__ %d", long)), notInPath)
	return p
}

func commandLine(define string) *File {
	name, value, found := strings.Cut(define, "=")
	if !found {
		value = "1"
	}
	if bare, _, _ := strings.Cut(name, "("); bare == "" || isDigit(bare[0]) || nameLength(bare) != len(bare) || strings.ContainsAny(define, "\r\n") {
		Raise(&text.Error{File: "-D", Message: fmt.Sprintf("%q is not NAME or NAME=VALUE", define)})
	}
	return newFile("-D"+define, []byte("#define "+name+" "+value))
}

// Start returns the first place of the file.
func (p *Preprocessor) Start() Pos { return Pos{File: p.main} }

// Resume goes on with more text, under the macros that are defined by now.
func (p *Preprocessor) Resume(name, source string) {
	p.sources, p.contexts = nil, nil
	p.push(newFile(name, []byte(source)), notInPath)
}

// Next returns the next token for the parser.
func (p *Preprocessor) Next() Token {
	t := p.expandedToken()
	for t.Is("_Pragma") {
		p.pragmaOperator(t)
		t = p.expandedToken()
	}
	switch {
	case t.Kind == Stray && strings.ContainsAny(t.Text, `"'`):
		t.Pos.Fail("this quotation is not closed")
	case t.Is(`\`):
		t.Pos.Fail(`a stray '\'; a universal character name outside quotes is not supported`)
	case t.Kind == Stray:
		t.Pos.Fail("a stray %+q", t.Text) // escaped, since it may be invisible
	}
	t.Pack = p.pack
	return t
}

// Macros lists the names that are defined by now.
func (p *Preprocessor) Macros() []string { return slices.Collect(maps.Keys(p.macros)) }
