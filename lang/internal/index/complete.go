package index

import (
	"slices"
	"strings"

	"bboom/internal/base/text"
	"bboom/internal/core/names"
	"bboom/lang/internal/syntax"
)

// Complete returns what may stand at an offset of a decoded text.
// It types one more character there, so that a name is being used, and tries every declared name in its place.
func Complete(source string, offset int) names.Completion {
	typed := "_"
	if offset > 0 && '0' <= source[offset-1] && source[offset-1] <= '9' {
		typed = "0" // keeps a number one
	}
	r := read(source[:offset] + typed + source[offset:])
	r.placeArguments()
	at := slices.IndexFunc(r.uses, func(u use) bool { return u.Start <= offset && offset < u.End })
	if at < 0 || r.uses[at].kind == syntax.Number && r.uses[at].sense&asLabel == 0 {
		return names.Completion{}
	}
	u := r.uses[at]
	completion := names.Completion{
		Dialect: r.index.Dialect, Typed: names.Span{Start: u.Start, End: offset}, Symbols: r.candidates(u), Keywords: r.keywordsFor(u),
	}
	if strings.HasPrefix(u.value, "{") { // the editor has closed the brace
		completion.Typed.End = u.End - len(typed)
	}
	return completion
}

// candidates returns one symbol for each name that would suit a use.
func (r *reader) candidates(u use) (found []*names.Symbol) {
	tried := map[string]bool{}
	for _, s := range r.index.Symbols {
		if tried[s.Name] {
			continue
		}
		tried[s.Name], u.value = true, s.Name
		meant := r.resolve(u)
		if u.leads || meant == nil && u.sense == asValue && r.index.Dialect == names.CProver { // a call has no "(" yet
			meant = slices.Concat(meant, r.callees[s.Name])
		}
		if at := slices.IndexFunc(meant, func(s *names.Symbol) bool { return suits(s, u) }); at >= 0 {
			found = append(found, meant[at])
		}
	}
	return found
}

// suits reports whether it is legal to use a symbol that is in scope.
func suits(s *names.Symbol, u use) bool {
	inMacro := u.scope.owner != nil && u.scope.owner.Kind == names.Macro
	declared := s.Span.Start < u.Start || inMacro
	switch s.Kind {
	case names.Shared:
		return u.sense&asValue != 0
	case names.Local:
		return u.sense&(asValue|asPassive) != 0
	case names.Constant, names.Member, names.Bound:
		return declared && !u.leads && u.sense&(asValue|asConstant) != 0
	case names.Macro:
		return declared && s != u.scope.owner
	case names.Enum:
		return declared
	case names.Label:
		return u.sense&asNewLabel == 0
	}
	return true
}

var (
	fileWords     = text.WordSet("shared const enum process macro invariant progress void bool dfs")
	typeWords     = text.WordSet("bool int")
	constantWords = text.WordSet("true false")
	// innerWords start no statement although they are no part of an expression.
	innerWords = text.WordSet("then do thread_local")
)

func (r *reader) keywordsFor(u use) []string {
	words := slices.DeleteFunc(Keywords(r.index.Dialect), func(word string) bool {
		inner := syntax.IsExpressionWord(word) || innerWords[word]
		switch {
		case u.sense == asType:
			return !typeWords[word]
		case u.sense == asConstant:
			return !constantWords[word]
		case u.sense&asValue == 0 || word == "sync" || word == "int": // sync is refused
			return true
		case u.leads:
			return inner || fileWords[word] && u.scope.owner != nil
		}
		return !inner
	})
	if r.index.Dialect == names.Broadcast && u.scope.owner != nil && !u.leads && u.sense&(asValue|asConstant) != 0 {
		words = append(words, "self")
	}
	return words
}
