package cparse

import (
	"maps"

	"bboom/cabs/internal/front/cpp"
	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/internal/base/text"
)

// maxInitialised bounds the scalars that one initialiser names, since each deepens a term.
const maxInitialised = 1 << 14

// cursor walks an initialiser as C17 6.7.9 says.
type cursor struct {
	*parser
	values  int
	refusal *text.Error
}

// level is an aggregate whose parts are being filled. A path of them leads from the innermost braces to the part at hand.
type level struct {
	typ  *ctype.Type
	init *ctree.Initialiser
	next int64
	// end is past the last element named, which gives an array its length.
	end int64
}

// initialise reads the initialiser of a variable or a compound literal, which may complete its type.
func (p *parser) initialise(v *ctree.Symbol) {
	if v.Type.Kind != ctype.Array && !v.Type.IsComplete() {
		p.incomplete(v)
	}
	c := cursor{parser: p}
	var length int64
	if p.token.Is("{") {
		v.Init, length = c.braces(v.Type)
	} else {
		v.Init, length = c.whole(v.Type, p.assignment())
	}
	v.Defined = true
	if !v.Type.IsComplete() {
		v.Type = ctype.ArrayOf(v.Type.Elem, length)
	}
	if c.refusal != nil {
		v.Init, v.Refusal = &ctree.Initialiser{}, c.refusal
	}
}

func (c *cursor) refuse(at cpp.Pos, format string, args ...any) {
	if c.refusal == nil {
		c.refusal = at.Errorf(format, args...)
	}
}

// count reports whether there is room for more values.
func (c *cursor) count(at cpp.Pos, values int) bool {
	c.values += values
	if c.values > maxInitialised {
		c.refuse(at, "an initialiser may name at most %d values", maxInitialised)
	}
	return c.values <= maxInitialised
}

// takesWhole reports whether an expression initialises all of a type, not just its first scalar.
func (c *cursor) takesWhole(t *ctype.Type, e *ctree.Expr) bool {
	switch t.Kind {
	case ctype.Array:
		return e.Kind == ctree.Text && t.Elem.Kind == ctype.Integer && t.Elem.Width == e.Type.Elem.Width
	case ctype.Struct, ctype.Union:
		return t.Record == e.Type.Record
	}
	return true
}

func (c *cursor) whole(t *ctype.Type, e *ctree.Expr) (init *ctree.Initialiser, length int64) {
	if t.Kind != ctype.Array {
		c.count(e.Pos, 1)
		return &ctree.Initialiser{Value: c.assigned(e, t)}, 0
	}
	if e.Kind == ctree.Literal && c.Compatible(t.Unqualified(), e.Type.Unqualified()) && e.Symbol.Refusal == nil { // GNU C
		return e.Symbol.Init, e.Type.Length
	}
	if !c.takesWhole(t, e) {
		certain(e).Pos.Fail("an array needs an initialiser in braces, or a string of its kind")
	}
	if e.Refusal != nil {
		c.refusal = e.Refusal
	}
	init = &ctree.Initialiser{Parts: map[int64]*ctree.Initialiser{}}
	for i, unit := range e.Units {
		if unit != 0 && (t.Length == ctype.Unknown || int64(i) < t.Length) && c.count(e.Pos, 1) {
			init.Parts[int64(i)] = &ctree.Initialiser{Value: c.constant(e.Pos, t.Elem.Unqualified(), uint64(unit))}
		}
	}
	return init, int64(len(e.Units))
}

func (c *cursor) braces(t *ctype.Type) (init *ctree.Initialiser, length int64) {
	open := c.token.Pos
	if t.Kind == ctype.Vector {
		c.skipBrackets("{", "}")
		return &ctree.Initialiser{Value: c.unsupported(open, t, "vector types are not supported")}, 0
	}
	c.expect("{")
	outer := &level{typ: t, init: &ctree.Initialiser{}}
	for path, first := []*level{outer}, true; !c.token.Is("}"); first = false {
		switch {
		case c.beginsDesignator():
			path = c.designated(outer)
		case c.token.Is("{"):
			path = c.item(path, nil)
		default:
			e := c.assignment()
			if first && t.Kind == ctype.Array && c.takesWhole(t, e) {
				outer.init, outer.end = c.whole(t, e)
				outer.next = maxSize
			} else {
				path = c.item(path, e)
			}
		}
		if !c.accept(",") {
			break
		}
	}
	c.expect("}")
	if only := outer.init.Parts[0]; only != nil && t.IsScalar() {
		return only, 0
	}
	return outer.init, outer.end
}

// partType returns the type of the next part, or nil if there is none.
func (c *cursor) partType(l *level) *ctype.Type {
	switch t := l.typ; {
	case t.Kind == ctype.Array && (l.next < t.Length || t.Length == ctype.Unknown && l.next < maxSize/max(t.Elem.Size(), 1)):
		return t.Elem
	case t.IsRecord() && l.next < int64(len(t.Record.Fields)):
		return c.TypeOfField(t.Record.Fields[l.next])
	case t.IsScalar() && l.next == 0:
		return t
	}
	return nil
}

// set gives the next part its initialiser, and goes past it.
func (l *level) set(part *ctree.Initialiser) {
	if l.init.Parts == nil || l.typ.Kind == ctype.Union {
		l.init.Parts = map[int64]*ctree.Initialiser{}
	}
	l.init.Parts[l.next] = part
	l.next++
	l.end = max(l.end, l.next)
	if l.typ.Kind == ctype.Union {
		l.next = int64(len(l.typ.Record.Fields))
	}
}

// enter goes into the next part without braces, so what it has already stays.
func (c *cursor) enter(path []*level) []*level {
	top := path[len(path)-1]
	inner := &level{typ: c.partType(top), init: &ctree.Initialiser{}}
	if old := top.init.Parts[top.next]; old != nil {
		inner.init.Parts = maps.Clone(old.Parts) // a range shares it
		if old.Value != nil {
			c.refuse(old.Value.Pos, "overriding a part of this value is not supported")
		}
	}
	top.set(inner.init)
	return append(path, inner)
}

// item gives an expression, or else the braces at hand, to the next part on a path. Values that are too many are dropped, as in gcc.
func (c *cursor) item(path []*level, e *ctree.Expr) []*level {
	for len(path) > 1 && c.partType(path[len(path)-1]) == nil {
		path = path[:len(path)-1]
	}
	for {
		top := path[len(path)-1]
		switch t := c.partType(top); {
		case t == nil && e == nil:
			c.skipBrackets("{", "}")
		case t == nil:
		case e == nil:
			part, _ := c.braces(t)
			top.set(part)
		case c.takesWhole(t, e):
			part, _ := c.whole(t, e)
			top.set(part)
		default:
			path = c.enter(path)
			continue
		}
		return path
	}
}
