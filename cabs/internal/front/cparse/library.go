package cparse

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"sync"

	"bboom/cabs/internal/front/cpp"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/front/headers"
	"bboom/internal/base/text"
)

// library is what all the built-in headers declare. Each part is read only when a file first needs it.
type library struct {
	// functions is for calls that a file does not declare.
	functions func() map[string]*ctree.Symbol
	// headers says which to include for a name, a macro, or a tag with its keyword. Only messages need it.
	headers func() map[string]string
}

var libraries = map[*ctype.Model]library{}

func init() {
	for _, model := range []*ctype.Model{ctype.LP64, ctype.ILP32} {
		libraries[model] = library{
			functions: sync.OnceValue(func() map[string]*ctree.Symbol { return readLibrary(model, func(*parser, string) {}).Linked }),
			headers:   sync.OnceValue(func() map[string]string { return indexHeaders(model) }),
		}
	}
}

func (p *parser) library() library { return libraries[p.Model] }

// usualHeaders come first, each after those that it includes, so that a name is put down to the header that is known for it.
var usualHeaders = strings.Fields(`stddef.h stdint.h stdbool.h stdarg.h errno.h assert.h time.h sched.h pthread.h stdatomic.h
	stdio.h stdlib.h string.h unistd.h limits.h semaphore.h threads.h`)

// readLibrary calls after for each header that it has read, and first with "" for what is predefined.
func readLibrary(model *ctype.Model, after func(p *parser, header string)) *Unit {
	p := newParser("<library>", nil, Config{Model: model, Defines: []string{"_GNU_SOURCE"}})
	p.translationUnit()
	after(p, "")
	top, _ := fs.Glob(headers.FS, "*.h") // the patterns are well formed
	system, _ := fs.Glob(headers.FS, "sys/*.h")
	for _, header := range slices.Concat(usualHeaders, top, system) {
		if p.readHeader(header) == nil { // some only say that they are not supported
			after(p, header)
		}
	}
	return p.Unit
}

func indexHeaders(model *ctype.Model) map[string]string {
	index := map[string]string{}
	readLibrary(model, func(p *parser, header string) {
		for _, name := range p.visibleNames() {
			if _, known := index[name]; !known {
				index[name] = header
			}
		}
	})
	return index
}

func (p *parser) readHeader(name string) (err error) {
	defer cpp.Catch(&err)
	p.resume("<library>", "#include <"+name+">")
	p.translationUnit()
	return nil
}

func (p *parser) visibleNames() []string {
	names := p.input.Macros()
	for name := range p.scope.names {
		names = append(names, name)
	}
	for _, t := range p.scope.tags {
		names = append(names, t.String())
	}
	return names
}

// typedByGCC matches the functions that gcc gives their true type even with no declaration.
var typedByGCC = text.Pattern(`^(mem(cpy|move|set|chr)|str(n?len|n?cpy|n?cat|r?chr|str|c?spn|pbrk|n?dup)|l?labs|imaxabs|(m|c|re|aligned_)alloc|alloca)$`)

// implicit declares a function by its first call.
func (p *parser) implicit(name cpp.Token) *ctree.Symbol {
	if known := p.Linked[name.Text]; known != nil && known.Class == ctree.Function {
		return known
	}
	f := &ctree.Symbol{Name: name.Text, Pos: name.Pos, Class: ctree.Function, Linked: true, Type: ctype.Unprototyped(ctype.Int)}
	p.Linked[f.Name], p.undeclaredCalls[f] = f, true
	if result := p.verifierResult(f.Name); result != nil {
		f.Type = ctype.Unprototyped(result)
		return f
	}
	f.Caution = f.Name + " is not declared, so it is taken to return an int"
	known := p.library().functions()[f.Name]
	if known == nil || known.Class != ctree.Function {
		return f
	}
	// The parameters say what the function may write.
	f.Type.Params, f.NoReturn = known.Type.Params, known.NoReturn
	switch result := known.Type.Elem; {
	case result.Kind == ctype.Void || result.Kind == ctype.Integer && result.Width <= ctype.Int.Width:
		f.Caution = ""
	case result.Kind == ctype.Floating || typedByGCC().MatchString(f.Name):
		f.Type.Elem, f.Caution = result, ""
	default:
		f.Caution += fmt.Sprintf(" and not %v, as gcc takes it; add #include <%s>", result, p.library().headers()[f.Name])
	}
	return f
}

// verifierResult returns the type that a verification function has by its name, or nil.
func (p *parser) verifierResult(name string) *ctype.Type {
	suffix, nondet := strings.CutPrefix(name, "__VERIFIER_nondet_")
	if nondet {
		return map[string]*ctype.Type{
			"bool": ctype.Bool, "char": ctype.Char, "uchar": ctype.UChar, "short": ctype.Short, "ushort": ctype.UShort,
			"int": ctype.Int, "uint": ctype.UInt, "unsigned": ctype.UInt, "long": p.Long, "ulong": p.ULong,
			"longlong": p.LongLong, "ulonglong": p.ULongLong, "size_t": p.SizeT, "pointer": p.VoidPointer,
			"float": p.Floats["float"], "double": p.Floats["double"],
		}[suffix]
	}
	if strings.HasPrefix(name, "__VERIFIER_") || strings.HasPrefix(name, "__CPROVER_") ||
		name == "assert" || name == "reach_error" || name == "assume_abort_if_not" {
		return ctype.Int
	}
	return nil
}

// Exported returns what a unit of one file defines under a name for other files to use, or nil.
func (u *Unit) Exported(name string) *ctree.Symbol {
	if s := u.Linked[name]; s != nil && s.Defined && !u.parsers[0].keeps(s) {
		return s
	}
	return nil
}
