package cpp

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"bboom/internal/dev/testenv"
)

func tokensOf(path, source string, config Config) (all []Token, err error) {
	defer Catch(&err)
	config.Has = func(_, name string) (has, known bool) { return true, name == "known" }
	p := New(path, []byte(source), config)
	for t := p.Next(); t.Kind != End; t = p.Next() {
		all = append(all, t)
	}
	return all, nil
}

func spellings(t *testing.T, path, source string, config Config) (words []string) {
	t.Helper()
	all, err := tokensOf(path, source, config)
	if err != nil {
		t.Fatal(err)
	}
	for _, token := range all {
		words = append(words, token.Text)
	}
	return words
}

func TestExpansionIsThatOfGCC(t *testing.T) {
	const path = "testdata/expansion.c"
	source, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	expanded, err := exec.Command(testenv.GCC(t, "-m64"), "-E", "-P", "-w", "-std=gnu17", path).Output()
	if err != nil {
		t.Fatal(err)
	}
	var want []string
	for l := newLexer(newFile("gcc", []byte(strings.ReplaceAll(string(expanded), `\U000000e9`, "é")))); ; {
		token := l.next()
		if token.Kind == End {
			break
		}
		want = append(want, token.Text)
	}
	if got := spellings(t, path, string(source), Config{}); !slices.Equal(got, want) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, " "), strings.Join(want, " "))
	}
}

func TestIncludesAndDefines(t *testing.T) {
	dir := t.TempDir()
	for name, content := range map[string]string{
		"near.h":        "\xef\xbb\xbf#pragma once\r\nA F(1)\r\n",
		"sub/far.h":     "#include \"../near.h\"\n\n /* é */ far B",
		"sub/stdbool.h": "mine\n#include_next <stdbool.h>",
		"self.h":        "#include \"self.h\"\n",
	} {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(content), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	config := Config{Defines: []string{"A", "B=1", "B=2", "F(x)=-x"}, IncludeDirs: []string{filepath.Join(dir, "sub")}}
	path, source := filepath.Join(dir, "t.c"), "#include \""+dir+"/near.h\"\n#include <far.h>\n#include <stdbool.h>\nbool"
	if got := strings.Join(spellings(t, path, source, config), " "); got != "1 - 1 far 2 mine _Bool" {
		t.Errorf("got %s", got)
	}
	all, _ := tokensOf(path, source, config)
	if at := all[3].Pos; filepath.Base(at.File.Name) != "far.h" || at.Line() != 3 || at.Column() != 10 || at.Source() != " /* é */ far B" {
		t.Errorf("far is at %v", at.Errorf(""))
	}
	if _, err := tokensOf(path, `#include "self.h"`, config); err == nil || !strings.Contains(err.Error(), "include itself") {
		t.Error(err)
	}
}

func TestWhatIsNotKnownIsRefusedByName(t *testing.T) {
	tenfold := "#define S(x) #x\n#define TEN(x)" + strings.Repeat(" x", 10) + "\n#define LONG(x) S(x)\n"
	for source, want := range map[string]string{
		"#pragma omp parallel":                         "t.c:1:2: #pragma omp parallel is not supported",
		"#define P(x) _Pragma(#x)\n P(weak f)":         "t.c:2:2: #pragma weak f is not supported",
		"#pragma pack(3)":                              "#pragma pack(3) is not supported",
		"#import <stdio.h>":                            "the directive #import is not supported",
		"#include <nope.h>":                            "t.c:1:10: the header <nope.h> is not built in",
		"#if __has_include(<nope.h>)\n#endif":          "__has_include(<nope.h>) is not supported",
		"#if __has_attribute(strange)\n#endif":         "__has_attribute(strange) is not supported",
		"#pragma sapa unsupported M\n#ifdef M\n#endif": "t.c:2:8: the macro M of the C library is not supported",
		"#if 1\n":                       "t.c:1:2: this #if has no #endif",
		"#if 0\n":                       "t.c:1:2: this #if has no #endif",
		"#if 1 / 0\n#endif":             "division by zero",
		"#define F(a, b)\nF(1)":         "t.c:2:1: the macro F takes 2 arguments, not 1",
		"#define C(a, b) a##b\nC(+, -)": "not one token",
		"a\\\nb /* open":                "t.c:2:3: this comment is not closed",
		"# 50 \"other.c\" 2\n'x":        "t.c:2:1: this quotation is not closed",
		"#define F(x) x\n" + strings.Repeat("F(", 300) + strings.Repeat(")", 300): "nested more than 256 deep",
		tenfold + strings.Repeat("LONG(TEN(", 8) + "x" + strings.Repeat("))", 8):  "expand to more than",
		strings.Repeat(" ", MaxFileSize+1):                                        "larger than the limit",
	} {
		if _, err := tokensOf("t.c", source, Config{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %.200v, want %q", source, err, want)
		}
	}
}
