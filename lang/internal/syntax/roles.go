package syntax

import "github.com/alecthomas/participle/v2/lexer"

// Role is the part that a token plays in the layout of a program.
type Role uint8

// The roles.
const (
	Inner      Role = iota
	LabelName       // the "L" of "L:"
	LabelColon      // its ":"
	Leading         // where a statement, declaration or procedure could start, after any labels
)

var keywords = [...]map[string]bool{
	Broadcast: wordSet(`shared local bool true false choose goto assume assert skip if else while atomic
		start_thread end_thread atomic_begin atomic_end constrain`),
	CProver: wordSet(`decl thread_local void bool dfs begin end return T F schoose goto assume assert skip
		if then elsif else fi while do od enforce abortif dead sync
		start_thread end_thread atomic_begin atomic_end constrain`),
}

// softKeywords start statements, and are names elsewhere: the paper allows any C name, and "shared" is a cache state.
var softKeywords = wordSet(`shared local assume assert skip atomic start_thread end_thread atomic_begin atomic_end
	dfs enforce abortif dead sync`)

// context is what a scanner remembers of the tokens before the current one.
type context struct {
	previous lexer.Token
	role     Role
	// inStatement is false where a statement may start, and inGoto true within a goto.
	inStatement, inGoto bool
}

// Role returns the role of the last token that was not a comment.
func (s *Scanner) Role() Role { return s.role }

// place finds the role of a token, and decides whether a word is a keyword where it stands.
func (s *Scanner) place(token *lexer.Token) {
	switch {
	case s.role == LabelName:
		s.role = LabelColon
	case s.inStatement:
		s.role = Inner
	case token.Type != Punct && s.peek() == ":":
		s.role, token.Type = LabelName, Label
	default:
		s.role = Leading
	}
	if token.Type == Ident && keywords[s.dialect][token.Value] && !s.isName(token.Value) {
		token.Type = Keyword
	}
	if s.role == Inner || s.role == Leading {
		s.inStatement = !precedesStatement(token)
		s.inGoto = s.inStatement && (s.inGoto || token.Type == Keyword && token.Value == "goto")
	}
	s.previous = *token
}

func precedesStatement(token *lexer.Token) bool {
	switch token.Value {
	case ";", "{", "}", "begin", "then", "else", "do", "fi", "od", "end", "start_thread":
		return token.Type != Ident
	}
	return false
}

// isName reports whether a word that is spelt as a keyword is a name here.
func (s *Scanner) isName(word string) bool {
	previous := s.previous.Value
	switch {
	case s.inGoto && (previous == "," || s.previous.Type == Keyword):
		return true
	case s.dialect == CProver && (previous == "void" || previous == "bool" || previous == ">") && s.peek() == "(":
		return true // generators name procedures after C functions, such as assert
	case word == "choose" || word == "schoose":
		next := s.peek()
		return next != "(" && next != "["
	case word == "constrain":
		_, afterLiteral := literals[previous]
		return s.role == Leading || !afterLiteral && s.previous.Type != Ident && previous != ")" && previous != "]"
	case !softKeywords[word]:
		return false
	case s.role != Leading:
		return true
	}
	next := s.peek()
	return next == "=" || next == ":=" || next == "," || next == "(" && (word == "dead" || word == "sync" || word == "dfs")
}

// peek returns the next token if it is punctuation.
func (s *Scanner) peek() string {
	for rest := s.source[s.pos.Offset:]; ; {
		rest = rest[blanks(rest):]
		if rest == "" || wordBytes[rest[0]] {
			return ""
		}
		kind, value, size := s.classify(rest)
		if kind != Comment || size == 0 {
			return value
		}
		rest = rest[size:]
	}
}

// ClosesBlock reports whether a token ends a list of statements. The broadcast dialect's else follows one that does.
func ClosesBlock(token lexer.Token) bool {
	switch token.Value {
	case "}", "end", "fi", "od", "else", "elsif":
		return token.Type == Keyword || token.Type == Punct
	}
	return false
}
