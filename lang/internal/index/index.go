// Package index finds what each name of a program means, for editors.
//
// A text that is being typed has no syntax tree, so this works on tokens. It splits them into statements, and notes
// each declaration in its scope and each use with its sense. Once all are known it resolves the uses, by the rules that
// lowering follows. A macro is not expanded: a name that it leaves open means what it does at any of its calls.
package index

import (
	"cmp"
	"slices"

	"github.com/alecthomas/participle/v2/lexer"

	"bboom/internal/core/names"
	"bboom/lang/internal/syntax"
)

// Of returns the index of a decoded text.
func Of(source string) *names.Index {
	r := read(source)
	r.placeArguments()
	for _, u := range r.uses {
		r.mention(u)
	}
	slices.SortFunc(r.index.Symbols, func(a, b *names.Symbol) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	slices.SortFunc(r.index.Mentions, func(a, b names.Mention) int { return cmp.Compare(a.Start, b.Start) })
	return r.index
}

// Keywords returns those of a dialect, sorted.
func Keywords(dialect names.Dialect) []string {
	if dialect == names.CProver {
		return syntax.Keywords(syntax.CProver)
	}
	return syntax.Keywords(syntax.Broadcast)
}

type token struct {
	names.Span
	kind  lexer.TokenType
	value string
	line  int
	// leads is whether it starts a statement, and afterOperand tells the "[" of an index from that of a passive variable.
	leads, afterOperand bool
	// listed tells the braces of a list from those of a block.
	listed bool
}

// is reports whether the token is that keyword or punctuation.
func (t token) is(value string) bool {
	return t.value == value && (t.kind == syntax.Keyword || t.kind == syntax.Punct)
}

func (t token) isName() bool {
	return t.kind == syntax.Ident || t.kind == syntax.RunOn && t.value != "bool"
}
func (t token) isLabel() bool { return t.isName() || t.kind == syntax.Number }

// tokens is a statement or a part of one.
type tokens []token

// at returns a token that is nothing if there is none.
func (ts tokens) at(i int) token {
	if i < 0 || i >= len(ts) {
		return token{}
	}
	return ts[i]
}

func (ts tokens) from(i int) tokens { return ts[min(i, len(ts)):] }

func (ts tokens) span() names.Span {
	return names.Span{Start: ts.at(0).Start, End: ts.at(len(ts) - 1).End}
}

// split cuts at the commas outside brackets, and stops at a bracket that closes none. It returns what follows that too.
func (ts tokens) split() (items []tokens, rest tokens) {
	start, depth := 0, 0
	for i, t := range ts {
		switch {
		case t.is("(") || t.is("[") || t.is("{"):
			depth++
		case depth > 0 && (t.is(")") || t.is("]") || t.is("}")):
			depth--
		case t.is(")") || t.is("]") || t.is("}") || t.is(";"):
			return append(items, ts[start:i]), ts[i+1:]
		case depth == 0 && t.is(","):
			items, start = append(items, ts[start:i]), i+1
		}
	}
	return append(items, ts[start:]), nil
}

type reader struct {
	source string
	index  *names.Index
	scopes
	comments
	uses []use
	// labels wait for their statement.
	labels tokens
	// section is the "shared" or "local" that may run on.
	section token
	// end is that of the last statement.
	end int
}

func read(source string) *reader {
	scanner := syntax.NewLenientScanner(source)
	r := &reader{source: source, index: &names.Index{}, scopes: newScopes(), comments: newComments()}
	if scanner.Dialect() == syntax.CProver {
		r.index.Dialect = names.CProver
	}
	var statement tokens
	lastLine := 0
	for next := scanner.Scan(); !next.EOF(); next = scanner.Scan() {
		if next.Type == syntax.Comment {
			r.noteComment(next, lastLine)
			continue
		}
		lastLine = next.Pos.Line
		t := token{
			Span: names.Span{Start: next.Pos.Offset, End: scanner.Offset()}, kind: next.Type, value: next.Value, line: lastLine,
			leads: scanner.Role() == syntax.Leading, afterOperand: scanner.FollowsOperand(), listed: scanner.Listed(),
		}
		if scanner.Role() != syntax.Inner && len(statement) > 0 {
			r.statement(statement)
			statement = statement[:0]
		}
		switch scanner.Role() {
		case syntax.LabelName:
			r.labels = append(r.labels, t)
		case syntax.Leading, syntax.Inner:
			statement = append(statement, t)
		}
	}
	r.statement(statement)
	r.closeAll()
	r.attachComments()
	return r
}

func (r *reader) statement(ts tokens) {
	if first := ts.at(0); !first.is("shared") && !first.is("local") { // the paper numbers its declarations too
		for _, label := range r.labels {
			r.label(label, max(label.End, ts.span().End))
		}
	}
	r.labels = r.labels[:0]
	for _, t := range ts {
		if t.kind == syntax.Keyword || t.kind == syntax.RunOn && !t.isName() {
			r.keyword(t.Span, t.value)
		}
	}
	if r.index.Dialect == names.CProver {
		r.cproverStatement(ts)
	} else {
		r.broadcastStatement(ts)
	}
	r.end = max(r.end, ts.span().End)
}

func (r *reader) keyword(span names.Span, word string) {
	r.index.Mentions = append(r.index.Mentions, names.Mention{Span: span, Keyword: word})
}

func (r *reader) text(span names.Span) string { return r.source[span.Start:span.End] }
