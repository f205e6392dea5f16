package lang_test

import (
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"
	"testing"

	"bboom/lang"
)

// numbered repeats a pattern with "#" replaced by 0, 1, ... and "@" by the number after that.
func numbered(pattern string, count int) string {
	var out strings.Builder
	for i := range count {
		out.WriteString(strings.ReplaceAll(strings.ReplaceAll(pattern, "#", fmt.Sprint(i)), "@", fmt.Sprint(i+1)))
	}
	return out.String()
}

func inMain(body string) string { return "decl a, b; void main() begin " + body + " end\n" }

func nest(opening, inner, closing string, depth int) string {
	return strings.Repeat(opening, depth) + inner + strings.Repeat(closing, depth)
}

// doubling has 2^levels copies of a body after inlining.
func doubling(levels int, body string) string {
	return inMain("p0();") + numbered("void p#() begin p@(); p@(); end\n", levels) + fmt.Sprintf("void p%d() begin %s end", levels, body)
}

// macroTower has a macro for each level, which calls the one below as "m#".
func macroTower(levels int, bottom, step string) string {
	return "macro m0(a) { " + bottom + " }" + numbered("macro m@(a) { "+step+" }\n", levels) + fmt.Sprintf("m%d(*);", levels)
}

// shapes are legal programs that grow in one direction each.
var shapes = map[string]func(n int) string{
	"statements": func(n int) string { return "local a = 0;" + numbered("#: a, [a] = !a, [a] & *;\n", n) },
	"abstraction": func(n int) string {
		return inMain(numbered("// file main.c line #\nPC#: skip;\nl#: a, b := schoose[a & !b, (0) | b], *;\nif a then goto l#; fi;\n", n/3))
	},
	"operands":    func(n int) string { return "shared a = 0; assert a" + strings.Repeat(" | a & !a", n) + ";" },
	"parentheses": func(n int) string { return "assert " + nest("(1 & ", "1", ")", n/4) + ";" },
	"blocks":      func(n int) string { return nest("if (*) { skip; ", "", "} else { skip; }", n/4) },
	"loops":       func(n int) string { return inMain(nest("while * do skip;\n", "skip", "\nod", n/4)) },
	"elsifs":      func(n int) string { return inMain("if a then skip " + strings.Repeat("elsif b then skip ", n) + "fi") },
	"labels":      func(n int) string { return numbered("L#: ", n) + "goto " + numbered("L#, ", n) + "L0;" },
	"variables": func(n int) string {
		return "local " + numbered("v# = 0;\n", n) + "1: " + numbered("v#, ", n) + "[v0] = " + numbered("v#, ", n) + "1;"
	},
	"procedures": func(n int) string {
		return inMain(numbered("p#();", n)) + numbered("void p#() begin decl x; x := a; end\n", n)
	},
	"calls": func(n int) string {
		return inMain("p0();") + numbered("void p#() begin p@(); end\n", n) + fmt.Sprintf("void p%d() begin end", n)
	},
	"threads": func(n int) string {
		return "decl atomic, {a}; void init() begin end" + numbered(" thread#() begin"+strings.Repeat(" E: atomic := T; {a}, atomic := ?, F;", 8)+" end\n", n/16)
	},
	"repeated labels": func(n int) string { return inMain(strings.Repeat("E: constrain('a = b);\n", n)) },
	"enforces":        func(n int) string { return inMain(strings.Repeat("enforce a | b;\n", n) + "a := *;") },
	"atomic exits":    func(n int) string { return "out: atomic {" + strings.Repeat("goto out;\n", n) + "}" },
	"integers": func(n int) string {
		return "shared int(0..9) x = 0, a[3] = 0;" + strings.Repeat("if (x < 3 && a[x] > 1) { a[x] = x * 2 - 1; }\n", n/2)
	},
	"unrolling": func(n int) string {
		return fmt.Sprintf("shared int(0..9) x = 0; macro m(k) { L: await x != k %% 9; goto L, M; M: x++; } for j in 1..%d { m(j); } invariant count(at L) < 9;", n)
	},
	"copies": func(n int) string {
		return fmt.Sprintf("shared a[1000] = 0; process p[%d] { await forall j in 0..99: !a[j] || j == self; a[self] = 1; }", n/15)
	},
	"comments": func(n int) string { return strings.Repeat("skip; /* é */ // note\n", n) },
}

