package counter

import (
	"fmt"
	"strings"
	"testing"

	"bboom/counter/internal/model"
	"bboom/internal/base/report"
	"bboom/internal/core/template"
	"bboom/lang"
)

const (
	takeLock     = "atomic { assume !m; m = 1; }\n"
	quietSection = takeLock + "x = 1; x = 0; m = 0;\n"
	section      = takeLock + "x = 1; x = 0; assert !x; m = 0;\n"
)

func looping(body string) string {
	return "shared m = 0, x = 0, y = 0; local l = 0;\ntop: skip;\n" + body + "goto top;\n"
}

// among puts one statement between k sections.
func among(k int, odd string) string {
	return looping(strings.Repeat(section, k*2/3) + odd + "\n" + strings.Repeat(section, k/3))
}

func underOneLock(k int, declaration, use string) string {
	return each(k, declaration, "\n") + looping(takeLock+each(k, use, "\n")+"m = 0;\n")
}

// longShapes are families of programs whose cost should be linear in k. A failing one needs two threads.
var longShapes = []struct {
	name   string
	source func(k int) string
	want   report.Verdict
}{
	{"sections", func(k int) string { return among(k, "") }, report.Safe},
	{"locked", func(k int) string {
		return looping(takeLock + strings.Repeat("x = !x;\n", 8*k) + "assert !x; m = 0;\n")
	}, report.Safe},
	{"flags", func(k int) string { return underOneLock(k, "shared f# = 0;", "f# = 1; assert f#; f# = *;") }, report.Safe},
	{"steady", func(k int) string { return underOneLock(k, "shared f# = 0;", "assert !f#; f# = 1; f# = 0;") }, report.Safe},
	{"scratch", func(k int) string {
		return underOneLock(k, "shared f# = 0, g# = 0;", "f# = *; g# = f#; assert f# == g#;")
	}, report.Safe},
	{"procedures", func(k int) string {
		return "decl m, x;\n" + each(k, "bool f#(p) begin decl t; atomic_begin; assume(!m); m := 1; atomic_end; x := p; t := x; m := 0; return t; end", "\n") +
			"\nvoid w() begin decl r;\n" + each(k, "r := f#(1); assert(r);", "\n") + "\nend\nvoid main() begin m := 0; while * do start_thread w(); od; end\n"
	}, report.Safe},
	{"spinning", func(k int) string {
		return looping(each(k, "L#: atomic { l = m; m = 1; } if (l) { goto L#; } x = *; y = x; if (*) { x, y = !x, !y; } assert x == y; m = 0;", "\n"))
	}, report.Safe},
	{"semaphore", func(k int) string {
		return "shared int(0..1) s = 1; shared int(0..3) c = 0;\nmacro visit() { atomic { await s > 0; s--; } cs: { c++; c--; } s++; }\n" +
			"while (true) {\n" + strings.Repeat("visit();\n", k) + "}\ninvariant count(at cs) <= 1;\n"
	}, report.Safe},
	{"harmless-write", func(k int) string { return among(k, "x = 0;") }, report.Safe},
	{"stray-write", func(k int) string { return among(k, "x = 1;") }, report.Unsafe},
	{"stray-release", func(k int) string { return among(k, "m = 0;") }, report.Unsafe},
	{"far-apart", func(k int) string {
		return looping(strings.Repeat(quietSection, k/2) + "x = 1; x = 0;\n" + strings.Repeat(quietSection, k/3) + section + strings.Repeat(quietSection, k/6))
	}, report.Unsafe},
}

func checkShape(t testing.TB, program *lang.Program, want report.Verdict) {
	t.Helper()
	result, err := Check(t.Context(), program, Options{Threads: lang.AnyThreads})
	if err != nil || result.Verdict != want || want == report.Unsafe && result.Threads != 2 {
		t.Fatalf("%s (%v), want %s", summary(result), err, want)
	}
	if warnings := strings.Join(result.Warnings, "\n"); strings.Contains(warnings, "never reached") {
		t.Errorf("every assertion is reached, but:\n%s", warnings)
	}
}

func TestLongProgramsWithLocks(t *testing.T) {
	for _, shape := range longShapes {
		t.Run(shape.name, func(t *testing.T) { checkShape(t, parse(t, shape.source(120)), shape.want) })
	}
}

// BenchmarkLongPrograms should show ten times the size to cost at most fifteen times the time and memory.
func BenchmarkLongPrograms(b *testing.B) {
	for _, shape := range longShapes {
		for _, k := range []int{500, 5000} {
			b.Run(fmt.Sprintf("%s/k=%d", shape.name, k), func(b *testing.B) {
				program := parse(b, shape.source(k))
				b.ReportAllocs()
				for b.Loop() {
					checkShape(b, program, shape.want)
				}
			})
		}
	}
}

// BenchmarkModelOfANet should take a few milliseconds for each 10,000 edges.
func BenchmarkModelOfANet(b *testing.B) {
	const edges, sharedStates, localStates = 100_000, 50_000, 40
	var source strings.Builder
	fmt.Fprintln(&source, sharedStates, localStates)
	for i := range edges {
		fmt.Fprintln(&source, i%sharedStates, i%localStates, "->", (i*7+1)%sharedStates, i/localStates%localStates)
	}
	program, err := lang.Options{Target: "1|2,3"}.Parse("net.tts", []byte(source.String()))
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		model.New(template.Of(program), model.Merged)
	}
}
