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
	if wide := wideEncoding(data); wide != nil {
		if decoded, err := wide.NewDecoder().Bytes(data); err == nil {
			data = decoded
		}
	}
	data = bytes.TrimSuffix(data, []byte{dosEndOfFile})
	var out strings.Builder
	out.Grow(len(data))
	for len(data) > 0 {
		plain := 0
		for plain < len(data) && (data[plain] >= ' ' && data[plain] < utf8.RuneSelf || data[plain] == '\n' || data[plain] == '\t') {
			plain++
		}
		out.Write(data[:plain])
		data = data[plain:]
		if len(data) == 0 {
			break
		}
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		data = data[size:]
		switch {
		case r == '\r':
			// Converting CRLF twice leaves CR CR LF.
			if !bytes.HasPrefix(data, []byte("\n")) && !bytes.HasPrefix(data, []byte("\r\n")) {
				out.WriteByte('\n')
			}
		case r == '\u0085' || r == '\u2028' || r == '\u2029':
			out.WriteByte('\n')
		case unicode.IsSpace(r):
			out.WriteByte(' ')
		case unicode.Is(unicode.Join_Control, r) && out.Len() > 0 && out.String()[out.Len()-1] >= utf8.RuneSelf:
			out.WriteRune(r) // part of an emoji, or of a word in Persian
		case !unicode.Is(unicode.Cf, r): // byte-order marks, soft hyphens, zero-width spaces
			out.WriteRune(r)
		}
	}
	return out.String()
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
