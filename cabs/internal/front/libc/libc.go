// Package libc has models of the C library that are written in C, and reads the formats of printf and scanf.
//
// A model is inlined like a function of the program, so each check sees its accesses. What C cannot say, it asks of
// the front end through the functions that src/intrinsics.h declares. Models follow glibc in the "C" locale.
package libc

import (
	"embed"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"bboom/cabs/internal/front/cparse"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/internal/base/text"
)

//go:embed src
var sources embed.FS

// part is some files that are read as one, and only when a program needs one of their names.
type part struct {
	files  string
	macros func() *regexp.Regexp // matches the names that macros put together, or is nil
}

const preamble = "intrinsics.h characters.h "

var parts = []part{
	{"ctype.c", text.Pattern(`^is[a-z]{5,7}$`)}, {"tables.c", nil},
	{"numbers.c scanning.c", nil}, {"streams.c", nil}, {"time.c", nil}, {"process.c", nil}, {"system.c", nil},
	{"narrow.h strings.c bytes.c", text.Pattern(`^str[a-z_]+$`)}, {"wide.c strings.c", text.Pattern(`^wcs[a-z]+$`)},
}

func textOf(files string) (all []byte) {
	for name := range strings.FieldsSeq(files) {
		one, _ := sources.ReadFile("src/" + name) // they are embedded
		all = append(all, one...)
	}
	return all
}

// mayDefine goes by the lines that are not indented.
func (p part) mayDefine(name string) bool {
	isSeparator := func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	for line := range strings.Lines(string(textOf(p.files))) {
		head, _, _ := strings.Cut(line, "{")
		if unicode.IsLetter(rune(line[0])) && strings.Contains(head, name) && slices.Contains(strings.FieldsFunc(head, isSeparator), name) {
			return true
		}
	}
	return p.macros != nil && p.macros().MatchString(name)
}

// Library is the models that one program has needed so far.
type Library struct {
	model       *ctype.Model
	units       map[string]*cparse.Unit // by the files of a part
	definitions map[string]*ctree.Symbol
	owned       map[*ctree.Symbol]bool
	varying     map[*ctree.Symbol]bool
}

// New returns one that has read nothing yet.
func New(model *ctype.Model) *Library {
	return &Library{
		model: model, units: map[string]*cparse.Unit{}, definitions: map[string]*ctree.Symbol{},
		owned: map[*ctree.Symbol]bool{}, varying: map[*ctree.Symbol]bool{},
	}
}

func (l *Library) read(p part) *cparse.Unit {
	if l.units[p.files] == nil {
		unit, err := cparse.Parse("<library>", textOf(preamble+p.files), cparse.Config{Model: l.model})
		if err != nil {
			panic(fmt.Sprintf("libc: %s: %v", p.files, err))
		}
		for _, f := range unit.Functions {
			l.adopt(f)
		}
		l.units[p.files] = unit
	}
	return l.units[p.files]
}

// adopt notes which variables a function changes, and gives them names that no trace shows.
func (l *Library) adopt(f *ctree.Symbol) {
	l.owned[f] = true
	variables := slices.Clone(f.Params)
	f.Body.Walk(func(e *ctree.Expr) {
		switch {
		case e.Kind == ctree.Variable && !e.Symbol.Linked:
			variables = append(variables, e.Symbol)
		case e.Kind == ctree.Assign, e.Kind == ctree.Update, e.Kind == ctree.Address:
			l.varying[e.Args[0].Symbol] = true
		}
	})
	for _, v := range variables {
		v.Name = "$" + strings.TrimPrefix(v.Name, "$")
	}
}

// Definition returns the function or the variable of a name, or nil if there is no model of it.
func (l *Library) Definition(name string) *ctree.Symbol {
	if s, known := l.definitions[name]; known {
		return s
	}
	l.definitions[name] = nil
	for _, p := range parts {
		if !p.mayDefine(name) {
			continue
		}
		if s := l.read(p).Exported(name); s != nil {
			l.definitions[name] = s
			break
		}
	}
	return l.definitions[name]
}

// Owns reports whether a function is one of the library's.
func (l *Library) Owns(function *ctree.Symbol) bool { return l.owned[function] }

// Keeps reports whether a parameter of a model holds its argument throughout.
func (l *Library) Keeps(parameter *ctree.Symbol) bool { return !l.varying[parameter] }