// excesses are programs past each limit.
var excesses = []struct {
	name, want string
	source     func() string
}{
	{"size", "32 MiB", func() string { return strings.Repeat(" ", 32<<20) + "skip;" }},
	{"tokens", "4000000 tokens", func() string { return "assert 1" + strings.Repeat("|1", 2_000_000) + ";" }},
	{"statements", "500000 statements", func() string { return strings.Repeat("while 1 {}", 500_001) }},
	{"labels", "500000 labels", func() string { return strings.Repeat("L:", 500_001) + "skip;" }},
	{"globals", "20000 variables", func() string { return "local " + numbered("v# = 0;", 400_000) }},
	{"locals", "20000 variables", func() string { return inMain(numbered("decl v#;", 19_999)) }},
	{"locals of callees", "20000 variables", func() string {
		return inMain("f(); g();") + "void f() begin" + numbered(" decl v#;", 10_000) + "end void g() begin" + numbered(" decl v#;", 10_000) + "end"
	}},
	{"list", "40000 items", func() string { return "L: goto L" + strings.Repeat(", L", 40_000) + ";" }},
	{"parentheses", "5000 levels", func() string { return "assert " + nest("(", "1", ")", 5_001) + ";" }},
	{"blocks", "5000 levels", func() string { return inMain(nest("if a then ", "skip", " fi", 5_001)) }},
	{"negations", "5000 levels", func() string { return "assert " + strings.Repeat("!", 5_001) + "1;" }},
	{"equalities", "5000 levels", func() string { return "assert " + nest("(", "1", strings.Repeat("==1", 3_000)+")", 2) + ";" }},
	{"implications", "5000 levels", func() string { return "assert " + strings.Repeat("1 -> ", 5_001) + "1;" }},
	{"a long chain", "5000 levels", func() string { return "assert " + strings.Repeat("!", 3_000_000) + "1;" }},
	{"range", "65536 values", func() string { return "shared int(0..65536) x = 0;" }},
	{"number", "2147483647", func() string { return "assert 2147483648 > 0;" }},
	{"product", "2147483647", func() string { return "shared int(0..65535) x = 0; assert x * x > 0;" }},
	{"array", "limit of 10000", func() string { return "shared a[2000000000] = 0;" }},
	{"cells", "20000 variables", func() string { return "shared a[10000] = 0, b[10000] = 0, c = 0;" }},
	{"copies", "1000 copies", func() string { return "process p[600] { skip; } process q[600] { skip; }" }},
	{"for", "500000 statements", func() string { return "for i in 1..1000 { for j in 1..1000 { skip; } }" }},
	{"empty loops", "1000000 copies", func() string { return "for i in -2000000000..2000000000 { }" }},
	{"quantifiers", "1000000 copies", func() string { return "assert " + strings.Repeat("forall j in 0..1: ", 100) + "true;" }},
	{"macros", "500000 statements", func() string { return macroTower(80, "", "m#(a); m#(a);") }},
	{"arguments", "8000000 operators", func() string { return macroTower(80, "assume a;", "m#(a & a);") }},
	{"deep arguments", "10000 levels", func() string { return macroTower(9, "assume a;", "m#("+strings.Repeat("!", 4_000)+"a);") }},
	{"indices", "8000000 operators", func() string { return "shared int(0..1) a[5000] = 0; a[a[a[a[0]]]] = 0;" }},
	{"guards", "8000000 operators", func() string {
		return "shared int(0..1) x = 0; assume " + nest("(1 / x > 0 && ", "true", ") || 1 / x > 0", 2_000) + ";"
	}},
	{"stars", "1000 cases", func() string { return "shared int(0..1) x = 0; x = " + strings.Repeat("(* ? x : 0) + ", 50) + "0;" }},
	{"stars in indices", "1000 cases", func() string {
		return "shared a[2] = 0; " + strings.Repeat("a[* ? 0 : 1], ", 20) + "a[0] = 0" + strings.Repeat(", 0", 20) + ";"
	}},
	{"stars in a constraint", "1000 cases", func() string { return "shared int(0..99) x = 0, y = 0; x, y = *, * constrain 'x / 'y > 1 / 'x;" }},
	{"results", "limit of 1000", func() string { return "bool<1001> main() begin end" }},
	{"inlined statements", "500000 statements", func() string { return doubling(80, "skip;") }},
	{"inlined operators", "8000000 operators", func() string { return doubling(12, "assume a"+strings.Repeat("|a", 2_000)) }},
	{"threads", "1000 threads", func() string { return "void init() begin end" + numbered(" void thread#() begin end", 1_000) }},
	{"inlined threads", "500000 statements", func() string { return doubling(17, "skip;") + " init() begin end thread0() begin p0() end" }},
	{"inlined gotos", "8000000 operators", func() string { return doubling(12, "L: goto L"+strings.Repeat(",L", 2_000)) }},
	{"enforces", "8000000 operators", func() string { return inMain(strings.Repeat("enforce a; b := *;", 5_000)) }},
}

