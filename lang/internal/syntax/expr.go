package syntax

import (
	"math"
	"strconv"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"bboom/internal/base/text"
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

// literals has the Boolean values of both dialects.
var literals = map[string]*Expr{
	"0": {Kind: Bit}, "false": {Kind: Truth}, "F": {Kind: Truth},
	"1": {Kind: Bit, Number: 1}, "true": {Kind: Truth, Number: 1}, "T": {Kind: Truth, Number: 1},
	"*": {Kind: Star},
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
	reading Reading
	// onlyMeasures leaves the operands out of the tree, which then has just its height.
	onlyMeasures bool
	depth        int
	err          error
	// tooDeep is whether err is for the limit of nesting.
	tooDeep bool
}

func (g *grammar) exprParser(tokens *lexer.PeekingLexer) exprParser {
	return exprParser{tokens: tokens, dialect: g.dialect, reading: g.reading}
}

func (g *grammar) expression(tokens *lexer.PeekingLexer) (expression, error) {
	p, start := g.exprParser(tokens), tokens.Cursor()
	e := p.conditional()
	if p.err != nil && tokens.Cursor() == start && tokens.Peek().Type != Number {
		return nil, participle.NextMatch
	}
	return e, p.err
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
		p.lacks(quoted(value))
	}
}

// lacks fails at the next token.
func (p *exprParser) lacks(wanted string) { p.fail(&mismatch{found: *p.tokens.Peek(), wanted: wanted}) }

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
func (p *exprParser) node(kind ExprKind, pos text.Pos, args ...*Expr) *Expr {
	e := &Expr{Kind: kind, Pos: pos, Args: args}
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
	if p.err != nil {
		return &Expr{}
	}
	defer func(depth int) { p.depth = depth }(p.depth)
	p.deeper()
	cond := p.binary(1)
	if !p.accept("?") {
		return cond
	}
	then := p.conditional()
	p.expect(":")
	return p.node(Ite, cond.Pos, cond, then, p.conditional())
}

func (p *exprParser) binary(least precedence) *Expr {
	defer func(depth int) { p.depth = depth }(p.depth)
	left := p.unary()
	for p.err == nil {
		operator, ok := infixesOf(p.dialect, p.reading)[p.tokens.Peek().Value]
		if !ok || operator.level < least {
			break
		}
		p.tokens.Next()
		tighter := operator.level + 1
		if operator.rightAssoc {
			tighter--
			p.deeper()
		}
		left = p.join(left, operator.Operator, p.binary(tighter))
	}
	return left
}

// join makes one node of a chain of operators of one family, so that its length is no depth.
func (p *exprParser) join(left *Expr, operator Operator, right *Expr) *Expr {
	right.Joint = operator
	if family := operator.Family(); family != NoOperator && left.takes == family && !left.Primed && operator != Implies {
		left.Args = append(left.Args, right)
		p.raise(left, right)
	} else {
		left = p.node(Infix, left.Pos, left, right)
		left.takes = family
	}
	if operator.Negates() {
		left.takes = NoOperator
	}
	return left
}

func (p *exprParser) unary() *Expr {
	token := *p.tokens.Peek()
	if !p.accept("!") && !p.accept("~") && !p.accept("'") && (p.dialect == CProver || !p.accept("-")) {
		return p.primary()
	}
	p.deeper()
	operand := p.unary()
	p.depth--
	switch token.Value {
	case "'":
		operand.Primed = true
	case "-":
		operand = p.node(Negate, operand.Pos, operand)
	default:
		operand = p.node(Not, operand.Pos, operand)
	}
	operand.Pos = placeOf(token.Pos)
	return operand
}

func (p *exprParser) primary() *Expr {
	token := *p.tokens.Peek()
	pos := placeOf(token.Pos)
	switch {
	case p.err != nil:
		return &Expr{}
	case token.Type == Ident || p.dialect == Broadcast && token.Value == "[":
		return p.place()
	case p.accept("("):
		inner := p.conditional()
		p.expect(")")
		return inner
	case literals[token.Value] != nil:
		literal := *literals[p.tokens.Next().Value]
		literal.Pos = pos
		return &literal
	case token.Type == Number:
		return p.integer(token)
	case p.accept("choose"):
		return p.choice(pos, "(", ")")
	case p.accept("schoose"):
		if p.tokens.Peek().Value == "(" {
			return p.choice(pos, "(", ")")
		}
		return p.choice(pos, "[", "]")
	case p.dialect == CProver && p.accept("?"):
		return &Expr{Kind: Star, Pos: pos}
	case p.dialect == CProver:
	case p.accept("count"):
		p.expect("(")
		counted := p.conditional()
		p.expect(")")
		return p.node(Count, pos, counted)
	case p.accept("at"): // a label follows, or it would be no keyword
		return &Expr{Kind: At, Pos: pos, Name: p.tokens.Next().Value}
	case p.accept("forall"):
		return p.quantifier(Forall, pos)
	case p.accept("exists"):
		return p.quantifier(Exists, pos)
	}
	return p.fail(&mismatch{found: token, wanted: anExpression})
}

func (p *exprParser) integer(token lexer.Token) *Expr {
	pos := placeOf(token.Pos)
	number, err := strconv.ParseInt(token.Value, 10, 32)
	switch {
	case p.dialect == CProver:
		return p.fail(errorAt(pos, "%.20s is not a Boolean value; the numbers are 0 and 1", token.Value))
	case err != nil:
		return p.fail(errorAt(pos, "this number is larger than the limit of %d", math.MaxInt32))
	}
	p.tokens.Next()
	return &Expr{Kind: Integer, Pos: pos, Number: int32(number)}
}

func (p *exprParser) name() string {
	token := *p.tokens.Peek()
	if token.Type != Ident || p.err != nil {
		p.fail(&mismatch{found: token, wanted: aName})
		return ""
	}
	return p.tokens.Next().Value
}

// place parses "v", "a[i]", "[v]", and "[a][i]" or "[a[i]]".
func (p *exprParser) place() *Expr {
	e := &Expr{Kind: Read, Pos: placeOf(p.tokens.Peek().Pos)}
	e.Bracketed = p.dialect == Broadcast && p.accept("[")
	e.Name = p.name()
	indexed := p.index(e)
	if e.Bracketed {
		p.expect("]")
		if !indexed {
			p.index(e)
		}
	}
	return e
}

func (p *exprParser) index(array *Expr) (found bool) {
	if p.dialect == CProver || !p.accept("[") {
		return false
	}
	index := p.conditional()
	p.expect("]")
	array.Args = []*Expr{index}
	p.raise(array, index)
	return true
}

func (p *exprParser) choice(pos text.Pos, opening, closing string) *Expr {
	p.expect(opening)
	positive := p.conditional()
	p.expect(",")
	negative := p.conditional()
	p.expect(closing)
	return p.node(Choose, pos, positive, negative)
}

func (p *exprParser) quantifier(kind ExprKind, pos text.Pos) *Expr {
	variable := p.name()
	p.expect("in")
	first := p.conditional()
	p.expect("..")
	last := p.conditional()
	p.expect(":")
	e := p.node(kind, pos, first, last, p.conditional())
	e.Name = variable
	return e
}
