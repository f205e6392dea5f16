package lang_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"bboom/internal/core/template"
	"bboom/lang"
)

func mustParse(t *testing.T, source string) *lang.Program {
	t.Helper()
	program, err := lang.Parse("f.bp", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	return program
}

func TestSavedFormsReadAlike(t *testing.T) {
	encoded := func(e encoding.Encoding) func(string) string {
		return func(s string) string {
			s, err := e.NewEncoder().String(s)
			if err != nil {
				t.Fatal(err)
			}
			return s
		}
	}
	forms := map[string]func(string) string{
		"BOM":             encoded(unicode.UTF8BOM),
		"UTF-16LE":        encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE":        encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"bare UTF-16LE":   encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"bare UTF-16BE":   encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"UTF-32":          encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"Latin-1":         encoded(charmap.ISO8859_1),
		"CRLF":            strings.NewReplacer("\n", "\r\n").Replace,
		"CR":              strings.NewReplacer("\n", "\r").Replace,
		"no-break spaces": strings.NewReplacer(" ", "\u00a0").Replace,
		"zero-width":      strings.NewReplacer("s", "s\u200b").Replace,
	}
	ascii := strings.NewReplacer("⋆", "*", "∧", "&&", "⊕", "^", "↔", "<->")
	for _, source := range []string{ascii.Replace(broadcastSample), cproverSample} {
		want := mustParse(t, source)
		for name, save := range forms {
			if got := mustParse(t, save(source)); meaning(got) != meaning(want) || template.Of(got).Source != source {
				t.Errorf("%s reads as\n%s", name, template.Of(got).Source)
			}
		}
	}
}

func TestPastedSymbols(t *testing.T) {
	for pasted, ascii := range map[string]string{
		"¬flag ∧ b1 ∨ ⋆":      "!flag && b1 || *",
		"flag∧b1 → ∗ ↔ b1":    "flag&&b1 -> * <-> b1",
		"b₁ ⊕ ﬂag":            "b1 ^ flag",
		"𝑏1 −> b1 <−> b1":     "b1 -> b1 <-> b1",
		"flag ∧ b1 ≡ b1":      "flag && b1 <-> b1",
		"flag ≠ b1 \u0338= 1": "flag != b1 != 1",
		"’flag ˆ ˜b1":         "'flag ^ ~b1",
	} {
		const start = "shared flag = 0, b1 = 0; 1: b1 = * constrain "
		got, want := mustParse(t, start+pasted+";"), mustParse(t, start+ascii+";")
		if text := template.Of(got).Stmts[0].Text; meaning(got) != meaning(want) || text != "b1 = * constrain "+ascii {
			t.Errorf("%s reads as %s", pasted, text)
		}
	}
}