func TestLargeProgramsAreAccepted(t *testing.T) {
	for name, shape := range shapes {
		t.Run(name, func(t *testing.T) {
			source := []byte(shape(1_000))
			if _, err := lang.Parse(name, source); err != nil {
				t.Fatal(err)
			}
			checkText(t, source)
		})
	}
}

func TestProgramsAtALimitAreAccepted(t *testing.T) {
	for _, source := range []string{
		"local " + numbered("v# = 0;", 20_000) + "1: v0 = 1; v1 = 1;",
		"L: goto L" + strings.Repeat(", L", 39_999) + ";",
		"assert " + nest("(", "1", ")", 4_999) + ";",
		nest("while * {", "", "}", 5_000),
		"assert " + strings.Repeat("!", 4_999) + "1;",
		"assert 1" + strings.Repeat(" -> 1", 4_999) + ";",
		"assert 1" + strings.Repeat(" == 1", 5_000) + ";",
		"assert 1" + strings.Repeat(" ? 1 : 1", 4_999) + ";",
		"assert 1" + strings.Repeat(" != 1", 20_000) + strings.Repeat(" && !1 == 1", 20_000) + ";",
		inMain("f("+strings.Repeat("!", 4_999)+"a); a := f("+strings.Repeat("!", 4_999)+"a)") + "bool f(x) begin end",
		"bool<1000> main() begin end",
		"shared int(-2147483647..-2147418112) x = *; shared a[10000] = 0; process p[1000] { a[self] = 1; }",
		"assert " + strings.Repeat("forall j in 1..0: forall k in 0..99: ", 100) + "true;",
		// SATABS declares every local again in each procedure that it leaves empty.
		inMain("") + numbered("void p#() begin decl "+numbered("v#, ", 999)+"w; end ", 21),
	} {
		if _, err := lang.Parse("f.bp", []byte(source)); err != nil {
			t.Errorf("%.40s: %v", source, err)
		}
	}
}

func TestProgramsPastALimitAreRefused(t *testing.T) {
	for _, c := range excesses {
		if _, err := lang.Parse("f.bp", []byte(c.source())); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.name, err, c.want)
		}
	}
}

func TestDeepChainsAreRefusedBeforeTheirTokensAreStored(t *testing.T) {
	const links = 200_000
	for _, link := range []string{"!", "~", "'", "a -> ", "a == ", "a <-> ", "a ? a : ", "a ? ", "!a & a -> ", "a == a != ", "¬", strings.Repeat("!", 99) + "("} {
		chain := strings.Repeat(link, links/len(link)*4) + "a"
		for _, source := range []string{"shared a = 0;\n1: assert " + chain + ";", inMain("\nb, a := a, " + chain)} {
			data := []byte(source)
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			_, parseErr := lang.Parse("f.bp", data)
			_, formatErr := lang.Format("f.bp", data)
			runtime.ReadMemStats(&after)
			for _, err := range []error{parseErr, formatErr} {
				if err == nil || !strings.HasPrefix(err.Error(), "f.bp:2:") || !strings.Contains(err.Error(), "5000 levels") {
					t.Errorf("%.50q: got %v", source, err)
				}
			}
			// Storing the tokens takes hundreds of bytes for each.
			if perByte := int(after.TotalAlloc-before.TotalAlloc) / len(data); perByte > 20 {
				t.Errorf("%.50q: %d bytes were allocated for each of the file's", source, perByte)
			}
		}
	}
}

func benchmarkShapes(b *testing.B, read func(source []byte) error) {
	for _, name := range slices.Sorted(maps.Keys(shapes)) {
		for _, n := range []int{1_500, 15_000} {
			b.Run(fmt.Sprintf("%s/%d", name, n), func(b *testing.B) {
				source := []byte(shapes[name](n))
				b.SetBytes(int64(len(source)))
				b.ReportAllocs()
				for b.Loop() {
					if err := read(source); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

// BenchmarkParse should show, for each shape, about ten times the time and memory at ten times the size.
func BenchmarkParse(b *testing.B) {
	benchmarkShapes(b, func(source []byte) error {
		_, err := lang.Parse("f.bp", source)
		return err
	})
}

func BenchmarkFormat(b *testing.B) {
	benchmarkShapes(b, func(source []byte) error {
		_, err := lang.Format("f.bp", source)
		return err
	})
}

// BenchmarkRefuse should show less than a second for each limit.
func BenchmarkRefuse(b *testing.B) {
	for _, c := range excesses {
		b.Run(c.name, func(b *testing.B) {
			source := []byte(c.source())
			for b.Loop() {
				if _, err := lang.Parse("f.bp", source); err == nil {
					b.Fatal("accepted")
				}
			}
		})
	}
}
