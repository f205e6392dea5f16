// Package editors_test tests the files with which editors use bboom.
package editors_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"bboom/internal/core/names"
	_ "bboom/lang" // sets names.Lang
)

func readJSON(t *testing.T, path string, into any) {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("vscode", path))
	if err == nil {
		err = json.Unmarshal(data, into)
	}
	if err != nil {
		t.Fatalf("%s: %v", path, err)
	}
}

// The grammar is found as VS Code finds it. In it, keywords are written \b(one|other)\b.
func TestTheGrammarHasTheLexersKeywords(t *testing.T) {
	var manifest struct {
		Contributes struct {
			Grammars []struct{ ScopeName, Path string }
		}
	}
	var grammar struct {
		ScopeName  string
		Repository map[string]struct{ Patterns []struct{ Match string } }
	}
	readJSON(t, "package.json", &manifest)
	listed := manifest.Contributes.Grammars[0]
	readJSON(t, listed.Path, &grammar)
	if grammar.ScopeName != listed.ScopeName {
		t.Errorf("the grammar is for %s, not %s", grammar.ScopeName, listed.ScopeName)
	}
	for rule, dialect := range map[string]names.Dialect{"broadcast": names.Broadcast, "cprover": names.CProver} {
		var words []string
		for _, pattern := range grammar.Repository[rule].Patterns {
			if list := regexp.MustCompile(`\\b\(([\w|]+)\)\\b`).FindStringSubmatch(pattern.Match); list != nil {
				words = append(words, strings.Split(list[1], "|")...)
			}
		}
		slices.Sort(words)
		if want := names.Lang.Keywords(dialect); !slices.Equal(words, want) {
			t.Errorf("%s has\n%v, and the lexer\n%v", rule, words, want)
		}
	}
}
