package index_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"bboom/internal/base/text"
	"bboom/internal/core/names"
	"bboom/lang/internal/index"
)

// marked takes the marks out of a text: "▸" is the cursor, and each "°" starts a declaration that is meant there.
func marked(written string) (source string, cursor int, declarations []int) {
	for _, r := range written {
		switch r {
		case '▸':
			cursor = len(source)
		case '°':
			declarations = append(declarations, len(source))
		default:
			source += string(r)
		}
	}
	return source, cursor, declarations
}

func TestDefinitions(t *testing.T) {
	for _, written := range []string{
		"process p { local x = 0; } process q { local °x = 0; ▸x = 1; }",
		"process p { local °x = 0; } process q { local °x = 0; [▸x] = 1; }",
		"process p { local x = 0; } process q { ▸x = 1; }",
		"process p { local i = 0; } process q { local °i = 0; a[▸i] = 1; }",
		"process p { local °x = 0; } process q { local °x = 0; } invariant count(▸x) < 2;",
		"macro m() { ▸x = 1; } process p { local x = 0; } process q { local °x = 0; m(); }",
		"macro m() { ▸x = 1; } macro n() { m(); n(); } process p { local x = 0; } process q { local °x = 0; n(); }",
		"macro m(v) { [v] = 1; } macro n(w) { m(w); } process p { local °x = 0; } process q { n(▸x); }",
		"shared v = 0; macro m(°v) { ▸v = 1; }",
		"shared °j = 0; macro m() { assert ▸j; } for j in 0..1 { m(); }",
		"const °j = 1; for j in 0..▸j { }",
		"const j = 1; for °j in 0..j { if (true) { } assert ▸j; }",
		"const °j = 1; for j in 0..j { } assert ▸j;",
		"const j = 1; assert forall °j in 0..(j): a ? b : ▸j;",
		"const °j = 1; assert a ? forall j in 0..1: j : ▸j;",
		"const °j = 1; assert (∃ j ∈ 0..1: j) & ▸j;",
		"const °j = 1; a, b = exists j in 0..1: j, ▸j;",
		"enum °L { L } shared ▸L l = L;",
		"enum L { °L } shared L l = ▸L;",
		"shared a = 0; bool °b = 1; 1: a = ▸b;",
		"shared °ﬂag = 0; assert ▸flag;",
		"process p { cs: skip; } process q { °cs: goto ▸cs; }",
		"process p { cs: skip; } process q { goto ▸cs; }",
		"process p { °cs: skip; } process q { °cs: skip; } invariant count(at ▸cs) < 2;",
		"shared cs = 0; °cs: goto 1, ▸cs;",
		"°10: goto ▸10;",
		"l: skip; for j in 0..1 { °l: goto ▸l; }",
		"macro m() { °l: skip; } macro n() { l: skip; } m(); goto ▸l;",
		"macro m() { goto ▸l; } process p { l: skip; } process q { °l: m(); }",
		"shared out = 0; macro m(l) { goto l; } °out: m(▸out);",
		"macro m(l) { l: skip; } m(°cs); invariant count(at ▸cs) < 2;",
		"decl x; void f(°x) begin ▸x := T end",
		"decl °x; void f() begin decl x; skip end g() begin ▸x := T end",
		"void main() begin decl °b; ▸b$ := T end",
		"decl °{n == 0}; void main() begin assume(▸{n == 0}$) end",
		"decl f; void main() begin f := ▸f(f) end bool<2> °f(a) begin return end",
		"void f() begin l: skip end void g() begin °l: goto ▸l end",
		"decl °l; void g() begin l: if l then goto l elsif ▸l then skip fi end",
		// Unfinished text.
		"shared a = \nlocal °b = 0;\nassert ▸b;",
		"shared a = 0\nconst °N = 1;\nassert ▸N",
		"x = (1 +\n°cs: skip; goto ▸cs;",
		"process p { local x = 0; if (x) {\nprocess q { local °x = 0; await ▸x",
		"enum E { A,\nprocess q { local °x = 0; # 1x @ await ▸x /* open",
		"process p { local °x = 0; } } x = ▸x; }",
		"de\ndecl °x; void main() begin ▸x := ",
		"decl °x; void f() begin decl x; x := \nvoid g() begin ▸x",
	} {
		source, cursor, want := marked(written)
		mention, _ := index.Of(source).At(cursor)
		var got []int
		for _, s := range mention.Symbols {
			got = append(got, s.Span.Start)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s\nleads to %v, want %v", written, got, want)
		}
	}
}

