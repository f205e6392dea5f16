package libc

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"bboom/cabs/internal/front/ctype"
	"bboom/internal/base/text"
)

// Directive is a part of a format: plain text, or one conversion.
type Directive struct {
	Text             string
	Verb             byte // 0 for plain text
	Flags            string
	Width, Precision Amount
	Length           string // the modifier, such as ll
	// Set has the characters that %s, %c or %[ takes from the input.
	Set Characters
}

// Amount is a width or a precision.
type Amount int

// The amounts that are no numbers.
const (
	Absent Amount = -1 - iota
	FromArgument
)

// Characters is a set of bytes.
type Characters [4]uint64

func (s *Characters) add(from, to byte) {
	for c := int(from); c <= int(to); c++ {
		s[c/64] |= 1 << (c % 64)
	}
}

func (s Characters) others() Characters { return Characters{^s[0], ^s[1], ^s[2], ^s[3]} }

const (
	lengths = `(hh|ll|[hlqLjzZt]?)`
	// Spaces are the characters that scanf skips.
	Spaces = " \t\n\v\f\r"
)

var (
	printed = text.Pattern(`^%([-+ #0'I]*)(\*|\d{0,9})(\.(?:\*|\d{0,9})|)` + lengths + `([diouxXeEfFgGaAcspm%])`)
	scanned = text.Pattern(`^%(\*?)([1-9]\d{0,8}|)()` + lengths + `([diouxXeEfFgGaAcs%]|\[(?:\^[^\x00]|[^^])[^\]]*\])`)
)

// PrintFormat splits a format of printf. The error names a conversion that is not modelled.
func PrintFormat(format string) ([]Directive, error) { return split(format, printed()) }

// ScanFormat does so for scanf.
func ScanFormat(format string) ([]Directive, error) { return split(format, scanned()) }

var anyConversion = text.Pattern(`^%[^a-zA-Z]{0,12}` + lengths + `[a-zA-Z]?`)

func split(format string, conversion *regexp.Regexp) (all []Directive, err error) {
	format, _, _ = strings.Cut(format, "\x00")
	for format != "" {
		if text, _, _ := strings.Cut(format, "%"); text != "" {
			all, format = append(all, Directive{Text: text}), format[len(text):]
			continue
		}
		parts := conversion.FindStringSubmatch(format)
		if parts == nil {
			return nil, fmt.Errorf("the conversion %s is not supported", anyConversion().FindString(format))
		}
		d := Directive{Text: parts[0], Flags: parts[1], Width: amount(parts[2]), Precision: amount(parts[3]), Length: parts[4], Verb: parts[5][0]}
		d.Set = setOf(parts[5])
		all, format = append(all, d), format[len(d.Text):]
	}
	return all, nil
}

func amount(text string) Amount {
	switch digits := strings.TrimPrefix(text, "."); {
	case text == "":
		return Absent
	case digits == "*":
		return FromArgument
	default:
		n, _ := strconv.Atoi(digits) // no digits are a precision of 0
		return Amount(n)
	}
}

func setOf(verb string) (set Characters) {
	switch verb[0] {
	case 'c':
		return set.others()
	case 's':
		return setOf("[^" + Spaces + "]")
	case '[':
		members, negated := strings.CutPrefix(verb[1:len(verb)-1], "^")
		for i, c := range []byte(members) {
			if c == '-' && i > 0 && i+1 < len(members) && members[i-1] <= members[i+1] {
				set.add(members[i-1], members[i+1])
			} else {
				set.add(c, c)
			}
		}
		if negated {
			return set.others()
		}
	}
	return set
}

// Is reports whether the directive is one of some conversions.
func (d Directive) Is(verbs string) bool { return strings.IndexByte(verbs, d.Verb) >= 0 }

// Has reports whether a conversion has one of some flags.
func (d Directive) Has(flags string) bool { return strings.ContainsAny(d.Flags, flags) }

// The conversions, by what they convert.
const (
	Integers = "diouxX"
	Floats   = "eEfFgGaA"
)

// Base returns that of an integer's digits.
func (d Directive) Base() uint64 {
	switch d.Verb {
	case 'o':
		return 8
	case 'x', 'X':
		return 16
	}
	return 10
}

// Type returns that of the number that a conversion stores, or that it prints if that is an integer.
func (d Directive) Type(m *ctype.Model) *ctype.Type {
	if d.Is(Floats) {
		return m.Floats[cmp.Or(map[string]string{"": "float", "l": "double"}[d.Length], "long double")]
	}
	width := m.Long.Width
	switch d.Length {
	case "hh":
		width = ctype.Char.Width
	case "h":
		width = ctype.Short.Width
	case "":
		width = ctype.Int.Width
	case "ll", "q", "L", "j":
		width = m.LongLong.Width
	}
	return m.IntegerOf(width, d.Is("di"))
}
