package cparse

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"modernc.org/cc/v4"

	"bboom/internal/base/text"
)

func TestAllHeadersGoTogether(t *testing.T) {
	source := ""
	err := fs.WalkDir(headers, "include", func(path string, d fs.DirEntry, err error) error {
		if !d.IsDir() && d.Name() != "prelude.h" && d.Name() != counter {
			source += "#include <" + strings.TrimPrefix(path, "include/") + ">\n"
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	for size, config := range map[string]Config{"8": {}, "4": {ILP32: true}} {
		check := `static_assert(sizeof(size_t) == ` + size + ` && sizeof(intptr_t) == sizeof(void *) && sizeof(int64_t) == 8, "");`
		if _, err := Parse("t.c", []byte(source+source+check), config); err != nil {
			t.Error(err)
		}
	}
}

func TestIncludesAndDefines(t *testing.T) {
	dir := t.TempDir()
	for name, content := range map[string]string{
		"near.h":    "\xef\xbb\xbf#pragma once\r\nint near = A + F(1);\r\n",
		"sub/far.h": "#include \"../near.h\"\n\n  int far = B;",
		"self.h":    "#include \"self.h\"\n",
	} {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(content), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	config := Config{Defines: []string{"A", "B=2", "F(x)=x"}, IncludeDirs: []string{filepath.Join(dir, "sub")}}
	u, err := Parse(filepath.Join(dir, "t.c"), []byte("#include \""+dir+"/near.h\"\n#include <far.h>\n"), config)
	if err != nil {
		t.Fatal(err)
	}
	if p := u.Place(u.Scope.Nodes["far"][0]); filepath.Base(p.File) != "far.h" || p.Line != 3 || p.Col != 7 || p.Text != "int far = B;" {
		t.Errorf("far is at %+v", p)
	}
	if _, err := Parse(filepath.Join(dir, "t.c"), []byte(`#include "self.h"`), config); err == nil || !strings.Contains(err.Error(), "include itself") {
		t.Error(err)
	}
}

func TestErrors(t *testing.T) {
	for source, want := range map[string]string{
		"int main() {\n/* é */ y = 1; }":       "t.c:2:9: undefined: y\n",
		"# 50 \"other.c\" 2\nint x = ;":        "t.c:2:9: unexpected ';'",
		"#include <nope.h>":                    "t.c:1:10: the header <nope.h> is not built in",
		"int main() {":                         "t.c:1:1: unexpected <EOF>",
		"int f() { a: a: ; }":                  "label twice",
		"struct s { struct s next; } v = {0};": "t.c:1:21: the member next has an incomplete type",
		"typedef struct s t; struct u { t a[2]; }; struct s { struct u b; };": "the member a has",
		"void *p = 1.5;":                         "ill-typed",
		"int x = " + strings.Repeat("(", 300):    "t.c:1:265: brackets are nested",
		"int x = " + strings.Repeat("!", 60_000): "an expression is longer",
		strings.Repeat(" ", MaxFileSize+1):       "t.c",
	} {
		_, err := Parse("t.c", []byte(source), Config{})
		if _, ok := errors.AsType[*text.Error](err); !ok || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), ".go:") {
			t.Errorf("%.40q: got %v, want %q", source, err, want)
		}
	}
}

func TestAtomics(t *testing.T) {
	u, err := Parse("t.c", []byte(`typedef _Atomic int a; typedef a b; b yes1[2], *no1; _Atomic(int *) yes2;
		int *_Atomic yes3; struct { a yes4; int no2; } no3;`), Config{})
	if err != nil {
		t.Fatal(err)
	}
	seen := 0
	Walk(u.TranslationUnit, func(n cc.Node) bool {
		if d, ok := n.(*cc.Declarator); ok && (strings.HasPrefix(d.Name(), "yes") || strings.HasPrefix(d.Name(), "no")) {
			seen++
			if u.IsAtomic(d) != strings.HasPrefix(d.Name(), "yes") {
				t.Errorf("%s is misjudged", d.Name())
			}
		}
		return true
	})
	if seen != 7 {
		t.Errorf("saw %d declarators", seen)
	}
}
