package cpp

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// Integer is an integer constant as it is written.
type Integer struct {
	Value             uint64
	Decimal, Unsigned bool
	// Longs counts the letters L in its suffix.
	Longs int
}

// IsFloating reports whether a Number is a floating or an imaginary constant.
func (t Token) IsFloating() bool {
	s := strings.ToLower(t.Text)
	if strings.HasPrefix(s, "0x") {
		return strings.ContainsAny(s, ".pij")
	}
	return strings.ContainsAny(s, ".eij")
}

var integerSuffixes = []string{"", "l", "ll", "u", "ul", "ull", "lu", "llu"}

// Integer reads a Number.
func (t Token) Integer() Integer {
	s := strings.ToLower(t.Text)
	digits := strings.TrimRight(s, "ul")
	suffix := s[len(digits):]
	value, err := strconv.ParseUint(digits, 0, 64)
	switch {
	case errors.Is(err, strconv.ErrRange):
		t.Pos.Fail("%v does not fit in 64 bits", t)
	case err != nil, strings.ContainsAny(digits, "_o"), !slices.Contains(integerSuffixes, suffix):
		t.Pos.Fail("%v is not an integer", t)
	}
	return Integer{Value: value, Decimal: s[0] != '0', Unsigned: strings.Contains(suffix, "u"), Longs: strings.Count(suffix, "l")}
}

// Encoding is the prefix of a character constant or a string.
type Encoding string

// The encodings.
const (
	Plain Encoding = ""
	UTF8  Encoding = "u8"
	UTF16 Encoding = "u"
	UTF32 Encoding = "U"
	Wide  Encoding = "L"
)

// Encoding returns the prefix of a Character or a String.
func (t Token) Encoding() Encoding { return Encoding(t.Text[:strings.IndexAny(t.Text, `"'`)]) }

// Units returns what stands between the quotes of a Character or a String, in an encoding.
func (t Token) Units(e Encoding) (units []uint32) {
	for rest := t.Text[len(t.Encoding())+1 : len(t.Text)-1]; rest != ""; {
		if rest[0] != '\\' {
			r, size := utf8.DecodeRuneInString(rest)
			units, rest = e.appendRune(units, r), rest[size:]
			continue
		}
		value, size := t.escape(rest[1:])
		if rest[1] == 'u' || rest[1] == 'U' {
			units = e.appendRune(units, rune(value))
		} else {
			units = append(units, value&e.largestUnit())
		}
		rest = rest[1+size:]
	}
	return units
}

func (e Encoding) largestUnit() uint32 {
	switch e {
	case Plain, UTF8:
		return 1<<8 - 1
	case UTF16:
		return 1<<16 - 1
	}
	return 1<<32 - 1
}

func (e Encoding) appendRune(units []uint32, r rune) []uint32 {
	switch {
	case e == Plain || e == UTF8:
		for _, b := range utf8.AppendRune(nil, r) {
			units = append(units, uint32(b))
		}
		return units
	case e == UTF16 && utf16.RuneLen(r) == 2:
		high, low := utf16.EncodeRune(r)
		return append(units, uint32(high), uint32(low))
	}
	return append(units, uint32(r))
}

// escape reads what follows a backslash.
func (t Token) escape(s string) (value uint32, size int) {
	const letters, meanings = "abeEfnrtv", "\a\b\x1b\x1b\f\n\r\t\v"
	if i := strings.IndexByte(letters, s[0]); i >= 0 {
		return uint32(meanings[i]), 1
	}
	from, least, most, base := 1, 1, len(s), 16
	switch s[0] {
	case 'x':
	case 'u':
		least, most = 4, 4
	case 'U':
		least, most = 8, 8
	case '0', '1', '2', '3', '4', '5', '6', '7':
		from, most, base = 0, 3, 8
	default:
		if s[0] >= utf8.RuneSelf {
			t.Pos.Fail("%v has an escape that C does not know", t)
		}
		return uint32(s[0]), 1
	}
	for size = from; size < min(len(s), from+most); size++ {
		digit, err := strconv.ParseUint(s[size:size+1], base, 8)
		if err != nil {
			break
		}
		value = value*uint32(base) + uint32(digit)
	}
	if size-from < least {
		t.Pos.Fail("%v has an escape with too few digits", t)
	}
	return value, size
}

// Character returns the value of a character constant. A plain char is signed, and several make one int.
func (t Token) Character() int64 {
	e := t.Encoding()
	units := t.Units(e)
	switch {
	case len(units) == 0:
		t.Pos.Fail("a character constant must not be empty")
	case e == Wide:
		return int64(int32(units[len(units)-1]))
	case e != Plain:
		return int64(units[len(units)-1])
	case len(units) == 1:
		return int64(int8(units[0]))
	}
	var packed uint32
	for _, unit := range units {
		packed = packed<<8 | unit
	}
	return int64(int32(packed))
}

func quote(s string) string { return `"` + escaper.Replace(s) + `"` }

var escaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`)
