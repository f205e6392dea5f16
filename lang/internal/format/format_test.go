package format

import (
	"testing"

	"bboom/lang/internal/syntax"
)

func TestLayout(t *testing.T) {
	for _, c := range []struct{ name, source, want string }{
		{"spaces", "a,[ b ]=! a&&(b|⋆)?choose (a,b):0 constrain' a;assert(a);", "a, [b] = !a && (b | ⋆) ? choose(a, b) : 0 constrain 'a;\nassert (a);\n"},
		{"sections", "shared a=0;b=1;\nc=*; local d=0;d=a;", "shared a = 0; b = 1;\n       c = *;\nlocal d = 0;\nd = a;\n"},
		{"a labelled section", "// head\n0:shared a=0;\n// b\nb=1;\n10:skip;", "// head\n0: shared a = 0;\n          // b\n          b = 1;\n10: skip;\n"},
		{"gutter", "1:skip;\n  // why\nloop :skip;skip;\nalone:\nskip;", "1:    skip;\n// why\nloop: skip;\n      skip;\nalone:\n      skip;\n"},
		{
			"blocks", "if(a)\n{\n\nskip;skip;}\nelse\nif (b){skip;}else{}\nwhile(a){skip;\n// last\n\n};",
			"if (a) {\n    skip;\n    skip;\n} else if (b) { skip; } else {}\nwhile (a) {\n    skip;\n    // last\n};\n",
		},
		{"blank lines", "\n\nskip;\n\n\n\nskip;\n\n", "skip;\n\nskip;\n"},
		{"continuations", "assert (\na &&\n           b\n)\n;", "assert (\n    a &&\n    b\n);\n"},
		{"trailing comments", "skip;// a  \nassert a;/* b */\n\nskip;      // c", "skip;     // a\nassert a; /* b */\n\nskip; // c\n"},
		{"block comments", "atomic {\n/* a\n * b\n */\nskip; }", "atomic {\n    /* a\n     * b\n     */\n    skip;\n}\n"},
		{
			"procedures", "decl g;bool < 2 > f (x)\nbegin decl l;if x then goto L;fi;\nL:if(x)then skip elsif g then skip\nelse assert (x) fi end",
			"decl g;\nbool<2> f(x) begin\n    decl l;\n    if x then goto L; fi;\nL:  if (x) then\n        skip\n    elsif g then\n        skip\n" +
				"    else\n        assert(x)\n    fi\nend\n",
		},
		{
			"threads", "void main() begin\nstart_thread f( );assume(a)&schoose [a,b$];while a do\nskip od end",
			"void main() begin\n    start_thread f();\n    assume (a) & schoose[a, b$];\n    while a do\n        skip\n    od\nend\n",
		},
	} {
		if got, err := Source([]byte(c.source), syntax.Recognise(c.source)); err != nil || string(got) != c.want {
			t.Errorf("%s: got %v\n%s\nwant\n%s", c.name, err, got, c.want)
		}
	}
}
