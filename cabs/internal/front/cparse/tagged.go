package cparse

import (
	"math"
	"math/bits"

	"bboom/cabs/internal/front/cpp"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
)

// maxSize keeps sizes, even in bits, far from overflow.
const maxSize = 1 << 56

// tag reads a keyword, its attributes and its tag, and returns the type that they name so far, if any.
func (p *parser) tag(into *attributes) (keyword, tag cpp.Token, known *ctype.Type) {
	keyword = p.advance()
	p.attributes(into)
	if p.token.Is("{") {
		return keyword, cpp.Token{Pos: keyword.Pos}, nil
	}
	tag = p.identifier()
	known = p.lookUpTag(tag.Text)
	if p.token.Is("{") || p.token.Is(";") { // these declare the tag anew in an inner scope
		known = p.scope.tags[tag.Text]
	}
	switch {
	case known == nil:
	case known.Record.Keyword != keyword.Text:
		tag.Pos.Fail("%s is the tag of %v", tag.Text, known)
	case p.token.Is("{") && (known.Record.Complete || p.defining[known.Record]):
		tag.Pos.Fail("%v is defined twice", known)
	}
	return keyword, tag, known
}

func (p *parser) record() *ctype.Type {
	var a attributes
	keyword, tag, t := p.tag(&a)
	if t == nil {
		t = ctype.RecordOf(keyword.Text, tag.Text)
		p.records = append(p.records, t)
		p.declareTag(t)
	}
	if !p.accept("{") {
		return t
	}
	p.defining[t.Record] = true
	body := members{names: map[string]bool{}}
	for !p.token.Is("}") {
		p.memberDeclaration(&body)
	}
	limit := p.advance().Pack
	p.attributes(&a)
	p.reshaped(t, a) // fails if there is anything to do
	t.Define(body.list, a.Packing, int64(limit))
	return t
}

func (p *parser) declareTag(t *ctype.Type) {
	if t.Record.Tag != "" {
		p.scope.tags[t.Record.Tag] = t
	}
}

// members is a struct or union so far.
type members struct {
	list  []ctype.Member
	names map[string]bool
	size  int64
}

func (m *members) add(at cpp.Pos, member ctype.Member) {
	m.size += member.Type.Size()
	switch {
	case m.names[member.Name] && member.Name != "":
		at.Fail("there are two members named %s", member.Name)
	case m.size > maxSize:
		at.Fail("this type is too large")
	}
	m.list, m.names[member.Name] = append(m.list, member), true
}

func (p *parser) memberDeclaration(into *members) {
	switch {
	case p.accept(";"):
		return
	case p.token.Is("_Static_assert"):
		p.staticAssertion()
		return
	case !p.beginsType(p.token) && isIdentifier(p.token):
		p.undeclared(p.token)
	case !p.beginsType(p.token):
		p.unexpected("a member")
	}
	s := p.typedSpecifiers()
	if p.accept(";") {
		if s.tagless {
			into.add(s.pos, ctype.Member{Type: s.base, Packing: s.Packing})
		}
		return
	}
	for more := true; more; more = p.accept(",") {
		at := p.token.Pos
		into.add(at, p.member(s))
	}
	if !p.token.Is("}") { // gcc lets the last ';' be missing
		p.expect(";")
	}
}

