package lsp

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"bboom/internal/core/names"
)

func (e *editor) places(method string, line, character int) string {
	var found []struct{ Range span }
	_ = json.Unmarshal(e.ask(method, line, character), &found)
	return strings.NewReplacer("{", "", "}", "").Replace(fmt.Sprint(found))
}

func (e *editor) hover(line, character int) string {
	var found struct{ Contents struct{ Kind, Value string } }
	_ = json.Unmarshal(e.ask("hover", line, character), &found)
	return found.Contents.Kind + ": " + found.Contents.Value
}

// The text has a syntax error, and is never read to its end by the parser.
const unfinished = stuck + "/*😀*/ shared 𝑥 = 0; // <b>*bold*</b> ```\r\nprocess p {\r\tlocal y = 0;\n\t/*😀\u00ad*/ await x & y & x"

func TestNavigationInAnUnfinishedText(t *testing.T) {
	e := start(t, unfinished)
	for _, c := range []struct {
		method          string
		line, character int
		want            string
	}{
		{"definition", 4, 15, "[1:14-1:16]"},
		{"definition", 4, 999, "[1:14-1:16]"},
		{"definition", 4, 19, "[3:7-3:8]"},
		{"definition", 4, 17, "[]"},
		{"references", 1, 15, "[4:15-4:16 4:23-4:24]"},
		{"documentHighlight", 3, 8, "[3:7-3:8 4:19-4:20]"},
	} {
		if got := e.places(c.method, c.line, c.character); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
	var outline []struct {
		Name, ContainerName string
		Location            struct{ Range span }
	}
	_ = json.Unmarshal(e.ask("documentSymbol", 0, 0), &outline)
	if got := fmt.Sprint(outline); got != "[{x  {1:14-1:20}} {p  {2:0-4:24}} {y p {3:7-3:12}}]" {
		t.Errorf("the outline is %s", got)
	}
	var items []struct {
		TextEdit struct {
			Range   span
			NewText string
		}
	}
	_ = json.Unmarshal(e.ask("completion", 4, 24), &items)
	if got := fmt.Sprint(items); !strings.HasPrefix(got, "[{{4:23-4:24 x}} {{4:23-4:24 y}} {{4:23-4:24 at}}") {
		t.Errorf("the completions are %s", got)
	}
}

func TestHoverKeepsTextAsText(t *testing.T) {
	e := start(t, unfinished)
	for character, want := range map[int]string{
		15: "markdown: ````bboom\n// <b>*bold*</b> ```\nshared 𝑥 = 0\n````\nShared variable",
		19: "markdown: ```bboom\nlocal y = 0\n```\nEach thread's own variable, in `p`",
		10: "markdown: " + helpFor("await", names.Broadcast),
		3:  ": ",
	} {
		if got := e.hover(4, character); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

func TestHoverInPlainText(t *testing.T) {
	e := connect(t, Options{})
	e.call("initialize", object{"capabilities": object{"textDocument": object{"hover": object{"contentFormat": []string{"plaintext"}}}}})
	e.open("void f(a) begin a := T end")
	if got := e.hover(0, 16); got != "plaintext: void f(a)\nParameter, in f" {
		t.Error(got)
	}
}

func TestHelpHasTheLexersKeywords(t *testing.T) {
	for dialect, extra := range map[names.Dialect][]string{names.Broadcast: {"any", "self"}, names.CProver: nil} {
		got := slices.AppendSeq(slices.Collect(maps.Keys(commonHelp)), maps.Keys(dialectHelp[dialect]))
		want := append(names.Lang.Keywords(dialect), extra...)
		slices.Sort(got)
		slices.Sort(want)
		if !slices.Equal(got, want) {
			t.Errorf("there is help on\n%v, want\n%v", got, want)
		}
	}
}

func TestFormatting(t *testing.T) {
	e := start(t, "")
	for source, want := range map[string]string{
		"skip;\nx=1;\nskip;\n":        `[{1:0-2:0 "x = 1;\n"}]`,
		"skip;\r\nx=1; skip;\r\n":     `[{1:0-2:0 "x = 1;\r\nskip;\r\n"}]`,
		"skip;\rskip; // 😀":           `[{1:0-1:11 "skip; // 😀\r"}]`,
		"skip;\n\n\n\nskip;\n":        `[{2:0-4:0 ""}]`,
		"skip;\n\n":                   `[{1:0-2:0 ""}]`,
		"\ufeffskip;\nskip;\n":        `[{0:0-1:0 "skip;\n"}]`,
		"skip;\n":                     `[]`,
		"x=1; // a syntax error\nx=;": `[]`,
	} {
		e.change(2, source)
		var edits []struct {
			Range   span
			NewText json.RawMessage
		}
		_ = json.Unmarshal(e.ask("formatting", 0, 0), &edits)
		if got := fmt.Sprintf("%s", edits); got != want {
			t.Errorf("%q: got %s, want %s", source, got, want)
		}
	}
}
