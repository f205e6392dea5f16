package syntax

import (
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"bboom/internal/base/text"
)

// Reading is one of the two meanings that tools give to a file in the CPROVER dialect.
type Reading uint8

// The readings.
const (
	// Recognised leaves the choice to the text.
	Recognised Reading = iota
	// AsCProver starts main alone.
	AsCProver
	// AsGetafix runs init, and then main and each thread procedure once.
	AsGetafix
)

// Options has what the user may say about a file that its text does not. The zero value says nothing.
type Options struct {
	Reading Reading
	// AllInMain starts every thread in main.
	AllInMain bool
}

// NamesThread reports whether Getafix runs a procedure as a thread.
func NamesThread(procedure string) bool {
	return procedure == "main" || strings.HasPrefix(procedure, "thread")
}

// survey finds the reading from the tokens, because the parser needs its precedence.
type survey struct {
	defined, called map[string]bool
	// acts has the procedures with a statement, and current is the last one defined.
	acts     map[string]bool
	current  string
	previous lexer.Token
	inBody   bool
	// mixes has, for each open bracket, the operators since the last one that both readings bind more loosely.
	mixes []mix
	// disputed is the first operator that the readings group differently.
	disputed *text.Error
}

type mix struct{ equality, and, or, xor bool }

func newSurvey() *survey {
	return &survey{defined: map[string]bool{}, called: map[string]bool{}, acts: map[string]bool{}, mixes: []mix{{}}}
}

// note takes in the scanner's last token.
func (s *survey) note(scanner *Scanner) {
	token := &scanner.previous
	switch {
	case token.Type == Keyword && (token.Value == "begin" || token.Value == "end"):
		s.inBody = token.Value == "begin"
	case s.inBody && scanner.role == Leading && scanner.lead != "decl":
		s.acts[s.current] = true
	case token.Value != "(" || s.previous.Type != Ident:
	case s.inBody:
		s.called[s.previous.Value] = true
	default:
		s.defined[s.previous.Value], s.current = true, s.previous.Value
	}
	if s.disputed == nil && token.Type != Ident {
		s.noteOperator(token, scanner.followsOperand)
	}
	s.previous = *token
}

func (s *survey) noteOperator(token *lexer.Token, followsOperand bool) {
	last := len(s.mixes) - 1
	seen := &s.mixes[last]
	switch token.Value {
	case "(", "[":
		s.mixes = append(s.mixes, mix{})
	case ")", "]":
		s.mixes = s.mixes[:max(last, 1)]
	case "=", "==", "!=":
		seen.equality = true
	case "&", "&&":
		seen.and = true
	case "|", "||":
		seen.or = true
	case "^":
		seen.xor = true
	case "=>", "->":
		if seen.equality {
			s.dispute(token, "a = b => c", "a = (b => c)", "(a = b) => c")
		}
		*seen = mix{}
	case ",", ";", ":", "<->", "constrain", "then", "do", "else", "elsif", "fi", "od", "end":
		*seen = mix{}
	case "?":
		if followsOperand {
			*seen = mix{}
		}
	}
	switch {
	case seen.equality && seen.and:
		s.dispute(token, "a & b = c", "(a & b) = c", "a & (b = c)")
	case seen.equality && seen.or:
		s.dispute(token, "a | b = c", "(a | b) = c", "a | (b = c)")
	case seen.xor && seen.or:
		s.dispute(token, "a | b ^ c", "(a | b) ^ c", "a | (b ^ c)")
	}
}

func (s *survey) dispute(token *lexer.Token, written, forCProver, forGetafix string) {
	s.disputed = errorAt(placeOf(token.Pos), "%s is read as CPROVER's %s, not as Getafix's %s; add parentheses, or choose with --dialect",
		written, forCProver, forGetafix)
}

// reading is Getafix's if nothing calls init, and main is missing or nothing calls some other thread.
// SATABS leaves an empty procedure for each C function, whatever its name, so two empty ones are no sign.
func (s *survey) reading() Reading {
	if !s.defined["init"] || s.called["init"] {
		return AsCProver
	}
	if !s.defined["main"] {
		return AsGetafix
	}
	for name := range s.defined {
		if name != "main" && NamesThread(name) && !s.called[name] && (s.acts[name] || s.acts["init"]) {
			return AsGetafix
		}
	}
	return AsCProver
}
