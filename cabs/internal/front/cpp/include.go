package cpp

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"bboom/cabs/internal/front/headers"
	"bboom/internal/base/text"
)

// source is a file that is being read.
type source struct {
	*lexer
	// foundIn is where the file was found, which #include_next goes on from.
	foundIn    searchIndex
	conditions []condition
	// What #line has made of __FILE__ and __LINE__.
	presumedName string
	lineShift    int
}

// searchIndex indexes Config.IncludeDirs, and after those come our own headers.
type searchIndex int

const notInPath searchIndex = -1

const builtInPrefix = "<sapa>/"

func (p *Preprocessor) push(f *File, foundIn searchIndex) {
	p.sources = append(p.sources, &source{lexer: newLexer(f), foundIn: foundIn, presumedName: f.Name})
}

func (p *Preprocessor) source() *source { return p.sources[len(p.sources)-1] }

// builtIn returns nil if there is no such header.
func builtIn(name string) *File {
	data, err := fs.ReadFile(headers.FS, name)
	if err != nil {
		return nil
	}
	f := newFile(builtInPrefix+name, data)
	f.BuiltIn = true
	return f
}

// header is the operand of #include.
type header struct {
	name   string
	quoted bool
}

func (h header) String() string {
	if h.quoted {
		return `"` + h.name + `"`
	}
	return "<" + h.name + ">"
}

func (p *Preprocessor) headerIn(at Pos, tokens []Token) header {
	if len(tokens) > 0 && tokens[0].Kind == Name {
		tokens = p.expandAll(at, tokens)
	}
	switch spelled := spell(tokens, false); {
	case len(tokens) > 0 && tokens[0].Kind == String:
		return header{strings.Trim(tokens[0].Text, `"`), true}
	case strings.HasPrefix(spelled, "<") && strings.Contains(spelled, ">"):
		return header{spelled[1:strings.Index(spelled, ">")], false}
	}
	at.Fail(`a header must be named as "file" or <file>`)
	return header{}
}

// find returns the path of a header, with builtInPrefix for one of ours, or "".
func (p *Preprocessor) find(h header, next bool) (path string, foundIn searchIndex) {
	exists := func(path string) bool {
		info, err := os.Stat(path)
		return err == nil && info.Mode().IsRegular()
	}
	current := p.source()
	beside := filepath.Join(filepath.Dir(current.file.Name), h.name)
	switch {
	case filepath.IsAbs(h.name) && exists(h.name):
		return h.name, notInPath
	case h.quoted && !next && !current.file.BuiltIn && exists(beside):
		return beside, notInPath
	}
	first := searchIndex(0)
	if next {
		first = current.foundIn + 1
	}
	ours := searchIndex(len(p.IncludeDirs))
	// Our headers must get each other, whatever the user's folders hold.
	for i := first; i < ours && !current.file.BuiltIn; i++ {
		if path := filepath.Join(p.IncludeDirs[i], h.name); exists(path) {
			return path, i
		}
	}
	if info, err := fs.Stat(headers.FS, h.name); err == nil && !info.IsDir() {
		return builtInPrefix + h.name, ours
	}
	return "", notInPath
}

func (p *Preprocessor) include(directive Token, operands []Token) {
	h := p.headerIn(directive.Pos, operands)
	at := operands[0].Pos
	path, foundIn := p.find(h, directive.Is("include_next"))
	if path == "" {
		at.Fail("the header %v is not built in, beside the file, or in a folder given with -I", h)
	}
	if p.once[identity(path)] {
		return
	}
	p.included++
	if p.included > maxIncludes {
		at.Fail("more than %d #include lines; does a header include itself?", maxIncludes)
	}
	if strings.HasPrefix(path, builtInPrefix) {
		p.push(builtIn(h.name), foundIn)
		return
	}
	if path == "-" {
		path = "./-" // not standard input
	}
	data, err := text.ReadFile(path, MaxFileSize)
	if err != nil {
		at.Fail("%v", err)
	}
	p.push(newFile(path, data), foundIn)
}

// identity is the same for all the paths of one file.
func identity(path string) string {
	if strings.HasPrefix(path, builtInPrefix) {
		return path
	}
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}
