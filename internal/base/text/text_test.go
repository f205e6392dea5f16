package text

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestDecode(t *testing.T) {
	for data, want := range map[string]string{
		"":                                  "",
		"\xef\xbb\xbfa":                     "a",
		"a\r\nb\rc\r\r\nd\r\re\u2028f":      "a\nb\nc\nd\n\ne\nf",
		"\xff\xfea\x00\r\x00\n\x00\xe9\x00": "a\né",
		"\xfe\xff\x00a\x22\x27":             "a∧",
		"a\x00b\x00":                        "ab",
		"\x00a\x00b":                        "ab",
		"\x00\x00\xfe\xff\x00\x00\x00a":     "a",
		"caf\xe9 \x85 \xac é":               "café … ¬ é",
		"a\u00a0b\xa0c\u2009d\fe\tf":        "a b c d e\tf",
		"a\u200bb\u00adc\u202ed\u200de":     "abcde",
		"\U0001F469\u200d\U0001F4BB":        "\U0001F469\u200d\U0001F4BB",
		"ends as in DOS\x1a":                "ends as in DOS",
	} {
		if got := Decode([]byte(data)); got != want {
			t.Errorf("%q: got %q, want %q", data, got, want)
		}
	}
}

func TestReadFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "f")
	if _, err := ReadFile(path, 4); !errors.Is(err, fs.ErrNotExist) || strings.Count(err.Error(), path) != 1 {
		t.Errorf("a missing file: %v", err)
	}
	if _, err := ReadFile(dir, 4); err == nil {
		t.Error("a folder was read")
	}
	if err := os.WriteFile(path, []byte("four"), 0o600); err != nil {
		t.Fatal(err)
	}
	if data, err := ReadFile(path, 4); err != nil || string(data) != "four" {
		t.Errorf("at the limit: %q, %v", data, err)
	}
	if _, err := ReadFile(path, 3); !errors.As(err, new(*Error)) {
		t.Errorf("past the limit: %v", err)
	}
}

func TestErrorShowsItsPlace(t *testing.T) {
	long := strings.Repeat("é", 100) + "X" + strings.Repeat("y", 100)
	for _, c := range []struct {
		source string
		column int
		want   string
	}{
		{"", 1, ""},
		{"\té b", 4, "\n    \té b\n    \t  ^"},
		{"ab", 9, "\n    ab\n      ^"},
		{"ab", 0, "\n    ab\n    ^"},
		{"\x1b[2J", 1, "\n    \ufffd[2J\n    ^"},
		{long, 101, "\n    ..." + strings.Repeat("é", 70) + "X" + strings.Repeat("y", 39) + "...\n    " + strings.Repeat(" ", 73) + "^"},
	} {
		got := (&Error{File: "f", Pos: Pos{3, c.column}, Message: "wrong", Source: c.source}).Error()
		if _, rest, _ := strings.Cut(got, ": wrong"); !strings.HasPrefix(got, "f:3:") || rest != c.want {
			t.Errorf("got %q, want %q after the heading", got, c.want)
		}
	}
}

func TestErrorWithoutALineNamesNone(t *testing.T) {
	if got := (&Error{File: "-D", Message: "wrong"}).Error(); got != "-D: wrong" {
		t.Errorf("got %q", got)
	}
}

func TestErrorListIsSortedAndPlaced(t *testing.T) {
	list := ErrorList{{Pos: Pos{9, 1}, Message: "c"}, {Pos: Pos{2, 2}, Message: "b"}, {Pos: Pos{2, 1}, Message: "a"}}.In("f", "x\nyz")
	if got, want := list.Error(), "f:2:1: a\n    yz\n    ^\nf:2:2: b\n    yz\n     ^\nf:9:1: c"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if first, ok := errors.AsType[*Error](list); !ok || first.Message != "a" {
		t.Errorf("the first is %v", first)
	}
}

func TestSuggest(t *testing.T) {
	known := []string{"locked", "ready", "b2", "b1", "x", "top"}
	for name, want := range map[string]string{"lockd": "locked", "READY": "ready", "tpo": "top", "b3": "b1", "y": "", "counter": ""} {
		if want != "" {
			want = `; did you mean "` + want + `"?`
		}
		if got := Suggest(name, known); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func TestSuggestCountsCharactersAndIgnoresOrder(t *testing.T) {
	for _, known := range [][]string{{"bool", "goto"}, {"goto", "bool"}} {
		if got := Suggest("oÛo𤋮", known) + Suggest("go𤋮o", known); got != `; did you mean "goto"?` {
			t.Errorf("%v: got %q", known, got)
		}
	}
}

func TestCount(t *testing.T) {
	if got := Count(0, "step") + ", " + Count(1, "step"); got != "0 steps, 1 step" {
		t.Error(got)
	}
}
