// Package export translates a thread template to Promela, to Murphi and to the broadcast dialect.
// In each translation an assertion can fail exactly if one can in the template. docs/export.md shows the encodings.
package export

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"bboom/internal/base/text"
	"bboom/internal/core/template"
)

// Translation is a model for another tool.
type Translation struct {
	Text []byte
	// Warnings are for the user to see at once. The text's header has them too.
	Warnings []string
}

// writer collects indented lines.
type writer struct {
	bytes.Buffer
	depth int
}

func (w *writer) line(format string, args ...any) {
	if format != "" {
		w.WriteString(strings.Repeat("  ", w.depth))
	}
	fmt.Fprintf(w, format+"\n", args...)
}

func (w *writer) block(opening, closing string, body func()) {
	w.line("%s", opening)
	w.depth++
	body()
	w.depth--
	w.line("%s", closing)
}

// remark makes a user's text fit in a comment of any of the three languages.
func remark(s string) string {
	const longest = 150
	runes := []rune(text.Printable(strings.Join(strings.Fields(s), " ")))
	if len(runes) > longest {
		runes = append(runes[:longest], []rune(" ...")...)
	}
	return strings.NewReplacer("*/", "* /", "/*", "/ *").Replace(string(runes))
}

func origin(s *template.Stmt) string { return fmt.Sprintf("line %d: %s", s.Pos.Line, remark(s.Text)) }

// warningMark starts a line of a translation's header that the user should see at once.
const warningMark = "Warning: "

// nameSet hands out names that differ from all it holds.
type nameSet map[string]bool

func (taken nameSet) fresh(base string) string {
	name := base
	for taken[name] {
		name = fmt.Sprintf("%s_%d", base, len(taken))
		base += "_"
	}
	taken[name] = true
	return name
}

// identifiers names the variables for Spin and Rumur. The prefix avoids keywords, C's macros and the names that we add.
func identifiers(t *template.Template) []string {
	const longest = 60
	names, taken := make([]string, len(t.Vars)), nameSet{}
	for v, variable := range t.Vars {
		plain := strings.Map(func(r rune) rune {
			if r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' {
				return r
			}
			return '_'
		}, variable.Name)
		names[v] = taken.fresh("v_" + plain[:min(len(plain), longest)])
	}
	return names
}

func hasKind(t *template.Template, kind template.Kind) bool {
	return slices.ContainsFunc(t.Stmts, func(s template.Stmt) bool { return s.Kind == kind })
}
