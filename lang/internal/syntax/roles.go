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

// context is what a scanner remembers of the tokens up to the last one.
type context struct {
	previous lexer.Token
	role     Role
	// lead is the keyword that starts the statement or covers the declaration, or "".
	lead string
	// blocks counts the open braces, and runsOn is whether a section could go on after its ";".
	blocks int
	runsOn bool
	// inStatement is false where a statement may start.
	inStatement bool
	// endsOperand tells a "*" that chooses from one that multiplies. followsOperand is its value a token earlier.
	endsOperand, followsOperand bool
	// bound is whether the token is the variable of a for or a quantifier.
	bound bool
	// listed is whether the token belongs to a list in braces, and plainBlock whether it opens a block with no head.
	listed, plainBlock bool
}

// Role returns the role of the last token. Here and below, a comment is no token.
func (s *Scanner) Role() Role { return s.role }

// FollowsOperand reports whether an operand ends just before the last token, which is then no prefix.
func (s *Scanner) FollowsOperand() bool { return s.followsOperand }

// Listed reports whether the last token belongs to an enum's names or an array's values, with their braces.
func (s *Scanner) Listed() bool { return s.listed }

// StartsPlainBlock reports whether the last token is a "{" that starts a statement.
func (s *Scanner) StartsPlainBlock() bool { return s.plainBlock }

// Section returns "shared" or "local" if the last token belongs to such a declaration, and otherwise "".
func (s *Scanner) Section() string {
	if s.lead == "shared" || s.lead == "local" {
		return s.lead
	}
	return ""
}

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
	if s.spellsElsif(token) {
		token.Value = "elsif"
	}
	if s.isKeyword(token) {
		token.Type = Keyword
	}
	if s.role != Inner {
		s.begin(token)
	}
	s.followsOperand, s.endsOperand = s.endsOperand, endsOperand(token, s.endsOperand)
	if s.role == Inner || s.role == Leading {
		s.inStatement = !precedesStatement(token)
	}
	if s.dialect == Broadcast {
		s.follow(token)
	}
	s.previous = *token
}

// begin notes a token that is not within a statement.
func (s *Scanner) begin(token *lexer.Token) {
	s.endsOperand = false
	switch {
	case s.runsOn && s.continuesSection(token):
		token.Type = RunOn
	case token.Type == Keyword:
		s.lead = token.Value
	default:
		s.lead = ""
	}
	s.runsOn = s.blocks == 0 && s.Section() != ""
}

// continuesSection reports whether a token starts "bool", "name = literal;" or "name = literal, name =".
func (s *Scanner) continuesSection(token *lexer.Token) bool {
	if token.Type != Ident {
		return token.Type == Keyword && token.Value == "bool"
	}
	ahead := s.ahead()
	if ahead.skip().Value != "=" {
		return false
	}
	if value := ahead.skip(); value.Type == Ident || literals[value.Value] == nil {
		return false
	}
	end := ahead.skip().Value
	return end == ";" || end == "," && ahead.skip().Type == Ident && ahead.skip().Value == "="
}

// follow keeps track of the broadcast dialect's braces and declarations.
func (s *Scanner) follow(token *lexer.Token) {
	s.bound = s.previous.Type == Keyword && binds(s.previous.Value)
	s.listed = s.listed && s.previous.Value != "}" && s.previous.Value != ";"
	s.plainBlock = false
	if s.runsOn && s.followsOperand && (token.Type == Ident || token.Value == "[") { // after a type, or before a length
		s.runsOn = false
	}
	switch token.Value {
	case "{":
		s.listed = s.role == Inner && (s.lead == "enum" || s.previous.Value == "=")
		s.inStatement, s.plainBlock = s.listed, s.role == Leading && s.previous.Value != "else"
		s.blocks++
	case "}":
		s.inStatement = s.listed && s.lead != "enum"
		s.blocks--
	}
}

func binds(keyword string) bool {
	return keyword == "for" || keyword == "forall" || keyword == "exists"
}

func endsOperand(token *lexer.Token, followsOperand bool) bool {
	switch token.Type {
	case Ident, Number:
		return true
	case Keyword:
		return literals[token.Value] != nil
	}
	return token.Value == ")" || token.Value == "]" || (token.Value == "*" || token.Value == "?") && !followsOperand
}

func precedesStatement(token *lexer.Token) bool {
	switch token.Value {
	case ";", "{", "}", "begin", "then", "else", "do", "fi", "od", "end", "start_thread":
		return token.Type == Keyword || token.Type == Punct
	}
	return false
}

// ClosesBlock reports whether a token ends a list of statements. The broadcast dialect's else follows one that does.
func ClosesBlock(token lexer.Token) bool {
	switch token.Value {
	case "}", "end", "fi", "od", "else", "elsif":
		return token.Type == Keyword || token.Type == Punct
	}
	return false
}
