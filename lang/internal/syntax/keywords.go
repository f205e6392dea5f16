package syntax

import (
	"maps"
	"slices"

	"github.com/alecthomas/participle/v2/lexer"

	"bboom/internal/base/text"
)

var keywords = [...]map[string]bool{
	Broadcast: text.WordSet(`shared local bool true false choose goto assume assert skip if else while atomic
		start_thread end_thread atomic_begin atomic_end constrain
		const enum process macro invariant progress int await either or for in break count at forall exists leadsto`),
	CProver: text.WordSet(`decl thread_local void bool dfs begin end return T F schoose goto assume assert skip
		if then elsif else fi while do od enforce abortif dead sync call
		start_thread end_thread atomic_begin atomic_end constrain`),
}

// expressionWords are keywords that start no statement.
var expressionWords = text.WordSet("true false T F choose schoose constrain int in count at forall exists leadsto")

var wholeStatements = text.WordSet("skip end_thread atomic_begin atomic_end")

// Keywords returns those of a dialect, sorted.
func Keywords(dialect Dialect) []string { return slices.Sorted(maps.Keys(keywords[dialect])) }

// IsExpressionWord reports whether a keyword starts no statement.
func IsExpressionWord(keyword string) bool { return expressionWords[keyword] }

// StartsStatement reports whether a word of the broadcast dialect is a keyword at the start of "word(...)".
func StartsStatement(word string) bool {
	token, _ := NewScanner(word+"(", Broadcast).Next() // a word is a token
	return token.Type == Keyword
}

// isKeyword reports whether a token is a keyword where it stands.
// Most keywords are names elsewhere: the paper allows any C name, and "shared" is a cache state.
func (s *Scanner) isKeyword(token *lexer.Token) bool {
	word, previous := token.Value, s.previous.Value
	switch {
	case token.Type == Punct:
		return wordBytes[word[0]] // a symbol for a word, such as ∀
	case token.Type != Ident || !keywords[s.dialect][word] || s.wantsLabel():
		return false
	case s.dialect == CProver && (previous == "void" || previous == "bool" || previous == ">") && s.peek() == "(":
		return false // generators name procedures after C functions, such as assert
	}
	inner := s.role == Inner
	switch word {
	case "choose":
		return s.peek() == "("
	case "schoose":
		return s.peek() == "(" || s.peek() == "["
	case "count":
		return inner && previous != "macro" && s.peek() == "("
	case "int":
		return inner && previous == s.Section() && s.peek() == "("
	case "call":
		return !inner && s.nameFollows()
	case "constrain":
		return inner && s.endsOperand && s.Section() == ""
	case "leadsto":
		return inner && s.endsOperand && s.lead == "progress"
	case "in":
		return inner && s.bound
	case "at", "forall", "exists":
		return inner && (s.previous.Type != Keyword || !binds(previous)) && s.nameFollows()
	case "dead", "sync", "dfs", "const", "enum", "process", "macro", "either", "or":
		return !inner && s.peek() != "(" && !s.isTarget()
	case "shared", "local", "assume", "assert", "skip", "atomic", "start_thread", "end_thread", "atomic_begin", "atomic_end",
		"enforce", "abortif", "invariant", "progress", "await", "for", "break":
		return !inner && !s.isTarget()
	}
	return true
}

// spellsElsif reports whether a token is the "elif" of some tools. It is a name wherever it can be one.
func (s *Scanner) spellsElsif(token *lexer.Token) bool {
	if s.dialect != CProver || token.Value != "elif" {
		return false
	}
	if s.role != Leading {
		return s.role == Inner && (s.endsOperand || s.previous.Type == Keyword && wholeStatements[s.previous.Value])
	}
	ahead := s.ahead()
	ahead.role = Inner
	for ahead.skip().Value != "" {
	}
	return ahead.previous.Value == "then"
}

// wantsLabel reports whether a label comes next, which may be any word.
func (s *Scanner) wantsLabel() bool {
	afterKeyword := s.previous.Type == Keyword
	return s.role == Inner && (s.lead == "goto" && (afterKeyword || s.previous.Value == ",") || afterKeyword && s.previous.Value == "at")
}

// isTarget reports whether the word that starts a statement is assigned to.
func (s *Scanner) isTarget() bool {
	next := s.peek()
	if next == "[" {
		ahead := s.ahead()
		ahead.skip()
		for open := 1; open > 0; {
			switch ahead.skip().Value {
			case "[":
				open++
			case "]":
				open--
			case "":
				return false
			}
		}
		next = ahead.peek()
	}
	switch next {
	case "=", ":=", ",", "+=", "-=", "++", "--":
		return true
	}
	return false
}

// nameFollows reports whether a word or number comes next that cannot follow a variable.
func (s *Scanner) nameFollows() bool {
	kind, next := s.peekToken()
	return kind == Number || kind == Ident && next != "" && next != "constrain" && next != "leadsto"
}
