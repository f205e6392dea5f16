package syntax

import (
	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"bboom/internal/base/text"
	"bboom/internal/core/template"
)

// expression is the grammars' name for an *Expr. participle hands it to precedence climbing,
// which is many times faster than one grammar rule for each level.
type expression interface{ tree() *Expr }

func (e *Expr) tree() *Expr { return e }

func trees(list []expression) []*Expr {
	exprs := make([]*Expr, len(list))
	for i, e := range list {
		exprs[i] = e.tree()
	}
	return exprs
}

func optionalTree(e expression) *Expr {
	if e == nil {
		return nil
	}
	return e.tree()
}

// precedence is higher for operators that bind more tightly.
type precedence uint8

type infix struct {
	level      precedence
	rightAssoc bool
	op         template.Op
	// Implication negates its left operand, and equality its result.
	negateLeft, negateResult bool
}

var infixes = [...]map[string]infix{
	Broadcast: {
		"==":  {level: 8, op: template.Xor, negateResult: true},
		"!=":  {level: 8, op: template.Xor},
		"&":   {level: 7, op: template.And},
		"^":   {level: 6, op: template.Xor},
		"|":   {level: 5, op: template.Or},
		"&&":  {level: 4, op: template.And},
		"||":  {level: 3, op: template.Or},
		"->":  {level: 2, op: template.Or, negateLeft: true, rightAssoc: true},
		"<->": {level: 1, op: template.Xor, negateResult: true},
	},
	CProver: {
		"&":   {level: 4, op: template.And},
		"&&":  {level: 4, op: template.And},
		"|":   {level: 3, op: template.Or},
		"||":  {level: 3, op: template.Or},
		"^":   {level: 2, op: template.Xor},
		"=>":  {level: 1, op: template.Or, negateLeft: true, rightAssoc: true},
		"->":  {level: 1, op: template.Or, negateLeft: true, rightAssoc: true},
		"=":   {level: 1, op: template.Xor, negateResult: true, rightAssoc: true},
		"==":  {level: 1, op: template.Xor, negateResult: true, rightAssoc: true},
		"<->": {level: 1, op: template.Xor, negateResult: true, rightAssoc: true},
		"!=":  {level: 1, op: template.Xor, rightAssoc: true},
	},
}

var literals = map[string]template.Op{
	"0": template.False, "false": template.False, "F": template.False,
	"1": template.True, "true": template.True, "T": template.True,
	"*": template.Star,
}

// tokenSource is participle's stored tokens, or a stream of them.
type tokenSource interface {
	Peek() *lexer.Token
	Next() *lexer.Token
}

// exprParser keeps its first error and then yields placeholders, so that its rules read straight.
type exprParser struct {
	tokens  tokenSource
	dialect Dialect
	// onlyMeasures leaves the operands out of the tree, which then has just its height.
	onlyMeasures bool
	depth        int
	err          error
	// tooDeep is whether err is for the limit of nesting.
	tooDeep bool
}

func expressionsOf(dialect Dialect) participle.Option {
	return participle.ParseTypeWith(func(tokens *lexer.PeekingLexer) (expression, error) {
		p := exprParser{tokens: tokens, dialect: dialect}
		start := tokens.Cursor()
		e := p.conditional()
		if p.err != nil && tokens.Cursor() == start && tokens.Peek().Type != Number {
			return nil, participle.NextMatch
		}
		return e, p.err
	})
}

func (p *exprParser) fail(err error) *Expr {
	if p.err == nil {
		p.err = err
	}
	return &Expr{}
}

func (p *exprParser) accept(value string) bool {
	if p.err != nil || p.tokens.Peek().Value != value {
		return false
	}
	p.tokens.Next()
	return true
}

func (p *exprParser) expect(value string) {
	if !p.accept(value) && p.err == nil {
		p.fail(&mismatch{found: *p.tokens.Peek(), wanted: quoted(value)})
	}
}

// deeper counts one more level of the tree. The caller restores depth.
func (p *exprParser) deeper() {
	p.depth++
	p.limit(p.depth)
}

func (p *exprParser) limit(levels int) {
	if levels > MaxNesting && p.err == nil {
		p.err, p.tooDeep = tooDeep(*p.tokens.Peek()), true
	}
}

