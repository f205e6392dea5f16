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
			"numbers", "const N=3;enum E{A,B,};shared int (-1 .. N-1)a [N]={ 1,-1,* };local b[2]=0;a[0]=a [1]--1* - -N;[ b ] [0]=*;a[2] ++;a[0]-=N%2;",
			"const N = 3;\nenum E { A, B, };\nshared int(-1..N - 1) a[N] = {1, -1, *};\nlocal b[2] = 0;\n" +
				"a[0] = a[1] - -1 * - -N;\n[b][0] = *;\na[2]++;\na[0] -= N % 2;\n",
		},
		{
			"counts and quantifiers", "await count ([v]<=1)>0?forall j in(0) .. 1 :j<1?a:b:exists k in-1..1 :count(at 1)>0;",
			"await count([v] <= 1) > 0 ? forall j in (0)..1: j < 1 ? a : b : exists k in -1..1: count(at 1) > 0;\n",
		},
		{
			"processes", "macro m (a)\n{a++;}\nprocess p [2]{local x=0,\ny=0;while(x){\ntrying:either{m (x);}\nor\n{break;}\n{skip;}}\nend:skip;}progress(x)leadsto(y);",
			"macro m(a) { a++; }\nprocess p[2] {\n    local x = 0,\n          y = 0;\n    while (x) {\ntrying: either { m(x); } or { break; }\n" +
				"        { skip; }\n    }\nend: skip;\n}\nprogress (x) leadsto (y);\n",
		},
		{
			"labels beside declarations", "enum E {\nA,\nB\n}\nmacro m() {\nskip;\n}\n1: m();\nm();\ninvariant true;",
			"enum E {\n    A,\n    B\n}\nmacro m() {\n    skip;\n}\n1: m();\n   m();\ninvariant true;\n",
		},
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
		file, err := syntax.Parse(c.source, syntax.Options{})
		if err != nil {
			t.Fatalf("%s: %v", c.name, err)
		}
		if got, err := Source([]byte(c.source), file); err != nil || string(got) != c.want {
			t.Errorf("%s: got %v\n%s\nwant\n%s", c.name, err, got, c.want)
		}
	}
}
