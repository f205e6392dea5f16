package lang_test

import (
	"cmp"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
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

func TestFormatKeepsTheBytesOfComments(t *testing.T) {
	const (
		messy = "// #\r\nshared a=0;//#\r\natomic{\r\n/* #\r\n #*/\r\nassert!a;}//#"
		tidy  = "// #\nshared a = 0; //#\natomic {\n    /* #\n     #*/\n    assert !a;\n} //#\n"
	)
	for _, c := range []struct {
		from, to encoding.Encoding
		comment  string
	}{
		{charmap.Windows1251, nil, "буква В… и ещё\u00a0флаг\u00ad"},
		{charmap.CodePage866, nil, "она"},
		{charmap.Windows1252, nil, "déjà\u00a0vu"},
		{japanese.ShiftJIS, nil, "表ソ\u3000ポあく"},
		{simplifiedchinese.GBK, nil, "互斥锁聟乗燶聽"},
		{simplifiedchinese.GB18030, nil, "锁😀"},
		{traditionalchinese.Big5, nil, "許功蓋"},
		{korean.EUCKR, nil, "잠금"},
		{unicode.UTF8, nil, "שלום\u200f\u3000oui\u00a0!"},
		{unicode.UTF8BOM, unicode.UTF8, "флаг"},
		{unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF8, "上⼪😀\ufffd"},
		{unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), unicode.UTF8, "上⼪"},
		{utf32.UTF32(utf32.BigEndian, utf32.UseBOM), unicode.UTF8, "флаг"},
	} {
		save := func(e encoding.Encoding, layout string) []byte {
			data, err := e.NewEncoder().Bytes([]byte(strings.ReplaceAll(layout, "#", c.comment)))
			if err != nil {
				t.Fatal(c.from, err)
			}
			return data
		}
		want := save(cmp.Or(c.to, c.from), tidy)
		for _, data := range [][]byte{save(c.from, messy), want} {
			if got, err := lang.Format("f.bp", data); err != nil || string(got) != string(want) {
				t.Errorf("%v: got %q, %v; want %q", c.from, got, err, want)
			}
		}
	}
}

func TestFormatKeepsCodeInAnOlderEncoding(t *testing.T) {
	got, err := lang.Format("f.bp", []byte("local \xf4\xeb\xe0\xe3=0;assert\xa0\xac\xf4\xeb\xe0\xe3;"))
	if want := "local \xf4\xeb\xe0\xe3 = 0;\nassert \xac\xf4\xeb\xe0\xe3;\n"; err != nil || string(got) != want {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestFormatRefusesToLoseABrokenCharacter(t *testing.T) {
	if got, err := lang.Format("f.bp", []byte("\xff\xfes\x00k\x00i\x00p\x00;\x00/\x00/\x00\x00\xd8\n\x00")); err == nil {
		t.Errorf("got %q", got)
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
