package cparse

import (
	"bboom/cabs/internal/front/cpp"
	"bboom/internal/base/text"
)

// tokens is the input, with one token of lookahead.
type tokens struct {
	input *cpp.Preprocessor
	token cpp.Token
	// ahead has the tokens after it that were read already.
	ahead []cpp.Token
	open  []cpp.Token // brackets
}

var (
	// Statements and expressions have these keywords. The others begin declarations.
	otherKeywords = text.WordSet(`break case continue default do else for goto if return switch while sizeof _Alignof __alignof__
		_Generic _Static_assert asm __label__ __real__ __imag__`)

	spellings = map[string]string{
		"__asm": "asm", "__asm__": "asm", "__attribute": "__attribute__", "__alignof": "__alignof__",
		"__complex": "_Complex", "__complex__": "_Complex", "__const": "const", "__const__": "const",
		"__imag": "__imag__", "__real": "__real__", "__inline": "inline", "__inline__": "inline",
		"__restrict": "restrict", "__restrict__": "restrict", "__signed": "signed", "__signed__": "signed",
		"__thread": "_Thread_local", "__typeof": "typeof", "__typeof__": "typeof",
		"__volatile": "volatile", "__volatile__": "volatile",
	}

	foreignKeywords = text.WordSet(`__seg_fs __seg_gs _Accum _Fract _Sat _Imaginary _BitInt __declspec __transaction_atomic __transaction_relaxed`)
)

func isIdentifier(t cpp.Token) bool {
	return t.Kind == cpp.Name && !otherKeywords[t.Text] && specifierKinds[t.Text] == notSpecifier
}

func (s *tokens) resume(name, source string) {
	s.input.Resume(name, source)
	s.token, s.ahead, s.open = cpp.Token{}, nil, nil
}

// read returns the next token in its usual spelling.
func (s *tokens) read() cpp.Token {
	t := s.input.Next()
	for t.Is("__extension__") {
		t = s.input.Next()
	}
	switch {
	case t.Kind == cpp.Name && t.Text[0] == '_':
		if foreignKeywords[t.Text] {
			t.Pos.Fail("%s is not supported", t.Text)
		}
		if usual, found := spellings[t.Text]; found {
			t.Text = usual
		}
	case t.Is("(") || t.Is("[") || t.Is("{"):
		s.open = append(s.open, t)
		if len(s.open) > cpp.MaxNesting {
			t.Pos.Fail("brackets are nested more than %d deep", cpp.MaxNesting)
		}
	case len(s.open) > 0 && (t.Is(")") || t.Is("]") || t.Is("}")):
		s.open = s.open[:len(s.open)-1]
	}
	return t
}

// fill reads at least one more token, and passes over attributes in [[ ]].
func (s *tokens) fill() {
	t := s.read()
	for t.Is("[") {
		next := s.read()
		if !next.Is("[") {
			s.ahead, t = append(s.ahead, t), next
			break
		}
		s.standardAttributes()
		t = s.read()
	}
	s.ahead = append(s.ahead, t)
}

func (s *tokens) standardAttributes() {
	for inside := len(s.open); len(s.open) > inside-2; {
		switch t := s.read(); {
		case t.Kind == cpp.End:
			s.open[inside-2].Pos.Fail("this [[ is not closed")
		case len(s.open) == inside && t.Kind == cpp.Name && !t.Is("gnu") && !isHarmless(plainName(t.Text)):
			t.Pos.Fail("the attribute %s is not supported in [[ ]]", t.Text)
		}
	}
}

func (s *tokens) peek() cpp.Token {
	if len(s.ahead) == 0 {
		s.fill()
	}
	return s.ahead[0]
}

// advance returns the token at hand, and goes to the next.
func (s *tokens) advance() cpp.Token {
	t := s.token
	s.token = s.peek()
	s.ahead = s.ahead[:copy(s.ahead, s.ahead[1:])]
	return t
}

func (s *tokens) accept(text string) bool {
	found := s.token.Is(text)
	if found {
		s.advance()
	}
	return found
}

func (s *tokens) expect(text string) cpp.Token {
	if !s.token.Is(text) {
		s.unexpected("'" + text + "'")
	}
	return s.advance()
}

func (s *tokens) identifier() cpp.Token {
	if !isIdentifier(s.token) {
		s.unexpected("a name")
	}
	return s.advance()
}

func (s *tokens) unexpected(wanted string) {
	if s.token.Kind == cpp.End && len(s.open) > 0 {
		s.open[len(s.open)-1].Pos.Fail("this %v is not closed", s.open[len(s.open)-1])
	}
	s.token.Pos.Fail("expected %s, not %v", wanted, s.token)
}

// skipBrackets passes over the bracket at hand, up to its partner.
func (s *tokens) skipBrackets(open, close string) {
	s.expect(open)
	for depth := 1; depth > 0; s.advance() {
		switch {
		case s.token.Kind == cpp.End:
			s.unexpected("'" + close + "'")
		case s.token.Is(open):
			depth++
		case s.token.Is(close):
			depth--
		}
	}
}

// maxDepth bounds the chains of operators and of statements, on which the tree's readers recurse.
const maxDepth = 50_000

// descend guards a recursion that needs no brackets. Its result must be deferred.
func (p *parser) descend() (ascend func()) {
	p.depth++
	if p.depth > maxDepth {
		p.token.Pos.Fail("operators or statements are nested more than %d deep", maxDepth)
	}
	return func() { p.depth-- }
}