func (p *parser) member(s specifiers) ctype.Member {
	d := declarator{attributes: s.attributes, name: cpp.Token{Pos: p.token.Pos}}
	if !p.token.Is(":") {
		d = p.declarator(s, named)
	}
	m := ctype.Member{Name: d.name.Text, BitField: p.accept(":")}
	var width uint64
	if m.BitField {
		width = p.integerConstant().Value
		p.attributes(&d.attributes)
	}
	m.Type, m.Packing, m.Bits = p.typeOfDeclarator(s.base, d), d.Packing, int(width)
	switch at, t := d.name.Pos, m.Type; {
	case d.refusal != nil:
		cpp.Raise(d.refusal)
	case isVariablyModified(t):
		at.Fail("a member of variable length is not supported")
	case t.Kind != ctype.Array && !t.IsComplete():
		at.Fail("the member %s has an incomplete type%s", m.Name, p.completion(t, "; should it be a pointer?"))
	case m.BitField && (t.Kind != ctype.Integer || t.Is(ctype.Atomic)):
		at.Fail("a bit-field cannot have the type %v", t)
	case m.BitField && (width > uint64(t.Width) || width == 0 && m.Name != ""):
		at.Fail("a bit-field of %v cannot have %d bits", t, int64(width))
	}
	return m
}

// completion names the header that completes a type, or else returns a hint of the caller's.
func (p *parser) completion(t *ctype.Type, otherwise string) string {
	if t.IsRecord() {
		if header := p.library().headers()[t.Unqualified().String()]; header != "" {
			return "; add #include <" + header + ">"
		}
	}
	return otherwise
}

func (p *parser) enum() *ctype.Type {
	var a attributes
	_, tag, forward := p.tag(&a)
	if !p.accept("{") {
		if forward == nil { // GNU C lets an enum be named before it is defined
			forward = ctype.EnumOf(tag.Text, ctype.UInt)
			p.declareTag(forward)
		}
		return forward
	}
	enumerators := []*ctree.Symbol{p.enumerator(nil)}
	for p.accept(",") && !p.token.Is("}") {
		enumerators = append(enumerators, p.enumerator(enumerators[len(enumerators)-1]))
	}
	p.expect("}")
	p.attributes(&a)
	if a.Aligned != 0 || a.vectorSize != 0 {
		a.shaping.Pos.Fail("the attributes aligned and vector_size are not supported for an enum")
	}
	underlying := p.reshaped(p.holding(enumerators, a.Packed), a)
	t := ctype.EnumOf(tag.Text, underlying)
	if forward != nil {
		if underlying != ctype.UInt {
			tag.Pos.Fail("an enum of type %v that is named before it is defined is not supported", underlying)
		}
		t = forward
	}
	t.Record.Complete = true
	p.declareTag(t)
	for _, e := range enumerators {
		if e.Type != ctype.Int {
			e.Type = t
		}
	}
	return t
}

func (p *parser) enumerator(previous *ctree.Symbol) *ctree.Symbol {
	name := p.identifier()
	p.idleAttributes(&attributes{})
	e := &ctree.Symbol{Name: name.Text, Pos: name.Pos, Class: ctree.Enumerator, Type: ctype.Int}
	switch {
	case p.accept("="):
		value := p.integerConstant()
		e.Value, e.Type = value.Value, ctype.Promoted(value.Type)
	case previous != nil:
		e.Value, e.Type = previous.Type.Wrap(previous.Value+1), previous.Type
		if less, _ := cpp.Compute("<", e.Value, previous.Value, e.Type.Signed); less != 0 {
			name.Pos.Fail("the value of %s overflows", e.Name)
		}
	}
	if ctype.Int.Wrap(e.Value) == e.Value && (e.Type.Signed || e.Value <= math.MaxInt32) {
		e.Type = ctype.Int
	}
	p.introduce(e)
	return e
}

// holding returns the type that gcc gives an enum: unsigned unless a value is negative, and no narrower than int unless packed.
func (p *parser) holding(enumerators []*ctree.Symbol, packed bool) *ctype.Type {
	needed, signed := 0, false
	for _, e := range enumerators {
		magnitude := e.Value
		if e.Type.Signed && int64(e.Value) < 0 {
			magnitude, signed = ^e.Value, true
		}
		needed = max(needed, bits.Len64(magnitude))
	}
	if signed {
		needed++
	}
	width := ctype.Int.Width
	if packed {
		width = ctype.Char.Width
	}
	for width < min(needed, 64) {
		width *= 2
	}
	return p.IntegerOf(width, signed)
}
