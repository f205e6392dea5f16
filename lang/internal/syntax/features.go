package syntax

import "bboom/internal/base/text"

// Features says how a file of the broadcast dialect is written.
type Features struct {
	// Extended is whether it goes beyond a Boolean program: it has numbers, arrays, processes, properties or the like.
	Extended bool
	// SpellsTruth is whether it writes true or false.
	SpellsTruth bool
}

var extendedKeywords = text.WordSet(`const enum process macro invariant progress int
	await either or for in break count at forall exists leadsto`)

// note takes in the scanner's last token.
func (f *Features) note(s *Scanner) {
	switch value := s.previous.Value; s.previous.Type {
	case Keyword:
		f.Extended = f.Extended || extendedKeywords[value]
		f.SpellsTruth = f.SpellsTruth || value == "true" || value == "false"
	case Number:
		f.Extended = f.Extended || value != "0" && value != "1" && s.lead != "goto"
	case Punct:
		switch value {
		case "+", "-", "/", "%", "<", "<=", ">", ">=", "+=", "-=", "++", "--":
			f.Extended = true
		case "*", "[", "(":
			f.Extended = f.Extended || s.FollowsOperand()
		case "{":
			f.Extended = f.Extended || s.StartsPlainBlock()
		}
	}
}
