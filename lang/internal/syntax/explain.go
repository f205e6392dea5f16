package syntax

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"bboom/internal/base/text"
)

// mismatch is a token where the grammar wanted something else.
type mismatch struct {
	found  lexer.Token
	wanted string
}

func (m *mismatch) Error() string {
	found := quoted(m.found.Value)
	if m.found.EOF() {
		found = "the end of the file"
	}
	return fmt.Sprintf("expected %s, but found %s", m.wanted, found)
}

func quoted(token string) string { return fmt.Sprintf("%.60q", token) }

const (
	anExpression = "an expression"
	aName        = "a name"
	aStatement   = "a statement"
	anItem       = "a declaration or a procedure"
	aLiteral     = "an initial value (0, 1 or *)"
)

// plainWords translates the rules that participle names in its errors.
var plainWords = map[string]string{
	"expression": anExpression, "literal": aLiteral, "number": "a number", "block": `"{"`, "bounds": "a range such as 0..3",
	"ident": aName, "variable": aName, "declarator": aName, "constant": aName, "declared": aName, "section": "a declaration",
}

// wantedBy finds the first thing that an error of participle's expects. A failed lookahead names nothing.
func wantedBy(err *participle.UnexpectedTokenError, dialect Dialect) string {
	first := regexp.MustCompile(`\(expected [(<]*("[^"]+"|\w+)`).FindStringSubmatch(err.Message())
	switch {
	case first == nil && dialect == CProver:
		return anItem
	case first == nil:
		return aStatement
	}
	return cmp.Or(plainWords[strings.ToLower(first[1])], first[1])
}

// explain turns a parser's error into one for students.
func explain(err error, source string, dialect Dialect) *text.Error {
	if placed, ok := errors.AsType[*text.Error](err); ok {
		return placed
	}
	m, ok := errors.AsType[*mismatch](err)
	if unexpected, is := errors.AsType[*participle.UnexpectedTokenError](err); is {
		m, ok = &mismatch{unexpected.Unexpected, wantedBy(unexpected, dialect)}, true
	}
	if !ok {
		return errorAt(text.Pos{Line: 1, Column: 1}, "%v", err)
	}
	before, end := tokenBefore(m.found, source, dialect)
	if m.wanted == `";"` && (m.found.EOF() || m.found.Pos.Line > end.Line) {
		return errorAt(end, `missing ";" at the end of this line`)
	}
	if dialect == Broadcast {
		if explained := habitAt(m.found, source); explained != nil {
			return explained
		}
	}
	if dialect == CProver {
		if cause := foreignCause(m, before); cause != "" {
			return errorAt(placeOf(before.Pos), "%s", cause)
		}
	}
	if meant := misspeltKeyword(m, before, source, dialect); meant != "" {
		return errorAt(placeOf(before.Pos), "%s does not start a statement%s", quoted(before.Value), meant)
	}
	if m.wanted == aStatement && before.Value == ":" && (m.found.EOF() || m.found.Value == ";" || ClosesBlock(m.found)) {
		return errorAt(placeOf(before.Pos), `a label needs a statement after it, such as "skip;"`)
	}
	pos := placeOf(m.found.Pos)
	if m.found.EOF() && end.Line > 0 {
		pos = end
	}
	return errorAt(pos, "%v%s", m, hint(m, dialect))
}

// foreignCause names what another tool has and the CPROVER dialect lacks, if that starts at the token before a mismatch.
func foreignCause(m *mismatch, before lexer.Token) string {
	isStatement := m.wanted == quoted(":=") && m.found.Value != "="
	switch word := before.Value; {
	case word == "int" && m.found.Type == Ident:
		return "every variable is Boolean; leave out " + quoted(word)
	case before.Type != Ident:
	case m.found.Value == "(" && word == "choose":
		return "within an expression, choose(a, b) is written schoose[a, b]"
	case m.found.Value == "(" && m.wanted != quoted("begin"):
		return "a call must be a whole statement, or the whole right side of an assignment"
	case isStatement && (word == "wait" || word == "signal" || word == "broadcast"):
		return word + " is not supported; wait for a shared variable with assume"
	case isStatement && word == "constrain":
		return "as a statement, constrain has its condition in parentheses"
	case isStatement && word[0] == '{' && strings.Contains(word, ";"):
		return "text in braces is a name" + blocksEnd
	}
	return ""
}

const blocksEnd = `, and a block ends with "fi", "od" or "end"`

// misspeltKeyword suggests a keyword for a statement's first word that was taken for the target of an assignment.
func misspeltKeyword(m *mismatch, word lexer.Token, source string, dialect Dialect) string {
	assigns := func(token string) bool { return token == "=" || token == ":=" }
	if word.Type != Ident || !assigns(strings.Trim(m.wanted, `"`)) || assigns(m.found.Value) {
		return ""
	}
	if !surround(word, source, dialect).leading {
		return ""
	}
	return text.Suggest(word.Value, slices.DeleteFunc(slices.Collect(maps.Keys(keywords[dialect])), func(keyword string) bool {
		return expressionWords[keyword]
	}))
}

// tokenBefore returns the token before the given one, and the place just after it.
func tokenBefore(token lexer.Token, source string, dialect Dialect) (before lexer.Token, end text.Pos) {
	scanner := NewScanner(source[:token.Pos.Offset], dialect)
	for next, err := scanner.Next(); err == nil && !next.EOF(); next, err = scanner.Next() {
		before, end = next, placeOf(next.Pos)
		end.Column += utf8.RuneCountInString(source[next.Pos.Offset:scanner.Offset()])
	}
	return before, end
}

// hint names the usual cause of a mismatch, if there is one.
func hint(m *mismatch, dialect Dialect) string {
	found := m.found.Value
	switch {
	case found == "'":
		return "; a prime goes before its variable, as in 'x"
	case m.wanted == aName && m.found.Type == Keyword:
		return ", which is a keyword"
	case m.found.Type == Keyword && found == "shared" && m.wanted == `"}"`:
		return "; shared variables are declared at the top level of the file"
	case m.found.Type == Keyword && (found == "shared" || found == "local" || found == "decl"):
		return "; declarations come before the first statement"
	case m.found.Type == Ident && keywords[dialect][strings.Trim(m.wanted, `"`)]:
		return text.Suggest(found, []string{strings.Trim(m.wanted, `"`)})
	case dialect == CProver && found == "[":
		return "; in this dialect a passive thread's b is written b$"
	case dialect == CProver && found == "{":
		return "; in this dialect braces hold a name, on one line" + blocksEnd
	case dialect == CProver:
		return ""
	case m.found.Type == Keyword && slices.Contains([]string{"const", "enum", "macro", "process", "invariant", "progress"}, found):
		return "; this belongs at the top level of the file, outside all braces and without a label"
	case m.found.Type == Keyword && found == "or":
		return `; "or" follows a block of an "either"`
	case found == "bool":
		return `; a declaration starts with "shared" or "local"`
	case found == "=" && m.wanted != aName:
		return `; comparison is written "=="`
	case found == "=>":
		return `; implication is written "->"`
	case m.wanted == `"="` && (found == ";" || found == ","):
		return "; a variable needs a value, such as 0, 1 or *"
	}
	return ""
}
