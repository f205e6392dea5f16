package cparse

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"

	"bboom/cabs/internal/front/cpp"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/internal/base/text"
)

// Linking makes one unit of several, so that lowering need not know of files. Of the declarations that share a name
// and are not static, the strongest stands for all: every tree is rewritten to use its symbol, and likewise one
// record for each struct that several files define alike. Statics that share a name get their file's before it.

// strength orders the declarations of one name.
type strength uint8

const (
	declared strength = iota
	inlineOnly
	externInline
	weakly
	tentative // these merge, as with gcc -fcommon
	defined
)

// export is what one file says of a name that all files share.
type export struct {
	*ctree.Symbol
	file *parser
}

func (e export) weak() bool { return slices.Contains(e.file.weak, e.Symbol) }

func (e export) strength() strength {
	switch {
	case !e.Defined:
		return declared
	case e.file.replaceable[e.Symbol]:
		return externInline
	case e.file.inline[e.Symbol]:
		return inlineOnly
	case e.weak():
		return weakly
	case e.Class != ctree.Function && e.Init == nil:
		return tentative
	}
	return defined
}

type linker struct {
	*Unit
	used   map[*ctree.Symbol]bool
	chosen map[*ctree.Symbol]*ctree.Symbol // for those that another stands for
}

func link(files []*parser) *Unit {
	l := linker{
		Unit: &Unit{Model: files[0].Model, Start: files[0].Start, Linked: map[string]*ctree.Symbol{}, parsers: files},
		used: map[*ctree.Symbol]bool{}, chosen: map[*ctree.Symbol]*ctree.Symbol{},
	}
	l.walk(func(e *ctree.Expr) { l.used[e.Symbol] = true })
	exports := map[string][]export{}
	for _, p := range files {
		for _, s := range p.symbols() {
			if !p.keeps(s) {
				exports[s.Target()] = append(exports[s.Target()], export{s, p})
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(exports)) {
		l.resolve(exports[name])
	}
	l.mergeRecords()
	l.walk(func(e *ctree.Expr) { e.Symbol = l.standIn(e.Symbol) })
	l.separateStatics()
	l.listFunctions()
	l.shareNames()
	return l.Unit
}

// symbols returns those of the whole file, in a fixed order.
func (p *parser) symbols() []*ctree.Symbol {
	return slices.SortedFunc(maps.Values(p.Linked), func(a, b *ctree.Symbol) int { return cmp.Compare(a.Name, b.Name) })
}

// keeps reports whether no other file sees a symbol. gcc looks elsewhere for a static function with no body.
func (p *parser) keeps(s *ctree.Symbol) bool { return p.internal[s] && s.Defined }

func (l *linker) standIn(s *ctree.Symbol) *ctree.Symbol { return cmp.Or(l.chosen[s], s) }

// walk visits every expression of every file.
func (l *linker) walk(visit func(*ctree.Expr)) {
	for _, p := range l.parsers {
		for _, s := range p.symbols() {
			s.Init.Walk(visit)
			s.Body.Walk(visit)
		}
		for _, s := range p.declared {
			if !s.Linked && s.Class != ctree.Automatic { // no statement stands for these
				s.Init.Walk(visit)
			}
		}
	}
}

// resolve chooses among the declarations of one name.
func (l *linker) resolve(all []export) {
	// A header's declaration of what a file never uses binds it to nothing.
	idle := func(e export) bool { return !e.Defined && !l.used[e.Symbol] }
	matter := slices.DeleteFunc(slices.Clone(all), idle)
	if len(matter) == 0 {
		matter = all[:1]
	}
	best := slices.MaxFunc(matter, func(a, b export) int { return cmp.Compare(a.strength(), b.strength()) })
	l.Linked[best.Name] = best.Symbol
	refused := slices.IndexFunc(all, func(e export) bool { return e.Refusal != nil && (e.Defined || !e.weak()) })
	for _, e := range matter {
		if refused >= 0 { // such as an alias, which is a definition that we cannot see
			e.Refusal = all[refused].Refusal
		}
		switch {
		case e == best:
		case e.strength() == defined:
			e.Pos.Fail("%s is defined twice; the other is at %s", e.Name, where(best.Pos))
		case e.Class == ctree.Function && best.Class == ctree.Function && (!best.Defined || e.Defined && best.strength() == inlineOnly):
			// The library's functions go by name, and an inline definition serves its own file.
		default:
			l.agree(e, best)
			best.Align, l.chosen[e.Symbol] = max(best.Align, e.Align), best.Symbol
		}
	}
}

// agree fails unless one file uses a name as another declares it. A linker would not notice, but the behaviour is undefined.
func (l *linker) agree(e, best export) {
	switch {
	case e.Class != best.Class:
		e.Pos.Fail("%s is declared as another kind of thing at %s", e.Name, where(best.Pos))
	case e.file.undeclaredCalls[e.Symbol]:
		if !e.file.mayReturn(e.Symbol, best.Type.Elem) {
			e.Pos.Fail("%s is called with no declaration, but it returns %v at %s", e.Name, best.Type.Elem, where(best.Pos))
		}
	case newLikeness(l.Model).types(e.Type, best.Type):
	case e.Type.String() != best.Type.String():
		e.Pos.Fail("%s has the type %v, but %v at %s", e.Name, e.Type, best.Type, where(best.Pos))
	default:
		e.Pos.Fail("%s has another type at %s: %s", e.Name, where(best.Pos), difference(e.Type))
	}
}

// difference says where two types that print alike may differ.
func difference(t *ctype.Type) string {
	switch t.Kind {
	case ctype.Function:
		return "its parameters or its result differ"
	case ctype.Array:
		return "its length or its elements differ"
	case ctype.Pointer:
		return difference(t.Elem)
	case ctype.Struct, ctype.Union:
		return fmt.Sprintf("the files define %v differently", t)
	}
	return "only one is _Atomic"
}

func where(at cpp.Pos) string { return fmt.Sprintf("%s:%d", at.File.Name, at.Line()) }

var notInName = text.Pattern(`^\d|\W`)

// separateStatics calls a static file::name if another file has that name too. A function keeps its name for traces.
func (l *linker) separateStatics() {
	owners, stems := map[string]int{}, map[string]int{}
	for _, p := range l.parsers {
		for _, s := range p.symbols() {
			if s.Defined || l.used[s] {
				owners[s.Name]++
			}
		}
	}
	for _, p := range l.parsers {
		base := filepath.Base(p.Start.File.Name)
		stem := notInName().ReplaceAllString(base[:len(base)-len(filepath.Ext(base))], "_")
		stems[stem]++
		if stems[stem] > 1 {
			stem += "_" + strconv.Itoa(stems[stem])
		}
		for _, s := range p.symbols() {
			switch {
			case !p.keeps(s):
				continue
			case owners[s.Name] == 1:
			case s.Class == ctree.Function:
				s.LinkName = stem + "::" + s.Name
			default:
				s.Name = stem + "::" + s.Name
			}
			if other := l.Linked[s.Name]; other == nil || !other.Defined {
				l.Linked[s.Name] = s
			}
		}
	}
}

// listFunctions leaves out the idle copies of a header's function, which would seem never to be called.
func (l *linker) listFunctions() {
	called := map[string]bool{}
	key := func(f *ctree.Symbol) string { return f.Name + " " + where(f.Pos) }
	for s := range l.used {
		if s := l.standIn(s); s != nil && s.Body != nil {
			l.used[s], called[key(s)] = true, true
		}
	}
	for _, p := range l.parsers {
		for _, f := range p.Functions {
			if l.chosen[f] == nil && (l.used[f] || !called[key(f)]) {
				l.Functions, called[key(f)] = append(l.Functions, f), true
			}
		}
	}
}

// shareNames lets a predicate that is read at the end of one file name the variables of all.
func (l *linker) shareNames() {
	for _, p := range l.parsers {
		for name, s := range p.scope.names {
			p.scope.names[name] = l.standIn(s)
		}
		for name, s := range l.Linked {
			if own := p.scope.names[name]; own == nil || own.Linked && !own.Defined {
				p.scope.names[name] = s
			}
		}
	}
}
