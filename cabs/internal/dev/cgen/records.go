package cgen

import (
	"fmt"
	"strings"
)

// prepareRecords makes sure of two struct types, of which the second may hold the first, and of variables for them.
func (g *sequential) prepareRecords() {
	for len(g.records) < 2 {
		t := g.defineRecord(g.fresh("s"), g.records)
		g.records = append(g.records, t)
		g.declare(g.perhapsArray(t))
	}
}

func (g *sequential) perhapsArray(t ctype) ctype {
	if g.oneIn(3) {
		return array{t, g.between(1, 3)}
	}
	return t
}

// defineRecord writes a struct whose members may have some other struct types.
func (g *sequential) defineRecord(tag string, nested []*record) *record {
	t := &record{tag: tag}
	body := g.members(t, nested)
	attribute, pragma := "", false
	if g.has(layout) || g.has(bitFields) && g.oneIn(3) {
		attribute = g.pick("", "", " __attribute__((packed))", " "+g.alignment(), " __attribute__((packed, aligned(4)))")
		pragma = g.oneIn(8)
	}
	for i := range t.members {
		t.members[i].packed = t.members[i].packed || pragma || strings.Contains(attribute, "packed")
	}
	if pragma {
		g.line("#pragma pack(push, %d)", 1<<g.IntN(3))
		defer g.line("#pragma pack(pop)")
	}
	if g.oneIn(2) {
		g.line("struct%s %s { %s };", attribute, tag, body)
	} else {
		g.line("struct %s { %s }%s;", tag, body, attribute)
	}
	return t
}

func (g *sequential) alignment() string {
	return fmt.Sprintf("__attribute__((aligned(%d)))", 1<<g.IntN(6))
}

// members fills a struct, and returns the text between its braces.
func (g *sequential) members(t *record, nested []*record) string {
	var declarations []string
	for range g.between(2, 4) {
		var m member
		var text string
		switch {
		case g.has(bitFields) && (len(t.members) == 0 || !g.oneIn(3)):
			m, text = g.bitField()
		case t.tag != "" && g.oneIn(10):
			inner := &record{}
			m, text = member{typ: inner}, "struct { "+g.members(inner, nil)+" };"
		default:
			m, text = g.plainMember(nested)
		}
		t.members = append(t.members, m)
		declarations = append(declarations, text)
	}
	return strings.Join(declarations, " ")
}

func (g *sequential) plainMember(nested []*record) (member, string) {
	m := member{name: g.fresh("m"), typ: g.perhapsArray(g.anyInteger())}
	switch {
	case len(nested) > 0 && g.oneIn(3):
		m.typ = g.perhapsArray(choose(g.writer, nested))
	case g.oneIn(6):
		m.typ = array{charType, g.between(2, 5)}
	}
	text := m.typ.declare(m.name)
	if g.has(layout) && g.oneIn(4) {
		g.oneOf(
			func() { text += " " + g.alignment() },
			func() { text = "_Alignas(32) " + text },
			func() { text, m.packed = text+" __attribute__((packed))", true },
		)
	}
	return m, text + ";"
}

// bitField returns a named bit-field, at times with an unnamed one beside it.
func (g *sequential) bitField() (member, string) {
	t, gap := g.anyInteger(), g.anyInteger()
	m := member{name: g.fresh("b"), typ: t, bitField: true}
	// Promotion changes around the width of int.
	width := min(t.bits, choose(g.writer, []int{1, 31, 32, 33, g.between(1, t.bits), g.between(1, t.bits), g.between(1, t.bits)}))
	text := fmt.Sprintf("%s : %d;", t.declare(m.name), width)
	if g.oneIn(4) {
		unnamed := fmt.Sprintf("%s : %d;", gap.name, g.IntN(2)*g.between(1, gap.bits))
		text = g.pick(text+" "+unnamed, unnamed+" "+text)
	}
	return m, text
}

func (g *sequential) useBitField() {
	p := g.integerPlace()
	for tries := 0; !p.bitField && tries < 20; tries++ {
		p = g.integerPlace()
	}
	if g.oneIn(2) {
		g.update(p)
		return
	}
	g.observe(g.pick("~"+p.text, "-"+p.text, p.text+" * 0 - 1", "-1 < "+p.text, "sizeof(+"+p.text+")",
		p.text+" << 31", g.operation(p.text, g.expression(0))))
}

func (g *sequential) observeLayout() {
	t := choose(g.writer, g.records)
	name := t.declare("")
	questions := []string{
		"sizeof(" + name + ")", "_Alignof(" + name + ")", "sizeof(" + array{t, 3}.declare("") + ")",
		g.pick("_Alignof(", "__alignof__(") + g.perhapsArray(g.anyInteger()).declare("") + ")",
	}
	if path, ok := g.memberPath(t); ok {
		offset := "offsetof(" + name + ", " + strings.TrimPrefix(path, ".") + ")"
		questions = append(questions, offset, offset, offset, "sizeof((("+name+" *)0)[0]"+path+")")
	}
	g.observe(g.pick(questions...))
}

// memberPath leads from an object to one of its integers, unless it meets a struct that has only bit-fields.
func (g *sequential) memberPath(t ctype) (string, bool) {
	switch t := t.(type) {
	case array:
		rest, ok := g.memberPath(t.element)
		return fmt.Sprintf("[%d]%s", g.IntN(t.length), rest), ok
	case *record:
		whole := filter(t.members, func(m member) bool { return !m.bitField })
		if len(whole) == 0 {
			return "", false
		}
		m := choose(g.writer, whole)
		rest, ok := g.memberPath(m.typ)
		return m.selector() + rest, ok
	}
	return "", true
}
