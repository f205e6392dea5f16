package cpp

import (
	"slices"
	"strings"
)

type macro struct {
	// params ends with the variable arguments, if there are any.
	params             []string
	function, variadic bool
	body               []piece
	// dynamic, if set, computes the one token that the macro stands for.
	dynamic func(use Token) Token
	// unsupported marks a macro that the real header has and ours lacks.
	unsupported bool
	active      bool // its replacement is being read
}

// piece is a token of a macro's body, with the operators that apply to it.
type piece struct {
	token Token
	param int // or noParam
	// optional is what __VA_OPT__ encloses.
	optional           []piece
	isOptional         bool
	stringised, pasted bool // # or ## stands before it
}

const noParam = -1

func macroName(at Pos, operands []Token) Token {
	if len(operands) == 0 || operands[0].Kind != Name {
		at.Fail("the name of a macro is needed here")
	}
	return operands[0]
}

// lookUp returns nil if a name is not defined.
func (p *Preprocessor) lookUp(name Token) *macro {
	m := p.macros[name.Text]
	if m != nil && m.unsupported && !name.Pos.File.BuiltIn {
		name.Pos.Fail("the macro %s of the C library is not supported", name.Text)
	}
	return m
}

func (p *Preprocessor) define(at Pos, operands []Token) {
	name, rest := macroName(at, operands), operands[1:]
	m := &macro{function: len(rest) > 0 && rest[0].Is("(") && !rest[0].spaced}
	if m.function {
		end := slices.IndexFunc(rest, func(t Token) bool { return t.Is(")") })
		if end < 0 {
			rest[0].Pos.Fail("this list of parameters is not closed")
		}
		m.readParams(rest[1:end])
		rest = rest[end+1:]
	}
	m.body = m.pieces(rest)
	p.macros[name.Text] = m
}

func (m *macro) readParams(tokens []Token) {
	wantsName := true
	for i, t := range tokens {
		switch last := i == len(tokens)-1; {
		case t.Is("...") && last:
			m.variadic = true
			if wantsName {
				m.params = append(m.params, "__VA_ARGS__")
			}
		case t.Kind == Name && wantsName && !slices.Contains(m.params, t.Text):
			m.params, wantsName = append(m.params, t.Text), false
		case t.Is(",") && !wantsName && !last:
			wantsName = true
		default:
			t.Pos.Fail("unexpected %v among the parameters of a macro", t)
		}
	}
}

func (m *macro) pieces(tokens []Token) (body []piece) {
	for len(tokens) > 0 {
		var next piece
		first := tokens[0]
		for len(tokens) > 0 && tokens[0].Is("##") {
			next.pasted, tokens = true, tokens[1:]
		}
		if len(tokens) > 0 && m.function && tokens[0].Is("#") {
			next.stringised, tokens = true, tokens[1:]
		}
		if len(tokens) == 0 || next.pasted && len(body) == 0 {
			first.Pos.Fail("%v lacks an operand", first)
		}
		next.token, next.param, tokens = tokens[0], slices.Index(m.params, tokens[0].Text), tokens[1:]
		next.token.spaced = first.spaced
		if m.variadic && next.token.Is("__VA_OPT__") {
			end := closing(next.token, tokens)
			next.isOptional, next.optional, tokens = true, m.pieces(tokens[1:end]), tokens[end+1:]
		}
		if next.stringised && next.param == noParam && !next.isOptional {
			first.Pos.Fail("# must stand before a parameter")
		}
		body = append(body, next)
	}
	return body
}

// closing returns the index of the parenthesis that closes the first token.
func closing(operator Token, tokens []Token) int {
	depth := 0
	for i, t := range tokens {
		depth += nestingOf(t)
		if depth == 0 && i > 0 {
			return i
		}
		if depth <= 0 || t.Is(operator.Text) {
			break
		}
	}
	operator.Pos.Fail("%s needs an operand in parentheses", operator.Text)
	return 0
}

func nestingOf(t Token) int {
	switch t.Text {
	case "(":
		return 1
	case ")":
		return -1
	}
	return 0
}

// spell joins tokens, with one space for any white space. If escaped, the result can stand between quotes.
func spell(tokens []Token, escaped bool) string {
	var text strings.Builder
	for _, t := range tokens {
		if t.spaced && text.Len() > 0 && t.Kind != placemarker {
			text.WriteByte(' ')
		}
		if escaped && t.Kind != Name && !t.Is(`\`) {
			t.Text = escaper.Replace(t.Text)
		}
		text.WriteString(t.Text)
	}
	return text.String()
}
