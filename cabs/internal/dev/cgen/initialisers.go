package cgen

import (
	"fmt"
	"strings"
)

func (g *sequential) prepareInitialisers() {
	g.prepareRecords()
	for range 2 {
		g.declare(g.aggregate())
	}
}

// aggregate returns a type without pointers, which may be an array of unknown length.
func (g *sequential) aggregate() ctype {
	element := choose(g.writer, []ctype{
		g.anyInteger(), charType, choose(g.writer, g.records), choose(g.writer, g.records),
		array{g.anyInteger(), g.between(2, 3)}, array{charType, g.between(2, 4)},
	})
	if is[*record](element) && g.oneIn(2) {
		return element
	}
	return array{element, g.IntN(2) * g.between(2, 4)}
}

// initialiseInBlock observes an object that is initialised when control passes it, or once if it is static.
func (g *sequential) initialiseInBlock() {
	t := g.aggregate()
	if g.oneIn(4) {
		literal := g.compoundLiteral(t, false)
		g.observe(g.pick(integersIn(literal.text, literal.typ)...))
		return
	}
	g.scoped(g.pick("", "", "for (int i = 0; i < 2; i++)"), func() {
		var v place
		g.oneOf(func() { v = g.define("", t, blockLocal) }, func() { v = g.define("static ", t, static) })
		g.observe("sizeof " + v.text)
		g.observeSome(integersIn(v.text, v.typ), 6)
		g.line("%s;", g.effect(g.integerWithin(v)))
	})
}

func (g *sequential) compoundLiteral(t ctype, constant bool) place {
	value, complete := g.initialiser(t, constant)
	if !strings.HasPrefix(value, "{") {
		value = "{" + value + "}"
	}
	return place{text: "((" + t.declare("") + ")" + value + ")", typ: complete}
}

// initialiser returns what follows the = of a declaration, and the type as that completes it.
func (g *sequential) initialiser(t ctype, constant bool) (string, ctype) {
	style := listStyle{sequential: g, constant: constant, free: g.has(initialisers)}
	style.designated = style.free && !g.oneIn(3)
	style.ranges = style.designated && g.oneIn(4)
	open, ok := t.(array)
	if !ok || open.length > 0 {
		return style.value(t), t
	}
	if isText(t) && g.oneIn(2) {
		length := g.IntN(shortArray)
		return g.stringLiteral(length), array{open.element, length + 1}
	}
	text, length := style.list(array{open.element, shortArray})
	return text, array{open.element, length}
}

// A listStyle holds the choices that last for a whole initialiser.
type listStyle struct {
	*sequential
	constant bool
	// free allows strings, and braces to be left out or added.
	free       bool
	designated bool
	ranges     bool
	// noString is set after a designator, where gcc 12 gives a bare string to the array that it designated.
	noString bool
}

// value initialises all of an object.
func (s listStyle) value(t ctype) string {
	switch t := t.(type) {
	case pointer:
		return s.pointerTo(t.target, s.constant)
	case integer:
		if s.free && s.oneIn(12) {
			return "{" + s.number() + "}"
		}
		return s.number()
	}
	if s.free && !s.noString && isText(t) && s.oneIn(2) {
		return fmt.Sprintf(s.pick("%s", "%s", "{%s}"), s.textFor(t))
	}
	text, _ := s.list(t)
	return text
}

func (s listStyle) number() string {
	if s.constant || !s.oneIn(3) {
		return s.sequential.constant()
	}
	return s.expression(s.IntN(2))
}

// textFor may fill the array so that no room is left for the final zero.
func (s listStyle) textFor(t ctype) string {
	return s.stringLiteral(s.between(0, min(partCount(t), shortArray)))
}

// list returns an initialiser in braces, and the number of parts up to the last one that it touches.
func (s listStyle) list(t ctype) (text string, extent int) {
	count := s.between(2, 6)
	if holdsPointer(t) {
		// No pointer may be left null.
		count, s.free, s.designated = partCount(t), false, false
	}
	var items []string
	at, jumped := cursor{{t, 0}}, false
	for len(items) < count && (len(at) > 0 || s.designated) {
		var designation, value string
		var ranged bool
		if s.designated && (len(at) == 0 || s.oneIn(2)) {
			at, designation, ranged = s.designate(t)
			jumped = true
		}
		s.noString = jumped && designation == ""
		at, value = s.item(at, ranged)
		items = append(items, designation+value)
		extent = max(extent, at[0].index+1)
		at = at.next()
		if ranged && len(at) > 1 {
			at = nil // gcc's manual does not say where a list goes on within a range
		}
	}
	return "{" + strings.Join(items, ", ") + s.pick("", "", "", ",") + "}", extent
}

// designate jumps to a random part of an object, which may have a value already.
func (s listStyle) designate(t ctype) (at cursor, designation string, ranged bool) {
	for last := ""; partCount(t) > 0 && (last == "" || s.oneIn(2)); t = at.typ() {
		p := part{t, s.IntN(partCount(t))}
		last = p.designator()
		if s.ranges && is[array](t) && s.oneIn(2) {
			last, ranged = fmt.Sprintf("[%d ... %d]", s.between(0, p.index), p.index), true
		}
		at, designation = append(at, p), designation+last
	}
	return at, designation + " = ", ranged
}

// item initialises the part at the cursor or, unless that is in a range, perhaps just its beginning.
// It returns the cursor at what it covered.
func (s listStyle) item(at cursor, ranged bool) (cursor, string) {
	// gcc 12 rejects a range of arrays whose values are not constant.
	s.constant = s.constant || ranged && !is[integer](at.typ())
	// Compilers differ on a designator into a struct that was given as one value.
	if t, ok := at.typ().(*record); ok && t.tag != "" && s.free && !s.designated && !s.constant && s.oneIn(2) {
		if source, ok := s.find(search{goal: ofType(t)}); ok {
			return at, source.text
		}
	}
	if ranged || !s.free || s.oneIn(2) {
		return at, s.value(at.typ())
	}
	for ; partCount(at.typ()) > 0; at = at.enter() {
		if !s.noString && isText(at.typ()) && s.oneIn(2) {
			return at, s.textFor(at.typ())
		}
	}
	return at, s.number()
}
