package cparse

import (
	"strconv"
	"strings"

	"bboom/cabs/internal/front/cpp"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/internal/base/text"
)

func (p *parser) constant(at cpp.Pos, t *ctype.Type, value uint64) *ctree.Expr {
	e := p.node(ctree.Constant, t, at)
	if t.IsWord() {
		e.Value = t.Wrap(value)
	}
	return e
}

func (p *parser) number(t cpp.Token) *ctree.Expr {
	if t.IsFloating() {
		return p.floating(t)
	}
	n := t.Integer()
	const fromInt = 2 // in Model.Integers
	for rank := fromInt + n.Longs; rank <= fromInt+2; rank++ {
		signed, unsigned := p.Integers(true)[rank], p.Integers(false)[rank]
		switch {
		case !n.Unsigned && n.Value>>(signed.Width-1) == 0:
			return p.constant(t.Pos, signed, n.Value)
		case (n.Unsigned || !n.Decimal) && unsigned.Wrap(n.Value) == n.Value:
			return p.constant(t.Pos, unsigned, n.Value)
		}
	}
	return p.unsupported(t.Pos, p.LongLong, "%v is too large for long long, and __int128 is not supported; add the suffix U", t)
}

var (
	floatingConstant = text.Pattern(`^(?:0x[0-9a-f.]+p[+-]?\d+|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)(\w*)$`)
	floatingSuffixes = map[string]string{
		"": "double", "f": "float", "l": "long double", "w": "long double", "q": "_Float128", "f16": "_Float16", "f32": "_Float32",
		"f64": "_Float64", "f128": "_Float128", "f32x": "_Float32x", "f64x": "_Float64x", "df": "_Decimal32", "dd": "_Decimal64", "dl": "_Decimal128",
	}
)

// floating returns a constant, with its value if it is a float or a double.
func (p *parser) floating(t cpp.Token) *ctree.Expr {
	parts := floatingConstant().FindStringSubmatch(strings.ToLower(t.Text))
	switch {
	case strings.ContainsAny(t.Text, "ijIJ"):
		return p.unsupported(t.Pos, ctype.ComplexOf(p.Floats["double"]), "floating point (an imaginary constant) is not supported")
	case parts == nil || floatingSuffixes[parts[1]] == "":
		t.Pos.Fail("%v is not a number", t)
	}
	e := p.constant(t.Pos, p.Floats[floatingSuffixes[parts[1]]], 0)
	if bits := map[string]int{"": 64, "f": 32}[parts[1]]; bits != 0 {
		if x, err := strconv.ParseFloat(strings.TrimSuffix(parts[0], parts[1]), bits); err == nil {
			e.Float = &x
		}
	}
	return e
}

func (p *parser) unitType(e cpp.Encoding) *ctype.Type {
	switch e {
	case cpp.UTF16:
		return ctype.UShort
	case cpp.UTF32:
		return ctype.UInt
	case cpp.Wide:
		return p.WcharT
	}
	return ctype.Char
}

const recoded = "a literal with bytes that are not plain UTF-8 is not supported; write them as escapes"

func (p *parser) character(t cpp.Token) *ctree.Expr {
	typ := ctype.Int
	if t.Encoding() != cpp.Plain {
		typ = p.unitType(t.Encoding())
	}
	if t.Recoded {
		return p.unsupported(t.Pos, typ, recoded)
	}
	return p.constant(t.Pos, typ, uint64(t.Character()))
}

// stringLiteral joins the strings at hand.
func (p *parser) stringLiteral() *ctree.Expr {
	var parts []cpp.Token
	encoding := cpp.Plain
	for p.token.Kind == cpp.String {
		if e := p.token.Encoding(); e != cpp.Plain {
			if encoding != cpp.Plain && encoding != e {
				p.token.Pos.Fail("strings of two encodings cannot be joined")
			}
			encoding = e
		}
		parts = append(parts, p.advance())
	}
	e := p.node(ctree.Text, nil, parts[0].Pos)
	for _, part := range parts {
		e.Units = append(e.Units, part.Units(encoding)...)
		if part.Recoded {
			e.Refusal = part.Pos.Errorf(recoded)
		}
	}
	e.Units = append(e.Units, 0)
	e.Type = ctype.ArrayOf(p.unitType(encoding), int64(len(e.Units)))
	return e
}

// plainString reads a string that the compiler itself uses.
func (p *parser) plainString() string {
	if p.token.Kind != cpp.String {
		p.unexpected("a string")
	}
	return p.stringLiteral().Bytes()
}

func (p *parser) functionName(at cpp.Pos) *ctree.Expr {
	e := p.node(ctree.Text, nil, at)
	for _, b := range []byte(p.function.symbol.Name + "\x00") {
		e.Units = append(e.Units, uint32(b))
	}
	e.Type = ctype.ArrayOf(ctype.Char.Qualified(ctype.Const), int64(len(e.Units)))
	return e
}
