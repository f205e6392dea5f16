package cgen

import (
	"fmt"
	"slices"
	"strconv"
)

// A place is an lvalue without side effects. Its text may take any postfix operator.
type place struct {
	text     string
	typ      ctype
	bitField bool
	packed   bool
	// through is the pointer whose target this is, if any.
	through string
}

// A search describes a place that is wanted.
type search struct {
	goal func(ctype) bool
	// noBitField is for the operands of sizeof and typeof.
	noBitField bool
	// addressable asks for an aligned object that lasts until main ends.
	addressable bool
	// constant asks for an object whose address is a constant.
	constant bool
}

func ofType(wanted ctype) func(ctype) bool { return func(t ctype) bool { return t == wanted } }

// allows reports whether the search may enter a member, and can succeed there.
func (s search) allows(m member) bool {
	if m.bitField && (s.noBitField || s.addressable) || m.packed && s.addressable {
		return false
	}
	return s.reaches(m.typ)
}

func (s search) reaches(t ctype) bool { return s.goal(t) || s.reachesWithin(t) }

func (s search) reachesWithin(t ctype) bool {
	switch t := t.(type) {
	case array:
		return s.reaches(t.element)
	case pointer:
		return !s.constant && s.reaches(t.target)
	case *record:
		return slices.ContainsFunc(t.members, s.allows)
	}
	return false
}

// find returns a random place that fits, if one can be reached from the variables in scope.
func (g *sequential) find(s search) (place, bool) {
	roots := filter(g.variables, func(v variable) bool {
		return s.reaches(v.typ) && (!s.addressable || v.storage != blockLocal) && (!s.constant || v.storage == static)
	})
	if len(roots) == 0 {
		return place{}, false
	}
	return g.descend(choose(g.writer, roots).place, s), true
}

func (g *sequential) integerPlace() place {
	p, _ := g.find(search{goal: is[integer]})
	return p
}

func (g *sequential) integerWithin(p place) place { return g.descend(p, search{goal: is[integer]}) }

func (g *sequential) descend(p place, s search) place {
	for !s.goal(p.typ) || s.reachesWithin(p.typ) && g.oneIn(2) {
		switch t := p.typ.(type) {
		case array:
			p = g.element(p, t, s.constant)
		case pointer:
			p = place{text: g.pick("(*"+p.text+")", "(*"+p.text+")", p.text+"[0]"), typ: t.target, through: p.text}
		case *record:
			p = g.member(p, choose(g.writer, filter(t.members, s.allows)))
		}
	}
	return p
}

func (g *sequential) member(p place, m member) place {
	text := p.text + m.selector()
	if p.through != "" && m.name != "" && !g.oneIn(4) {
		text = p.through + "->" + m.name
	}
	return place{text: text, typ: m.typ, bitField: m.bitField, packed: p.packed || m.packed}
}

func (g *sequential) element(p place, t array, constant bool) place {
	index := g.index(t, constant)
	text := p.text + "[" + index + "]"
	// A pointer into a packed array would be misaligned.
	if !p.packed && g.oneIn(6) {
		text = g.pick("(*("+p.text+" + "+index+"))", "("+index+")["+p.text+"]")
	}
	return place{text: text, typ: t.element, packed: p.packed}
}

// index returns a subscript in range, which may follow + or -.
func (g *sequential) index(t array, constant bool) string {
	fixed := func() string { return strconv.Itoa(choose(g.writer, t.usedIndices())) }
	switch {
	case constant || g.oneIn(2):
		return fixed()
	case t.length > shortArray && !g.oneIn(3):
		return fmt.Sprintf("(%s & 1 ? %s : %s)", g.scalar(), fixed(), fixed())
	}
	return fmt.Sprintf("(unsigned)%s %% %d", g.scalar(), t.length)
}

// scalar returns the name of an integer variable.
func (g *sequential) scalar() string {
	return choose(g.writer, filter(g.variables, func(v variable) bool { return is[integer](v.typ) })).text
}

func filter[T any](all []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(all), func(x T) bool { return !keep(x) })
}
