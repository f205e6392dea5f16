// Package names has what an editor knows of the words of a program: what each declares or means, and what may come next.
package names

import "sort"

// Span is the bytes of a decoded text from Start up to, but not including, End.
type Span struct{ Start, End int }

// Dialect is one of the two of grammar.md.
type Dialect uint8

// The dialects.
const (
	Broadcast Dialect = iota
	CProver
)

// Kind is what a name is declared as.
type Kind uint8

// The kinds.
const (
	Shared Kind = iota
	Local
	Parameter
	// Bound is the variable of a for or a quantifier.
	Bound
	Constant
	Enum
	Member
	Macro
	Procedure
	Process
	Label
)

// Symbol is one declaration.
type Symbol struct {
	Name string
	Kind Kind
	// Span is that of the name, and Whole takes in a body too.
	Span, Whole Span
	// Owner is the process, procedure, macro or enum that it is declared in, or nil.
	Owner *Symbol
	// Declaration is as written. Comment is the one beside or above it, without its marks.
	Declaration, Comment string
}

// Mention is a keyword, or a name where it is declared or used.
type Mention struct {
	Span
	// Keyword is in its plain spelling, and empty for a name.
	Keyword string
	// Symbols has all that a name can mean. A passive thread, or the caller of a macro, may belong to several processes.
	Symbols []*Symbol
}

// Index has a text's symbols and mentions, each in the order of the text.
type Index struct {
	Dialect  Dialect
	Symbols  []*Symbol
	Mentions []Mention
}

// At returns the mention that holds an offset, or else the one that ends there.
func (x *Index) At(offset int) (Mention, bool) {
	after := sort.Search(len(x.Mentions), func(i int) bool { return x.Mentions[i].Start > offset })
	if after == 0 || x.Mentions[after-1].End < offset {
		return Mention{}, false
	}
	return x.Mentions[after-1], true
}

// MentionsOf returns all mentions that can mean one of the symbols.
func (x *Index) MentionsOf(symbols []*Symbol) (found []Mention) {
	wanted := make(map[*Symbol]bool, len(symbols))
	for _, s := range symbols {
		wanted[s] = true
	}
	for _, m := range x.Mentions {
		for _, s := range m.Symbols {
			if wanted[s] {
				found = append(found, m)
				break
			}
		}
	}
	return found
}

// Completion has the words that may stand at a place.
type Completion struct {
	Dialect Dialect
	// Typed is what a chosen word replaces.
	Typed    Span
	Symbols  []*Symbol
	Keywords []string
}
