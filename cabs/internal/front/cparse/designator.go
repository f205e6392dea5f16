package cparse

import (
	"maps"
	"slices"

	"bboom/cabs/internal/front/cpp"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
)

func (c *cursor) beginsDesignator() bool {
	return c.token.Is(".") || c.token.Is("[") || isIdentifier(c.token) && c.peek().Is(":")
}

// span is the parts, by their indices, that a designator names at one level. Only a range names several.
type span struct{ first, last int64 }

// designated reads designators and their value, and returns the path to the part after it.
func (c *cursor) designated(outer *level) []*level {
	var spans []span
	for t := outer.typ; len(spans) == 0 || c.token.Is(".") || c.token.Is("["); {
		t, spans = c.designator(t, spans)
	}
	c.accept("=") // old GNU C has none
	path := []*level{outer}
	for depth, s := range spans {
		if depth > 0 {
			path = c.enter(path)
		}
		path[depth].next = s.first
	}
	at, before := c.token.Pos, c.values
	var e *ctree.Expr
	if !c.token.Is("{") {
		e = c.assignment()
	}
	path = c.item(path, e)
	if !slices.ContainsFunc(spans, func(s span) bool { return s.last > s.first }) {
		return path
	}
	if len(path) > len(spans) {
		c.refuse(at, "a range whose value lacks its braces is not supported")
	}
	value := path[len(spans)-1].init.Parts[spans[len(spans)-1].first]
	return (&repetition{c, at, spans, value, max(c.values-before, 1)}).fill(path[:1])
}

// designator reads one for an aggregate, and returns the type of the parts that it names.
func (c *cursor) designator(t *ctype.Type, spans []span) (*ctype.Type, []span) {
	at := c.token.Pos
	if !c.accept("[") {
		dotted := c.accept(".")
		name := c.identifier()
		if !dotted {
			c.expect(":")
		}
		for _, f := range c.findMember(t, name) {
			i := int64(slices.Index(t.Record.Fields, f))
			t, spans = f.Type, append(spans, span{i, i})
		}
		return t, spans
	}
	first := int64(c.integerConstant().Value)
	last := first
	if c.accept("...") {
		last = int64(c.integerConstant().Value)
	}
	c.expect("]")
	if t.Kind != ctype.Array || first < 0 || last < first || c.partType(&level{typ: t, next: last}) == nil {
		at.Fail("this designator names no element of %v", t)
	}
	return t.Elem, append(spans, span{first, last})
}

// repetition gives one value to all the parts that some spans name.
type repetition struct {
	*cursor
	at    cpp.Pos
	spans []span
	value *ctree.Initialiser
	// scalars counts those in the value.
	scalars int
}

// fill does so below the end of a path, and returns the path to the part after the last.
func (r *repetition) fill(path []*level) []*level {
	depth, after := len(path)-1, path
	top, s := path[depth], r.spans[depth]
	innermost := depth == len(r.spans)-1
	top.end = max(top.end, s.last+1)
	if innermost && top.typ.Kind == ctype.Array && r.value.IsZero() { // so that a huge array costs nothing
		maps.DeleteFunc(top.init.Parts, func(i int64, _ *ctree.Initialiser) bool { return i >= s.first && i <= s.last })
		top.next = s.last + 1
		return path
	}
	for i := s.first; i <= s.last && (i == s.first || r.count(r.at, r.scalars)); i++ {
		top.next = i
		if innermost {
			top.set(r.value)
		} else {
			after = r.fill(r.enter(slices.Clip(path)))
		}
	}
	return after
}
