package text

import (
	"cmp"
	"sort"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// Spot is a place as editors count it: both numbers start at 0, and the second counts UTF-16 code units.
type Spot struct {
	Line      int `json:"line"`
	Character int `json:"character"`
}

// Compare orders spots as they come in the text.
func (s Spot) Compare(other Spot) int {
	return cmp.Or(cmp.Compare(s.Line, other.Line), cmp.Compare(s.Character, other.Character))
}

// Spots translates between an editor's text and Decode's, which has no invisible characters and knows more line ends.
type Spots struct {
	// starts has a cursor for each decoded line, and one for each stride within a long one.
	starts []cursor
}

// stride bounds the characters that a look-up reads. A generated line can have thousands of names.
const stride = 256

// cursor stands at one place in both texts.
type cursor struct {
	decoder
	Spot
	pos Pos
	// offset counts the decoded bytes.
	offset int
}

// SpotsOf reads the text of an editor.
func SpotsOf(source string) Spots {
	c := cursor{decoder: decoder{rest: []byte(source)}, pos: Pos{1, 1}}
	starts := make([]cursor, 1, strings.Count(source, "\n")+1)
	starts[0] = c
	for len(c.rest) > 0 {
		if r := c.advance(); r != dropped && c.pos.Column%stride == 1 {
			starts = append(starts, c)
		}
	}
	return Spots{starts}
}

func (c *cursor) advance() rune {
	r, written := c.next()
	switch {
	case written[0] == '\r' && len(c.rest) > 0 && c.rest[0] == '\n':
	case written[0] == '\r' || written[0] == '\n':
		c.Spot = Spot{Line: c.Line + 1}
	default:
		for _, character := range string(written) {
			c.Character += utf16.RuneLen(character)
		}
	}
	if r == dropped {
		return r
	}
	c.offset += utf8.RuneLen(r)
	c.pos.Column++
	if r == '\n' {
		c.pos = Pos{c.pos.Line + 1, 1}
	}
	return r
}

// seek returns the last cursor that is not past a goal, and stays on its line.
func (s Spots) seek(past func(*cursor) bool) cursor {
	c := s.starts[max(sort.Search(len(s.starts), func(i int) bool { return past(&s.starts[i]) })-1, 0)]
	for len(c.rest) > 0 {
		before := c
		if c.advance() == '\n' || c.Line > before.Line || past(&c) {
			return before
		}
	}
	return c
}

// At returns where the character at a place starts. A place past the end of its line, or of the text, is at that end.
func (s Spots) At(pos Pos) Spot {
	return s.seek(func(c *cursor) bool { return c.pos.Compare(pos) > 0 }).Spot
}

// AtOffset is At for a byte of the decoded text.
func (s Spots) AtOffset(offset int) Spot {
	return s.seek(func(c *cursor) bool { return c.offset > offset }).Spot
}

// Offset is the inverse of AtOffset.
func (s Spots) Offset(spot Spot) int {
	return s.seek(func(c *cursor) bool { return c.Compare(spot) > 0 }).offset
}
