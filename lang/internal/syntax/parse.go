package syntax

import (
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"bboom/internal/base/text"
)

// Each grammar is built on first use, so that a run pays for one.
var (
	broadcastParser = sync.OnceValue(func() *participle.Parser[broadcastFile] { return build[broadcastFile](Broadcast) })
	cproverParser   = sync.OnceValue(func() *participle.Parser[cproverFile] { return build[cproverFile](CProver) })
)

// The grammars spell out their own lookahead. With no backtracking, time is linear and errors are exact.
func build[Grammar broadcastFile | cproverFile](dialect Dialect) *participle.Parser[Grammar] {
	return participle.MustBuild[Grammar](participle.Lexer(tokenTypes{dialect}), participle.UseLookahead(0), expressionsOf(dialect))
}

// Parse parses decoded text. An error is a *text.Error that does not yet name its file.
func Parse(source string, options Options) (*File, error) {
	if before, _, binary := strings.Cut(source, "\x00"); binary {
		scanner := NewScanner(source, Broadcast)
		scanner.advance(len(before))
		return nil, errorAt(placeOf(scanner.pos), "%s", notAToken("\x00"))
	}
	dialect := Recognise(source)
	var features Features
	if err := checkLimits(source, dialect, &features); err != nil {
		return nil, err
	}
	tokens, err := lexer.Upgrade(NewScanner(source, dialect))
	if err != nil {
		return nil, err
	}
	if dialect == CProver {
		parsed, err := cproverParser().ParseFromLexer(tokens)
		if err != nil {
			return nil, explain(err, source, dialect)
		}
		return parsed.tree()
	}
	parsed, err := broadcastParser().ParseFromLexer(tokens)
	if err != nil {
		return nil, explain(err, source, dialect)
	}
	file, err := parsed.tree()
	if err != nil {
		return nil, explain(err, source, dialect)
	}
	file.Features, file.Warnings = features, misleadingSymbols(source)
	return file, nil
}

// Recognise tells the dialect by the first tokens.
func Recognise(source string) Dialect {
	scanner := NewScanner(source, CProver)
	var first [3]lexer.Token
	for i := range first {
		first[i], _ = scanner.Next() // parsing reports a lexical error
	}
	if first[0].Type != Keyword || first[2].Value == "(" && opensBrace(scanner) {
		return Broadcast
	}
	switch first[0].Value {
	case "decl", "void", "dfs":
		if first[1].Type != Punct {
			return CProver
		}
	case "bool":
		if first[1].Value == "<" || first[2].Value == "(" {
			return CProver
		}
	}
	return Broadcast
}

// opensBrace reports whether a brace follows the next ")", as in C. The broadcast dialect has the advice for that.
func opensBrace(scanner *Scanner) bool {
	ahead := scanner.ahead()
	for {
		if value := ahead.skip().Value; value == ")" || value == "" {
			return value == ")" && ahead.peek() == "{"
		}
	}
}

// misleadingSymbols warns of "a ∧ b ⊕ c": logic books read ∧ first, but here the symbols are C's && and ^.
func misleadingSymbols(source string) (warnings text.ErrorList) {
	if !strings.Contains(source, "⊕") {
		return nil
	}
	type seen struct{ and, xor bool }
	levels := []seen{{}}
	scanner := NewScanner(source, Broadcast)
	for token, err := scanner.Next(); err == nil && !token.EOF(); token, err = scanner.Next() {
		level := &levels[len(levels)-1]
		spelling := token.Value
		if written := source[token.Pos.Offset:scanner.Offset()]; written == "∧" || written == "⊕" {
			spelling = written
		}
		switch spelling {
		case "(":
			levels = append(levels, seen{})
		case ")":
			levels = levels[:len(levels)-1]
		case "∧":
			level.and = true
		case "⊕":
			level.xor = true
		case ",", ";", "{", "?", ":", "||", "->", "<->", "constrain":
			*level = seen{}
		}
		if level.and && level.xor {
			warnings = append(warnings, errorAt(placeOf(token.Pos), "⊕ binds more tightly than ∧, as ^ does than && in C; add parentheses"))
			*level = seen{}
		}
	}
	return warnings
}
