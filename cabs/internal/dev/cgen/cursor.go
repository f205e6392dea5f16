package cgen

import "fmt"

// A cursor is the position within a braced initialiser: the way from the object to one of its parts.
type cursor []part

// A part is an element or a member of an aggregate.
type part struct {
	whole ctype
	index int
}

// partCount is zero for a scalar.
func partCount(t ctype) int {
	switch t := t.(type) {
	case array:
		return t.length
	case *record:
		return len(t.members)
	}
	return 0
}

func (p part) typ() ctype {
	if t, ok := p.whole.(*record); ok {
		return t.members[p.index].typ
	}
	return p.whole.(array).element
}

// designator is empty for an anonymous struct.
func (p part) designator() string {
	if t, ok := p.whole.(*record); ok {
		return t.members[p.index].selector()
	}
	return fmt.Sprintf("[%d]", p.index)
}

func (c cursor) typ() ctype { return c[len(c)-1].typ() }

// enter moves to the first part of the current one, as an initialiser that leaves out braces does.
func (c cursor) enter() cursor { return append(c, part{c.typ(), 0}) }

// next moves to the part after the current one. The cursor is empty past the end of the object.
func (c cursor) next() cursor {
	for ; len(c) > 0; c = c[:len(c)-1] {
		last := &c[len(c)-1]
		last.index++
		if last.index < partCount(last.whole) {
			break
		}
	}
	return c
}
