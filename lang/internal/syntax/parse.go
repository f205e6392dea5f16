package syntax

import (
	"cmp"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2/lexer"

	"bboom/internal/base/text"
)

var (
	broadcastParser = sync.OnceValue(broadcastFileParser)
	cproverParser   = sync.OnceValue(func() parser[*File] { return cproverFileParser(AsCProver) })
	getafixParser   = sync.OnceValue(func() parser[*File] { return cproverFileParser(AsGetafix) })
)

// Parse parses decoded text. An error is a *text.Error that does not yet name its file.
func Parse(source string, options Options) (*File, error) {
	if before, _, binary := strings.Cut(source, "\x00"); binary {
		scanner := NewScanner(source, Broadcast)
		scanner.advance(len(before))
		return nil, errorAt(placeOf(scanner.pos), "%s", notAToken("\x00"))
	}
	if Recognise(source) == CProver {
		return parseCProver(source, options)
	}
	return parseBroadcast(source, options)
}

func parseBroadcast(source string, options Options) (*File, error) {
	var features Features
	if err := checkLimits(source, Broadcast, features.note); err != nil {
		return nil, err
	}
	if options.Reading != Recognised {
		return nil, errorAt(text.Pos{Line: 1, Column: 1},
			`this file is in the broadcast dialect, and --dialect is only for one that starts with "decl" or a procedure`)
	}
	file, err := parseWith(broadcastParser(), source, Broadcast)
	if err != nil {
		return nil, err
	}
	file.Options, file.Features, file.Warnings = options, features, misleadingSymbols(source)
	return file, nil
}

func parseCProver(source string, options Options) (*File, error) {
	found := newSurvey()
	if err := checkLimits(source, CProver, found.note); err != nil {
		return nil, err
	}
	parse, reading := cproverParser, cmp.Or(options.Reading, found.reading())
	if reading == AsGetafix {
		parse = getafixParser
	}
	file, err := parseWith(parse(), source, CProver)
	if err != nil {
		return nil, err
	}
	file.Options = Options{Reading: reading, AllInMain: options.AllInMain}
	if options.Reading == Recognised && reading == AsCProver && found.disputed != nil {
		file.Warnings = text.ErrorList{found.disputed}
	}
	return file, nil
}

func parseWith(parse parser[*File], source string, dialect Dialect) (*File, error) {
	tokens, err := lexer.Upgrade(NewScanner(source, dialect))
	if err != nil {
		return nil, err
	}
	file, err := parse(tokens)
	if err != nil {
		return nil, explain(err, source, dialect)
	}
	return file, nil
}

// Recognise tells the dialect by the first tokens.
func Recognise(source string) Dialect {
	scanner := NewScanner(source, CProver)
	var first [3]lexer.Token
	for i := range first {
		first[i], _ = scanner.Next() // parsing reports a lexical error
	}
	switch {
	case first[0].Type == Ident && first[1].Value == "(" && afterParameters(scanner) == "begin":
		return CProver
	case first[0].Type != Keyword:
		return Broadcast
	case first[2].Value == "(" && afterParameters(scanner) == "{": // as in C, for which the broadcast dialect has the advice
		return Broadcast
	}
	switch first[0].Value {
	case "decl", "void", "dfs":
		if first[1].Type != Punct || first[1].Value == "{" {
			return CProver
		}
	case "bool":
		if first[1].Value == "<" || first[2].Value == "(" {
			return CProver
		}
	}
	return Broadcast
}

// afterParameters returns the token after the ")" of the list that the scanner has entered, or "".
func afterParameters(scanner *Scanner) string {
	ahead := scanner.ahead()
	for value := scanner.previous.Value; value != ")"; value = ahead.skip().Value {
		if value == "" {
			return ""
		}
	}
	_, next := ahead.peekToken()
	return next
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
