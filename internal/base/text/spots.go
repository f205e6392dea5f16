package text

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf16"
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
	// starts has a cursor for each decoded line.
	starts []cursor
}

// cursor stands at one place in both texts.
type cursor struct {
	decoder
	Spot
	pos Pos
}

// SpotsOf reads the text of an editor.
func SpotsOf(source string) Spots {
	c := cursor{decoder: decoder{rest: []byte(source)}, pos: Pos{1, 1}}
	starts := make([]cursor, 1, strings.Count(source, "\n")+1)
	starts[0] = c
	for len(c.rest) > 0 {
		if c.advance() == '\n' {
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
	if r == '\n' {
		c.pos = Pos{c.pos.Line + 1, 1}
	} else if r != dropped {
		c.pos.Column++
	}
	return r
}

// At returns where the character at a place starts. A place past the end of its line, or of the text, is at that end.
func (s Spots) At(pos Pos) Spot {
	c := s.starts[min(max(pos.Line, 1), len(s.starts))-1]
	for len(c.rest) > 0 {
		before := c
		if r := c.advance(); r == '\n' || c.Line > before.Line || c.pos.Compare(pos) > 0 {
			return before.Spot
		}
	}
	return c.Spot
}

// Pos is the inverse of At.
func (s Spots) Pos(spot Spot) Pos {
	line, exact := slices.BinarySearchFunc(s.starts, spot, cursor.Compare)
	if !exact {
		line = max(line-1, 0)
	}
	c := s.starts[line]
	for len(c.rest) > 0 {
		before := c
		if c.advance() == '\n' || c.Compare(spot) > 0 {
			return before.pos
		}
	}
	return c.pos
}
