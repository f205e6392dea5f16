package index_test

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/alecthomas/participle/v2/lexer"

	"bboom/internal/base/text"
	"bboom/internal/core/names"
	"bboom/internal/core/template"
	"bboom/internal/dev/oracle"
	"bboom/lang"
	"bboom/lang/internal/index"
	"bboom/lang/internal/syntax"
)

// soundPrograms returns, by name, those of the examples, the test data, the reference and the generator.
func soundPrograms(t testing.TB) map[string]string {
	t.Helper()
	const root = "../../../"
	programs := map[string]string{}
	add := func(name, source string) {
		if _, err := lang.Parse("a.bp", []byte(source)); err == nil {
			programs[name] = text.Decode([]byte(source))
		}
	}
	contents := func(path string) string {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
	for _, folder := range []string{"examples", "testdata"} {
		_ = filepath.WalkDir(root+folder, func(path string, _ fs.DirEntry, err error) error {
			if strings.HasSuffix(path, ".bp") {
				add(path, contents(path))
			}
			return err
		})
	}
	for i, match := range regexp.MustCompile("(?s)```bp\n(.*?)```").FindAllStringSubmatch(contents(root+"grammar.md"), -1) {
		add(fmt.Sprint("example ", i, " of grammar.md"), match[1])
	}
	for seed := range oracle.Seed(300) {
		add(fmt.Sprint("seed ", seed), oracle.Generate(seed).String())
	}
	if len(programs) < 400 {
		t.Fatalf("only %d programs", len(programs))
	}
	return programs
}

// renamed gives each symbol a name of its own, except that those which share a mention share their name.
func renamed(source string) string {
	x := index.Of(source)
	groups := map[*names.Symbol]int{}
	for i, s := range x.Symbols {
		groups[s] = i
	}
	for _, m := range x.Mentions {
		for _, s := range m.Symbols {
			if from, to := groups[s], groups[m.Symbols[0]]; from != to {
				for member, group := range groups {
					if group == from {
						groups[member] = to
					}
				}
			}
		}
	}
	var out strings.Builder
	done := 0
	for _, m := range x.Mentions {
		if m.Symbols == nil || slices.Contains([]string{"main", "init", "atomic", "endinit"}, m.Symbols[0].Name) {
			continue
		}
		stem := regexp.MustCompile(`^(end|thread|ASYNC_)?`).FindString(m.Symbols[0].Name) // these starts mean something
		fmt.Fprintf(&out, "%s%s_n%d", source[done:m.Start], stem, groups[m.Symbols[0]])
		done = m.End
	}
	return out.String() + source[done:]
}

// alike compares two values but for their texts and places.
func alike(a, b reflect.Value, seen map[[2]uintptr]bool) bool {
	switch a.Kind() {
	case reflect.String:
		return true
	case reflect.Pointer:
		pair := [2]uintptr{a.Pointer(), b.Pointer()}
		if a.IsNil() || b.IsNil() || seen[pair] {
			return a.IsNil() == b.IsNil()
		}
		seen[pair] = true
		return alike(a.Elem(), b.Elem(), seen)
	case reflect.Struct:
		for i := range a.NumField() {
			if a.Type() != reflect.TypeFor[text.Pos]() && !alike(a.Field(i), b.Field(i), seen) {
				return false
			}
		}
		return true
	case reflect.Slice:
		if a.Type().Elem().Kind() == reflect.String {
			return true
		}
		same := a.Len() == b.Len()
		for i := 0; same && i < a.Len(); i++ {
			same = alike(a.Index(i), b.Index(i), seen)
		}
		return same
	case reflect.Map:
		return a.Len() == b.Len()
	}
	return a.Equal(b)
}

// Lowering, which resolves names by itself, is the oracle.
func TestRenamingByTheIndexKeepsTheProgram(t *testing.T) {
	for name, source := range soundPrograms(t) {
		other := renamed(source)
		before, _ := lang.Parse("a.bp", []byte(source))
		after, err := lang.Parse("a.bp", []byte(other))
		if err != nil || !alike(reflect.ValueOf(template.Of(before)), reflect.ValueOf(template.Of(after)), map[[2]uintptr]bool{}) {
			t.Fatalf("%s\n%s\nis not\n%s\n%v", name, source, other, err)
		}
	}
}

func TestLeniencyChangesNoTokenOfASoundProgram(t *testing.T) {
	for name, source := range soundPrograms(t) {
		for _, source := range []string{source, oneTokenALine(source)} {
			strict, lenient := syntax.NewScanner(source, syntax.Recognise(source)), syntax.NewLenientScanner(source)
			for want := (lexer.Token{}); !want.EOF(); {
				want, _ = strict.Scan()
				if got := lenient.Scan(); got != want || lenient.Role() != strict.Role() {
					t.Fatalf("%s: got %#v, want %#v in\n%s", name, got, want, source)
				}
			}
		}
	}
}

func oneTokenALine(source string) string {
	var out strings.Builder
	scanner := syntax.NewScanner(source, syntax.Recognise(source))
	for token, _ := scanner.Next(); !token.EOF(); token, _ = scanner.Next() {
		out.WriteString(token.Value + "\n")
	}
	return out.String()
}

// Wherever a sound program uses a name, completion offers it.
func TestCompletionOffersWhatProgramsUse(t *testing.T) {
	for name, source := range soundPrograms(t) {
		if strings.HasPrefix(name, "seed") && len(name) > len("seed 99") || len(source) > 3000 {
			continue
		}
		for _, m := range index.Of(source).Mentions {
			declares := slices.ContainsFunc(m.Symbols, func(s *names.Symbol) bool { return s.Span == m.Span })
			if m.Symbols == nil || declares || strings.HasPrefix(source[m.End:], ":") {
				continue
			}
			offered := index.Complete(source, m.Start+1).Symbols
			if source[m.Start] < 0x80 && !slices.ContainsFunc(offered, func(s *names.Symbol) bool { return s.Name == m.Symbols[0].Name }) {
				t.Fatalf("%s: %s is not offered at the end of\n%s", name, m.Symbols[0].Name, source[:m.End])
			}
		}
	}
}
