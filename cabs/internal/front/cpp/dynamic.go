package cpp

import (
	"path/filepath"
	"strconv"
	"time"
)

func number(n int) Token { return Token{Kind: Number, Text: strconv.Itoa(n)} }

func truth(holds bool) Token {
	if holds {
		return number(1)
	}
	return number(0)
}

func quoted(s string) Token { return Token{Kind: String, Text: quote(s)} }

// defineDynamic defines the macros whose value depends on where they are used.
func (p *Preprocessor) defineDynamic() {
	clock := func(layout string) func(Token) Token {
		return func(Token) Token { return quoted(time.Now().Format(layout)) }
	}
	for name, dynamic := range map[string]func(Token) Token{
		"__LINE__":          func(use Token) Token { return number(use.Pos.Line() + p.source().lineShift) },
		"__FILE__":          func(Token) Token { return quoted(p.source().presumedName) },
		"__FILE_NAME__":     func(Token) Token { return quoted(filepath.Base(p.source().presumedName)) },
		"__BASE_FILE__":     func(Token) Token { return quoted(p.main.Name) },
		"__INCLUDE_LEVEL__": func(Token) Token { return number(len(p.sources) - 1) },
		"__COUNTER__": func(Token) Token {
			p.counter++
			return number(p.counter - 1)
		},
		"__DATE__": clock("Jan _2 2006"), "__TIME__": clock(time.TimeOnly), "__TIMESTAMP__": clock(time.ANSIC),
		"__has_include": p.hasInclude, "__has_include_next": p.hasInclude,
		"__has_attribute": p.has, "__has_builtin": p.has, "__has_c_attribute": p.has, "__has_cpp_attribute": p.has,
	} {
		p.macros[name] = &macro{dynamic: dynamic}
	}
}

func (p *Preprocessor) defined(operator Token) Token {
	var operands []Token
	if p.opensArguments() {
		operands = p.arguments(operator, 1)[0]
	} else {
		operands = []Token{p.rawToken()}
	}
	result := truth(p.lookUp(macroName(operator.Pos, operands)) != nil)
	result.Pos = operator.Pos
	return result
}

func (p *Preprocessor) hasInclude(operator Token) Token {
	h := p.headerIn(operator.Pos, p.operands(operator))
	path, _ := p.find(h, operator.Is("__has_include_next"))
	if path == "" && !h.quoted {
		operator.Pos.Fail("__has_include(%v) is not supported: the header is not built in, but the system may have it", h)
	}
	return truth(path != "")
}

func (p *Preprocessor) has(operator Token) Token {
	name := spell(p.expandAll(operator.Pos, p.operands(operator)), false)
	has, known := p.Has(operator.Text, name)
	if !known {
		operator.Pos.Fail("%s(%s) is not supported", operator.Text, name)
	}
	return truth(has)
}