func TestDeclarationsAndComments(t *testing.T) {
	for written, want := range map[string]string{
		"// far\n\n// one\n// two\nshared int(0..2) a = 0, ▸b[2] = {1, 2};": "shared int(0..2) b[2] = {1, 2}|one\ntwo",
		"// above\nconst N = 1, // first\n ▸M = 2; /* second */":            "const M = 2|second",
		"const N = 1; // first\nconst ▸M = 2;":                              "const M = 2|",
		"/**\n * Takes\n * it.\n */\nmacro ▸m(a) { a = 1; }":                "macro m(a) { a = 1; }|Takes\nit.",
		"// Takes it.\nmacro m(▸a) { a = 1; }":                              "macro m(a)|",
		"enum E {\n A, // idle\n ▸B // busy\n}":                             "enum E {\n A, // idle\n B // busy\n}|busy",
		"local a = 0;\n▸b = 1;":                                             "local b = 1|",
		"▸cs: x = 1; // inside":                                             "cs: x = 1;|inside",
		"assert forall ▸j in 0..N: a[j];":                                   "forall j in 0..N|",
		"decl ▸x, y := 0, 1; // both":                                       "decl x, y := 0, 1;|both",
	} {
		source, cursor, _ := marked(written)
		mention, _ := index.Of(source).At(cursor)
		if len(mention.Symbols) != 1 || mention.Symbols[0].Declaration+"|"+mention.Symbols[0].Comment != want {
			t.Errorf("%s\ngives %+v, want %q", written, mention.Symbols, want)
		}
	}
}

func TestCompletion(t *testing.T) {
	const declarations = "const N = 1; enum E { A } shared s = 0; macro m(a) { skip; }\nprocess p { local x = 0; here: skip; }\n"
	const procedures = "decl g; void f(a) begin there: skip end void main() begin decl l; here: "
	for _, c := range []struct{ written, symbols, keywords, lacks string }{
		{declarations + "process q { local y = 0; ▸", "s m y", "await while", "process forall"},
		{declarations + "process q { local y = 0; for▸\n y = 1; }", "s m y", "for", ""},
		{declarations + "process q { local y = 0; for j in 0..1 { await ▸ } } const LATE = 1;", "N A s y j", "count self", "while"},
		{declarations + "process q { local y = 0; [▸", "x y", "", "true"},
		{declarations + "process q { 10: goto ▸", "10", "", "skip"},
		{declarations + "process q { 10: goto 1▸", "10", "", "skip"},
		{declarations + "process q { 10: skip; } invariant count(at ▸)", "here 10", "", "true"},
		{declarations + "shared ▸", "E", "bool int", "skip"},
		{declarations + "shared int(0..▸", "N A", "", "count"},
		{declarations + "shared bool ▸", "", "", "bool"},
		{declarations + "// s▸", "", "", "skip"},
		{declarations + "invariant s == 1▸", "", "", "true"},
		{"▸", "", "shared process skip", "decl"},
		{procedures + "▸", "g f main l", "assume", "await void sync"},
		{procedures + "goto ▸ end", "here", "", "T"},
		{procedures + "call ▸", "f main", "", "T"},
	} {
		source, cursor, _ := marked(c.written)
		got := index.Complete(source, cursor)
		var offered []string
		for _, s := range got.Symbols {
			offered = append(offered, s.Name)
		}
		if strings.Join(offered, " ") != c.symbols {
			t.Errorf("%s\noffers %v, want %s", c.written, offered, c.symbols)
		}
		for word := range text.WordSet(c.keywords + " " + c.lacks) {
			if slices.Contains(got.Keywords, word) != text.WordSet(c.keywords)[word] {
				t.Errorf("%s\noffers %v, which is wrong about %s", c.written, got.Keywords, word)
			}
		}
	}
}

func FuzzIndex(f *testing.F) {
	f.Add("const N = 2; enum E { A, B } macro m(a, l) { l: a = forall j in 0..N: [a][j] ? 1 : 0; }\n" +
		"process p[any] { local int(0..N) x[2] = {0, 1}; for i in 0..1 { m(x, cs); } } // é\ninvariant count(at cs) < 2; /* */")
	f.Add("decl thread_local {a}, b := 0, 1; bool<2> f(c) begin decl d; l: if ? then goto l elsif {a}$ then b, _ := f(c) fi end")
	f.Fuzz(func(t *testing.T, written string) {
		source := text.Decode([]byte(written[:min(len(written), 300)]))
		within := func(span names.Span, whole string) {
			if span.Start < 0 || span.End < span.Start || span.End > len(whole) {
				t.Fatalf("%v is no part of %q", span, whole)
			}
		}
		for cut := range source {
			within(index.Complete(source, cut).Typed, source)
			for _, part := range []string{source[:cut], source[cut:]} {
				x := index.Of(part)
				for _, m := range x.Mentions {
					within(m.Span, part)
				}
				for _, s := range x.Symbols {
					within(s.Whole, part)
					within(names.Span{Start: s.Whole.Start, End: s.Span.Start}, part)
					within(names.Span{Start: s.Span.End, End: s.Whole.End}, part)
				}
			}
		}
	})
}

func BenchmarkGeneratedFile(b *testing.B) {
	var source strings.Builder
	for p := range 1000 {
		fmt.Fprintf(&source, "decl g%d;\nvoid f%[1]d(a) begin\ndecl b;\n", p)
		for l := range 25 {
			fmt.Fprintf(&source, "l%d: a, b := g%d & b, *; goto l%d;\n", l, p, l/2)
		}
		source.WriteString("end\n")
	}
	b.SetBytes(int64(source.Len()))
	for b.Loop() {
		index.Of(source.String())
	}
}