// node builds an expression. Left-associative operators make a tree deep without making the parser recurse.
func (p *exprParser) node(op template.Op, pos text.Pos, args ...*Expr) *Expr {
	e := &Expr{Op: op, Pos: pos, Args: args}
	for _, arg := range args {
		p.raise(e, arg)
	}
	return e
}

func (p *exprParser) raise(e, above *Expr) {
	e.height = max(e.height, above.height+1)
	p.limit(int(e.height))
	if p.onlyMeasures {
		e.Args = nil
	}
}

func (p *exprParser) conditional() *Expr {
	defer func(depth int) { p.depth = depth }(p.depth)
	p.deeper()
	cond := p.binary(1)
	if !p.accept("?") {
		return cond
	}
	then := p.conditional()
	p.expect(":")
	return p.node(template.Ite, cond.Pos, cond, then, p.conditional())
}

func (p *exprParser) binary(least precedence) *Expr {
	defer func(depth int) { p.depth = depth }(p.depth)
	left := p.unary()
	for p.err == nil {
		operator, ok := infixes[p.dialect][p.tokens.Peek().Value]
		if !ok || operator.level < least {
			break
		}
		p.tokens.Next()
		// A chain of one operator becomes one node, so its length is no depth.
		chained := left.Op == operator.op && !left.Primed && !operator.negateLeft
		tighter := operator.level + 1
		if operator.rightAssoc {
			tighter--
			p.deeper()
		}
		right := p.binary(tighter)
		if operator.negateLeft {
			left = negated(left)
		}
		if chained {
			left.Args = append(left.Args, right)
			p.raise(left, right)
		} else {
			left = p.node(operator.op, left.Pos, left, right)
		}
		if operator.negateResult {
			left = negated(left)
		}
	}
	return left
}

// negated adds the negation that another operator implies, which does not count as a level.
func negated(e *Expr) *Expr {
	return &Expr{Op: template.Not, Pos: e.Pos, Args: []*Expr{e}, height: e.height}
}

func (p *exprParser) unary() *Expr {
	token := *p.tokens.Peek()
	if !p.accept("!") && !p.accept("~") && !p.accept("'") {
		return p.primary()
	}
	p.deeper()
	operand := p.unary()
	p.depth--
	if token.Value == "'" {
		operand.Primed = true
	} else {
		operand = p.node(template.Not, operand.Pos, operand)
	}
	operand.Pos = placeOf(token.Pos)
	return operand
}

func (p *exprParser) primary() *Expr {
	token := *p.tokens.Peek()
	pos := placeOf(token.Pos)
	literal, isLiteral := literals[token.Value]
	switch {
	case p.err != nil:
		return &Expr{}
	case token.Type == Ident:
		p.tokens.Next()
		return &Expr{Op: template.Read, Pos: pos, Name: token.Value}
	case isLiteral:
		p.tokens.Next()
		return &Expr{Op: literal, Pos: pos}
	case token.Type == Number:
		return p.fail(errorAt(pos, "%.20s is not a Boolean value; the numbers are 0 and 1", token.Value))
	case p.accept("("):
		inner := p.conditional()
		p.expect(")")
		return inner
	case p.dialect == Broadcast && p.accept("["):
		return p.passive(token)
	case p.accept("choose"):
		return p.choice(token, "(", ")")
	case p.accept("schoose"):
		return p.choice(token, "[", "]")
	}
	return p.fail(&mismatch{found: token, wanted: anExpression})
}

func (p *exprParser) passive(bracket lexer.Token) *Expr {
	name := *p.tokens.Peek()
	if name.Type != Ident {
		return p.fail(&mismatch{found: name, wanted: aName})
	}
	p.tokens.Next()
	p.expect("]")
	return &Expr{Op: template.Read, Pos: placeOf(bracket.Pos), Name: name.Value, Bracketed: true}
}

func (p *exprParser) choice(keyword lexer.Token, opening, closing string) *Expr {
	p.expect(opening)
	positive := p.conditional()
	p.expect(",")
	negative := p.conditional()
	p.expect(closing)
	return p.node(template.Choose, placeOf(keyword.Pos), positive, negative)
}
