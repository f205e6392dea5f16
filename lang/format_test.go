package lang_test

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"bboom/internal/dev/progen"
	"bboom/lang"
)

func TestTheExamplesAreFormatted(t *testing.T) {
	for _, pattern := range []string{"../examples/*/*.bp", "../testdata/boolean/*.bp"} {
		paths, _ := filepath.Glob(pattern)
		if len(paths) == 0 {
			t.Fatalf("nothing matches %s", pattern)
		}
		for _, path := range paths {
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			checkText(t, data)
			if formatted, err := lang.Format(path, data); err != nil || string(formatted) != string(data) {
				t.Errorf("%s needs bboom fmt -w (%v)", path, err)
			}
		}
	}
}

func TestFormatKeepsGeneratedPrograms(t *testing.T) {
	for seed := range progen.Seed(300) {
		source := progen.Program(seed)
		mustParse(t, source)
		checkText(t, []byte(source))
	}
}

var roughTokens = regexp.MustCompile(`(?s)//[^\n]*\n|\{n==0\}|/\*.*?\*/|[\w$]+|<->|[-=]>|[-+<>:=!]=|\+\+|\.\.|&&|\|\||\S`)

// Comments and line breaks may come between any two tokens.
func TestFormatKeepsAnyLayout(t *testing.T) {
	gaps := []string{"\n", "\n\n\n", "\n\t", " // c \n", "\n  // d\n\n", " /* e */ ", "\n /* f\n  * g\n  */\n", " /* h\ni */ "}
	random := rand.New(rand.NewPCG(1, 1))
	for round := range 600 {
		var source strings.Builder
		for _, token := range roughTokens.FindAllString(samples[round%len(samples)], -1) {
			gap := " "
			if random.IntN(2+round%19) == 0 {
				gap = gaps[random.IntN(len(gaps))]
			}
			source.WriteString(gap + token)
		}
		mustParse(t, source.String())
		checkText(t, []byte(source.String()))
	}
}

func TestSlipsOfOneTokenNeverPanic(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for round := range 2_000 {
		tokens := roughTokens.FindAllString(samples[round%len(samples)], -1)
		at, other := random.IntN(len(tokens)), tokens[random.IntN(len(tokens))]
		tokens = slices.Replace(tokens, at, at+random.IntN(2), []string{other}[:random.IntN(2)]...)
		checkText(t, []byte(strings.Join(tokens, " ")))
	}
}
