package text

import (
	"bytes"
	"unicode/utf8"
)

// Original finds the bytes behind the parts of Decode's text, so that a file can be rewritten without knowing its encoding.
// UTF-16 and UTF-32 come out as UTF-8.
type Original struct {
	decoder
	// offset is where the decoder stands in the decoded text.
	offset int
}

// OriginalOf starts at the beginning of a file.
func OriginalOf(data []byte) *Original { return &Original{decoder: newDecoder(data)} }

// Between returns the bytes behind two offsets of the decoded text, with the invisible characters that follow.
// Line ends become "\n". Calls must move forward through the text.
func (o *Original) Between(start, end int) string {
	var kept []byte
	for len(o.rest) > 0 {
		before := o.decoder
		r, written := o.next()
		if r != dropped && o.offset >= end {
			o.decoder = before
			break
		}
		switch inside := o.offset > start || o.offset == start && r != dropped; {
		case inside && r == '\n':
			kept = append(kept, '\n')
		case inside && written[0] != '\r':
			kept = append(kept, written...)
		}
		if r != dropped {
			o.offset += utf8.RuneLen(r)
		}
	}
	return string(kept)
}

// Damaged reports whether a file is UTF-16 or UTF-32 with parts that are no characters, and so have no form in UTF-8.
func Damaged(data []byte) bool {
	wide := wideEncoding(data)
	if wide == nil {
		return false
	}
	decoded, decodeErr := wide.NewDecoder().Bytes(data)
	again, encodeErr := wide.NewEncoder().Bytes(decoded)
	return decodeErr != nil || encodeErr != nil || !bytes.Equal(again, data)
}
