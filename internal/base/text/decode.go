// Package text reads source files as people save them, and reports errors at places in them.
package text

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// MaxProgramSize bounds a .bp file. It is far above real use, and keeps a wrong file from being read whole.
const MaxProgramSize = 32 << 20

// DisplayName returns what messages call the file at a path.
func DisplayName(path string) string {
	if path == "-" {
		return "<stdin>"
	}
	return path
}

// ReadFile returns the bytes of a file, or of standard input for "-".
// It refuses more than limit bytes without reading the rest.
func ReadFile(path string, limit int) ([]byte, error) {
	input := os.Stdin
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, unreadable(path, err)
		}
		defer func() { _ = file.Close() }()
		input = file
	}
	var data bytes.Buffer
	if info, err := input.Stat(); err == nil && info.Mode().IsRegular() {
		if info.Size() > int64(limit) {
			return nil, TooLarge(path, limit)
		}
		data.Grow(int(info.Size()) + bytes.MinRead)
	}
	if _, err := data.ReadFrom(io.LimitReader(input, int64(limit)+1)); err != nil {
		return nil, unreadable(path, err)
	}
	if data.Len() > limit {
		return nil, TooLarge(path, limit)
	}
	return data.Bytes(), nil
}

// TooLarge is the error for a file of more than limit bytes.
func TooLarge(path string, limit int) *Error {
	return &Error{File: DisplayName(path), Pos: Pos{1, 1}, Message: fmt.Sprintf("the file is larger than the limit of %d MiB", limit>>20)}
}

func unreadable(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot read %s: %w", path, err)
}

// Decode returns a file's text as UTF-8 with "\n" line ends and plain spaces.
// It recognises UTF-16 and UTF-32, and reads bytes that are not UTF-8 as Windows-1252.
func Decode(data []byte) string {
	d := newDecoder(data)
	var out strings.Builder
	out.Grow(len(d.rest))
	for {
		out.Write(d.plain())
		if len(d.rest) == 0 {
			return out.String()
		}
		if r, _ := d.next(); r != dropped {
			out.WriteRune(r)
		}
	}
}

// decoder reads a file character by character.
type decoder struct {
	rest []byte
	// last is the last character that was not dropped.
	last rune
	// legacy marks a file in an older encoding, where the bytes of UTF-8's NEL are ordinary text.
	legacy bool
}

// dropped stands for a character that the decoded text leaves out.
const dropped rune = -1

func newDecoder(data []byte) decoder {
	if wide := wideEncoding(data); wide != nil {
		if decoded, err := wide.NewDecoder().Bytes(data); err == nil {
			data = decoded
		}
	}
	return decoder{rest: bytes.TrimSuffix(data, []byte{dosEndOfFile}), legacy: !utf8.Valid(data) && bytes.ContainsAny(data, "\r\n")}
}

// plain takes the characters ahead that stand for themselves.
func (d *decoder) plain() []byte {
	data, count := d.rest, 0
	for count < len(data) && (data[count] >= ' ' && data[count] < utf8.RuneSelf || data[count] == '\n' || data[count] == '\t') {
		count++
	}
	if count > 0 {
		d.rest, d.last = data[count:], rune(data[count-1])
	}
	return data[:count]
}

// next takes one character, and returns what it reads as and how it was written.
func (d *decoder) next() (r rune, written []byte) {
	r, size := utf8.DecodeRune(d.rest)
	if r == utf8.RuneError && size == 1 {
		r = charmap.Windows1252.DecodeByte(d.rest[0])
	}
	written, d.rest = d.rest[:size], d.rest[size:]
	switch {
	case r >= ' ' && r < utf8.RuneSelf || r == '\n' || r == '\t':
	case r == '\r' && (bytes.HasPrefix(d.rest, []byte("\n")) || bytes.HasPrefix(d.rest, []byte("\r\n"))): // converting CRLF twice leaves CR CR LF
		return dropped, written
	case r == '\r' || r == '\u0085' && !d.legacy || r == '\u2028' || r == '\u2029':
		r = '\n'
	case unicode.IsSpace(r):
		r = ' '
	case unicode.Is(unicode.Join_Control, r) && d.last >= utf8.RuneSelf: // part of an emoji, or of a word in Persian
	case unicode.Is(unicode.Cf, r): // byte-order marks, soft hyphens, zero-width spaces
		return dropped, written
	}
	d.last = r
	return r, written
}

const dosEndOfFile = 0x1a

func wideEncoding(data []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(data, []byte("\xff\xfe")) || mostlyZero(data, 1):
		return utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)
	case bytes.HasPrefix(data, []byte("\xfe\xff")) || mostlyZero(data, 0):
		return utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)
	}
	return nil
}

// mostlyZero recognises unmarked UTF-16 by the high bytes of its ASCII characters.
func mostlyZero(data []byte, parity int) bool {
	sample := data[:min(len(data), 4096)]
	zeros := 0
	for i := parity; i < len(sample); i += 2 {
		if sample[i] == 0 {
			zeros++
		}
	}
	return zeros > len(sample)/4
}
