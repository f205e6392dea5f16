package cparse

import (
	"errors"
	"fmt"
	"io/fs"
	"os/exec"
	"strings"
	"testing"

	"bboom/cabs/internal/front/ctree"
	"bboom/cabs/internal/front/ctype"
	"bboom/cabs/internal/front/headers"
	"bboom/internal/base/text"
	"bboom/internal/dev/testenv"
)

func parse(source string, model *ctype.Model) (*Unit, error) {
	return Parse("t.c", []byte(source), Config{Model: model})
}

func publicHeaders(t *testing.T) (source string) {
	top, _ := fs.Glob(headers.FS, "*.h")
	system, _ := fs.Glob(headers.FS, "sys/*.h")
	for _, name := range append(top, system...) {
		_, err := parse("#include <"+name+">", ctype.LP64)
		switch {
		case err == nil && name != "predefined.h":
			source += "#include <" + name + ">\n"
		case err != nil && !strings.Contains(err.Error(), "#error"):
			t.Error(err)
		}
	}
	return "#define _GNU_SOURCE\n" + source
}

// Our headers and glibc's must both be read, and give each type the size and the alignment that gcc does.
func TestHeadersHaveTheTypesOfGCC(t *testing.T) {
	includes := publicHeaders(t)
	for width, model := range map[string]*ctype.Model{"-m64": ctype.LP64, "-m32": ctype.ILP32} {
		gcc := func(source string, args ...string) string {
			run := exec.Command(testenv.GCC(t, width), append(args, width, "-w", "-x", "c", "-")...)
			run.Stdin = strings.NewReader(source)
			out, err := run.CombinedOutput()
			if err != nil {
				t.Fatalf("%v\n%.2000s", err, out)
			}
			return string(out)
		}
		for _, source := range []string{includes + includes, gcc(includes, "-E")} {
			unit, err := parse(source, model)
			if err != nil {
				t.Fatal(err)
			}
			claims := layoutClaims(unit)
			if strings.Count(claims, "\n") < 200 {
				t.Fatalf("too few claims:\n%s", claims)
			}
			gcc(includes+claims, "-fsyntax-only")
		}
	}
}

func TestErrors(t *testing.T) {
	for source, want := range map[string]string{
		"int main() {\n/* é */ y = 1; }":                          "t.c:2:9: y is not declared",
		"int count; int f() { return cuont; }":                    `did you mean "count"`,
		"pthread_t t;":                                            "t.c:1:1: pthread_t is not declared; add #include <pthread.h>",
		"void f() { sem_t *s; }":                                  "add #include <semaphore.h>",
		"void f(pthread_mutex_t *m);":                             "add #include <pthread.h>",
		"void f() { struct timespec t; }":                         "add #include <time.h>",
		"void *p = NULL;":                                         "add #include <stddef.h>",
		"int x = ;":                                               "t.c:1:9: expected an expression, not ';'",
		"int main() {":                                            "t.c:1:12: this '{' is not closed",
		"int f() { a: a: ; }":                                     "label a is defined twice",
		"int f() { goto a; }":                                     "there is no label a",
		"struct s { struct s next; } v = {0};":                    "t.c:1:21: the member next has an incomplete type",
		"struct s { int a; } int x;":                              "two types",
		"void *p = 1.5;":                                          "double cannot be converted to void *",
		"int f(int); long f(int);":                                "f is declared with another type",
		"int g() { return f(); } long f() { return 1; }":          "f returns long, but it is called on line 1 with no declaration",
		"int f(int); int g() { return f(); }":                     "needs 1 argument, not 0",
		"_Static_assert(sizeof(int) == 2, \"narrow\");":           "a static assertion fails: narrow",
		"int x = " + strings.Repeat("(", 300):                     "t.c:1:265: brackets are nested",
		"int x = " + strings.Repeat("!", 60_000) + "1;":           "nested more than",
		"int x = " + strings.Repeat("1+", 60_000) + "1;":          "nested more than",
		"int " + strings.Repeat("*", 2000) + "p;":                 "more than 1000 levels",
		"char a[1ull << 40][1ull << 40];":                         "too large",
		"void f(void) __attribute__((unused, destructor, cold));": "the attribute destructor is not supported",
		"struct __attribute__((ms_struct)) s { int a; };":         "the attribute ms_struct is not supported",
		"void f() { [[gnu::cleanup(f)]] int x; }":                 "the attribute cleanup is not supported",
		"int *__attribute__((aligned(16))) p;":                    "the attribute aligned is not supported in this position",
		"float f __attribute__((mode(DF)));":                      "mode(DF) is not supported",
		"void *p __attribute__((section(\".init_array\")));":      "section is not supported for .init_array",
		"__typeof__(__builtin_strange()) x;":                      "__builtin_strange is not supported",
		"int a[(int)2.5];":                                        "double is not supported in a constant",
		"void f(int n) { struct { int a[n]; } s; }":               "a member of variable length is not supported",
		"int __seg_gs *p;":                                        "__seg_gs is not supported",
		"__asm__(\".text\");":                                     "assembly is not supported",
	} {
		_, err := parse(source, ctype.LP64)
		if _, ok := errors.AsType[*text.Error](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %.200v, want %q", source, err, want)
		}
	}
}

// The lists of attributes answer __has_attribute, so gcc must know each name on them.
func TestGCCHasTheAttributesThatWeSayItHas(t *testing.T) {
	var source strings.Builder
	for want, lists := range map[string][]map[string]bool{"!": {harmlessAttributes, modelledAttributes, unusableAttributes}, "": {foreignAttributes}} {
		for _, list := range lists {
			for name := range list {
				source.WriteString("#if __GNUC__ == 12 && " + want + "__has_attribute(" + name + ")\n#error " + name + "\n#endif\n")
			}
		}
	}
	gcc := exec.Command(testenv.GCC(t, "-m64"), "-E", "-x", "c", "-")
	gcc.Stdin = strings.NewReader(source.String())
	if out, err := gcc.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}

func layoutClaims(u *Unit) string {
	var claims strings.Builder
	claim := func(name string, t *ctype.Type) {
		if !t.IsComplete() || strings.Contains(name, "__") {
			return
		}
		fmt.Fprintf(&claims, "_Static_assert(sizeof(%s) == %d && _Alignof(%[1]s) == %[3]d);\n", name, t.Size(), t.Align())
		if t.IsRecord() {
			for _, f := range t.Record.Fields {
				if f.Bits == 0 && f.Name != "" && f.Name[0] != '_' {
					fmt.Fprintf(&claims, "#undef %s\n_Static_assert(__builtin_offsetof(%s, %[1]s) == %[3]d);\n", f.Name, name, f.Offset)
				}
			}
		}
	}
	for name, s := range u.parsers[0].scope.names {
		if s.Class == ctree.Typedef {
			claim(name, s.Type)
		}
	}
	for _, t := range u.parsers[0].scope.tags {
		claim(t.String(), t)
	}
	return claims.String()
}
