// Package libc has models of the C library that are written in C, and reads the formats of printf and scanf.
//
// A model is inlined like a function of the program, so each check sees its accesses. What C cannot say, it asks of
// the front end through the functions that src/intrinsics.h declares. Models follow glibc in the "C" locale.
package libc

import (
	"embed"
	"fmt"
	"slices"
	"strings"
	"sync"

	"bboom/cabs/internal/front/cparse"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
)

//go:embed src
var sources embed.FS

// files are read as one, in this order. The one for strings serves narrow and wide ones.
var files = strings.Fields("intrinsics.h ctype.c narrow.h strings.c wide.h strings.c bytes.c numbers.c scanning.c streams.c time.c process.c")

// Library is the models for one data model.
type Library struct {
	symbols map[string]*ctree.Symbol
	owned   map[*ctree.Symbol]bool
	varying map[*ctree.Symbol]bool
}

var libraries = map[*ctype.Model]func() *Library{
	ctype.LP64:  sync.OnceValue(func() *Library { return read(ctype.LP64) }),
	ctype.ILP32: sync.OnceValue(func() *Library { return read(ctype.ILP32) }),
}

// For returns the library, which it reads on the first call.
func For(model *ctype.Model) *Library { return libraries[model]() }

func read(model *ctype.Model) *Library {
	var source []byte
	for _, name := range files {
		text, _ := sources.ReadFile("src/" + name) // they are embedded
		source = append(source, text...)
	}
	unit, err := cparse.Parse("<library>", source, cparse.Config{Model: model})
	if err != nil {
		panic(fmt.Sprintf("libc: %v", err))
	}
	l := &Library{symbols: unit.Linked, owned: map[*ctree.Symbol]bool{}, varying: map[*ctree.Symbol]bool{}}
	for _, f := range unit.Functions {
		l.adopt(f)
	}
	return l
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
	if s := l.symbols[name]; s != nil && s.Defined {
		return s
	}
	return nil
}

// Owns reports whether a function is one of the library's, which may be nil.
func (l *Library) Owns(function *ctree.Symbol) bool { return l != nil && l.owned[function] }

// Keeps reports whether a parameter of a model holds its argument throughout.
func (l *Library) Keeps(parameter *ctree.Symbol) bool { return !l.varying[parameter] }
