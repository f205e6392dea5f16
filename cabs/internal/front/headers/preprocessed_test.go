package headers_test

import (
	"fmt"
	"regexp"
	"strings"
)

type macro struct {
	// parameters is empty for an object-like macro, and holds the parentheses otherwise.
	parameters, body string
}

// preprocessed is what gcc's preprocessor makes of a source.
type preprocessed struct {
	macros      map[string]macro
	unsupported map[string]bool
	// words holds the identifiers and keywords outside directives.
	words map[string]bool
}

var token = regexp.MustCompile(`"[^"]*"|\w[\w.]*`)

func wordsOf(text string) []string {
	var words []string
	for _, found := range token.FindAllString(text, -1) {
		if found[0] > '9' {
			words = append(words, strings.Split(found, ".")...)
		}
	}
	return words
}

func (c compiler) preprocess(source string) preprocessed {
	c.t.Helper()
	p := preprocessed{map[string]macro{}, map[string]bool{}, map[string]bool{}}
	for line := range strings.SplitSeq(c.run(source, "-E", "-dD"), "\n") {
		directive, rest, _ := strings.Cut(line, " ")
		switch {
		case directive == "#define":
			head, body, _ := strings.Cut(rest, " ")
			name, _, _ := strings.Cut(head, "(")
			p.macros[name] = macro{head[len(name):], strings.TrimSpace(body)}
		case directive == "#undef":
			delete(p.macros, rest)
		case strings.HasPrefix(line, "#pragma sapa unsupported "):
			for _, name := range strings.Fields(line)[3:] {
				p.unsupported[name] = true
			}
		case !strings.HasPrefix(line, "#"):
			for _, word := range wordsOf(line) {
				p.words[word] = true
			}
		}
	}
	return p
}

func (p preprocessed) defines(name string) bool {
	_, found := p.macros[name]
	return found
}

// use returns a use of the macro, with made-up arguments if it takes any.
func (m macro) use(name string) string {
	if m.parameters == "" {
		return name
	}
	arguments := wordsOf(m.parameters)
	for i := range arguments {
		arguments[i] = fmt.Sprint("arg", i)
	}
	return name + "(" + strings.Join(arguments, ",") + ")"
}

// expand returns the full expansion of each use, without white space.
func (c compiler) expand(source string, uses []string) map[string]string {
	c.t.Helper()
	out := c.run(source+"@"+strings.Join(uses, "\n@")+"\n", "-E", "-P")
	expansions := map[string]string{}
	for i, text := range strings.Split(out, "@")[1:] {
		expansions[uses[i]] = strings.Join(strings.Fields(text), "")
	}
	return expansions
}
