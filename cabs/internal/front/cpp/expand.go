package cpp

import (
	"slices"
)

// context is tokens that are read before the rest of the input.
// A macro is not expanded while its own context is on the stack, which is how gcc stops recursion.
type context struct {
	tokens []Token
	macro  *macro
	// sealed says that the input ends with these tokens, for now.
	sealed bool
}

// rawToken returns the next token without expanding it.
func (p *Preprocessor) rawToken() Token {
	for len(p.contexts) > 0 {
		top := &p.contexts[len(p.contexts)-1]
		switch {
		case len(top.tokens) > 0:
			t := top.tokens[0]
			top.tokens = top.tokens[1:]
			if t.Kind == Name && !t.painted {
				m := p.macros[t.Text]
				t.painted = m != nil && m.active
			}
			return t
		case top.sealed:
			return Token{}
		case top.macro != nil:
			top.macro.active = false
		}
		p.contexts = p.contexts[:len(p.contexts)-1]
	}
	return p.fileToken()
}

func (p *Preprocessor) expandedToken() Token {
	spaced := false
	for {
		t := p.rawToken()
		t.spaced = t.spaced || spaced
		if t.Kind != Name || t.painted {
			return t
		}
		if p.inCondition && t.Is("defined") {
			return p.defined(t)
		}
		m := p.lookUp(t)
		switch {
		case m == nil || m.unsupported || m.function && !p.opensArguments():
			return t
		case m.dynamic != nil:
			result := m.dynamic(t)
			result.Pos, result.spaced = t.Pos, t.spaced
			return result
		}
		p.expand(t, m)
		spaced = t.spaced
	}
}

// expandAll expands some tokens as if nothing followed them.
func (p *Preprocessor) expandAll(at Pos, tokens []Token) (result []Token) {
	p.nesting++
	if p.nesting > MaxNesting {
		at.Fail("macros are nested more than %d deep", MaxNesting)
	}
	p.contexts = append(p.contexts, context{tokens: tokens, sealed: true})
	for t := p.expandedToken(); t.Kind != End; t = p.expandedToken() {
		result = append(result, t)
	}
	p.contexts, p.nesting = p.contexts[:len(p.contexts)-1], p.nesting-1
	return result
}

// opensArguments takes the next token if it is a parenthesis.
func (p *Preprocessor) opensArguments() bool {
	t := p.rawToken()
	if !t.Is("(") && t.Kind != End {
		p.contexts = append(p.contexts, context{tokens: []Token{t}})
	}
	return t.Is("(")
}

// operands returns what stands between the parentheses after an operator.
func (p *Preprocessor) operands(operator Token) []Token {
	if !p.opensArguments() {
		operator.Pos.Fail("%s needs an operand in parentheses", operator.Text)
	}
	return p.arguments(operator, 1)[0]
}

// arguments reads up to the closing parenthesis. The last of most arguments takes in all further commas.
func (p *Preprocessor) arguments(use Token, most int) [][]Token {
	args := [][]Token{nil}
	for depth := 1; ; {
		t := p.rawToken()
		p.spend(use, 1)
		depth += nestingOf(t)
		switch {
		case t.Kind == End:
			use.Pos.Fail("the arguments of %s are not closed", use.Text)
		case depth == 0:
			return args
		case depth == 1 && t.Is(",") && len(args) < most:
			args = append(args, nil)
		default:
			args[len(args)-1] = append(args[len(args)-1], t)
		}
	}
}

func (p *Preprocessor) spend(use Token, tokens int) {
	p.expanded += tokens
	if p.expanded > maxExpansion {
		use.Pos.Fail("macros expand to more than %d tokens", maxExpansion)
	}
}

// invocation is one use of a macro.
type invocation struct {
	*Preprocessor
	use   Token
	macro *macro
	// args lacks the variable arguments if they were left out. expandedArgs is filled on demand.
	args, expandedArgs [][]Token
}

func (p *Preprocessor) expand(use Token, m *macro) {
	call := invocation{Preprocessor: p, use: use, macro: m}
	if m.function {
		call.readArguments()
	}
	tokens := slices.DeleteFunc(call.substitute(m.body), func(t Token) bool { return t.Kind == placemarker })
	if len(tokens) > 0 {
		tokens[0].spaced = false
	}
	m.active = true
	p.contexts = append(p.contexts, context{tokens: tokens, macro: m})
}

func (c *invocation) readArguments() {
	wanted, most := len(c.macro.params), maxExpansion
	if c.macro.variadic {
		wanted, most = wanted-1, wanted
	}
	c.args, c.expandedArgs = c.arguments(c.use, most), make([][]Token, len(c.macro.params))
	if wanted == 0 && len(c.args) == 1 && len(c.args[0]) == 0 {
		c.args = nil
	}
	if len(c.args) < wanted || len(c.args) > len(c.macro.params) {
		c.use.Pos.Fail("the macro %s takes %d arguments, not %d", c.use.Text, wanted, len(c.args))
	}
}

func (c *invocation) argument(param int, expanded bool) []Token {
	switch {
	case param >= len(c.args):
		return nil
	case !expanded:
		return c.args[param]
	case c.expandedArgs[param] == nil:
		c.expandedArgs[param] = c.expandAll(c.use.Pos, c.args[param])
	}
	return c.expandedArgs[param]
}

func (c *invocation) substitute(body []piece) []Token {
	out := make([]Token, 0, len(body))
	for i, next := range body {
		tokens := c.replacement(next, !next.stringised && !next.pasted && (i+1 == len(body) || !body[i+1].pasted))
		c.spend(c.use, len(tokens))
		// GNU's ", ## rest" pastes nothing, and drops the comma if the rest is left out.
		gnuComma := next.pasted && c.macro.variadic && next.param == len(c.macro.params)-1 && body[i-1].token.Is(",")
		switch last := len(out) - 1; {
		case gnuComma && next.param >= len(c.args):
			out[last] = Token{Kind: placemarker}
		case next.pasted && !gnuComma:
			out[last] = c.paste(out[last], tokens[0])
			out = append(out, tokens[1:]...)
		default:
			out = append(out, tokens...)
			out[last+1].spaced = next.token.spaced
		}
	}
	return out
}

// replacement returns at least one token.
func (c *invocation) replacement(of piece, expanded bool) (tokens []Token) {
	switch {
	case of.param != noParam:
		tokens = c.argument(of.param, expanded)
	case !of.isOptional:
		of.token.Pos = c.use.Pos
		return []Token{of.token}
	case len(c.argument(len(c.macro.params)-1, true)) > 0:
		tokens = c.substitute(of.optional)
	}
	if of.stringised {
		return []Token{c.token(`"` + spell(tokens, true) + `"`)}
	}
	if len(tokens) == 0 {
		return []Token{{Kind: placemarker}}
	}
	return tokens
}

func (c *invocation) paste(left, right Token) Token {
	switch {
	case right.Kind == placemarker:
		return left
	case left.Kind != placemarker:
		right = c.token(left.Text + right.Text)
	}
	right.spaced = left.spaced
	return right
}

// token reads a text that # or ## has made.
func (c *invocation) token(text string) Token {
	c.spend(c.use, len(text))
	kind, size := scan(text)
	if size != len(text) || kind == Stray {
		c.use.Pos.Fail("the macro %s makes %v, which is not one token", c.use.Text, Token{Text: text, Kind: Stray})
	}
	return Token{Text: withoutDigraph(text), Kind: kind, Pos: c.use.Pos}
}
