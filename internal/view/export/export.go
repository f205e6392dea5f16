// Package export translates a thread template to Promela, to Murphi and to the broadcast dialect.
//
// For Spin and Rumur, each statement first becomes transitions, which are guarded assignments without stars. A model joins
// those of an atomic section into one step, and says where a thread may stand still. The two writers print its steps.
// docs/export.md shows the encodings.
package export

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/template"
)

// Options says what a translation for Spin or Rumur is to decide.
type Options struct {
	// Threads counts as -n does.
	Threads report.Threads
	// Checks is all of them if empty.
	Checks report.Checks
}

// Translation is a model for another tool.
type Translation struct {
	Text []byte
	// Threads counts all of the model's.
	Threads report.Threads
	// Checks has those that were asked for, that the program has something for, and that the tool can make.
	Checks report.Checks
	// Claims names Spin's claims for progress, each of which takes a run of its own.
	Claims []string
	// Warnings are for the user to see at once. The text's header has them too.
	Warnings []string
}

// maxNetStatements is as many as a Boolean program may have.
const maxNetStatements = 500_000

// Admit refuses a net whose translation would be too large. Each kind of thread that starts gets a copy of every rule.
func Admit(t *template.Template) error {
	if size := len(t.Roles) * len(t.Stmts); t.Net != nil && size > maxNetStatements {
		return fmt.Errorf("a translation of %s could have %d statements, which is more than the limit of %d", t.File, size, maxNetStatements)
	}
	return nil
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

func (w *writer) indented(body func()) {
	w.depth++
	body()
	w.depth--
}

func (w *writer) block(opening, closing string, body func()) {
	w.line("%s", opening)
	w.indented(body)
	w.line("%s", closing)
}

// aside returns what body writes, for when something that depends on it must stand before it.
func (w *writer) aside(body func()) string {
	start := w.Len()
	body()
	written := string(w.Bytes()[start:])
	w.Truncate(start)
	return written
}

// harmless makes a user's text fit in a comment of any of the three languages.
func harmless(s string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text.Printable(strings.Join(strings.Fields(s), " ")), "*/", "* /"), "/*", "/ *")
}

// remark is harmless, and short.
func remark(s string) string {
	const longest = 150
	if runes := []rune(harmless(s)); len(runes) > longest {
		return string(runes[:longest]) + " ..."
	}
	return harmless(s)
}

func origin(pos text.Pos, written string) string {
	return fmt.Sprintf("line %d: %s", pos.Line, remark(written))
}

// warningMark starts a line of a translation's header that the user should see at once.
const warningMark = "Warning: "

func errorAt(t *template.Template, pos text.Pos, format string, args ...any) error {
	return text.ErrorList{{Pos: pos, Message: fmt.Sprintf(format, args...)}}.In(t.File, t.Source)
}

func hasKind(t *template.Template, kind template.Kind) bool {
	return slices.ContainsFunc(t.Stmts, func(s template.Stmt) bool { return s.Kind == kind })
}

// reachable lists, in order, the statements to which some lead.
func reachable(starts []template.PC, next func(template.PC) []template.PC) (found []template.PC) {
	seen := map[template.PC]bool{template.End: true}
	for queue := slices.Clone(starts); len(queue) > 0; queue = queue[1:] {
		if pc := queue[0]; !seen[pc] {
			seen[pc], found, queue = true, append(found, pc), append(queue, next(pc)...)
		}
	}
	slices.Sort(found)
	return found
}

// statementsOf lists those that the threads of a role can come to, if no condition stops them.
func statementsOf(t *template.Template, role template.Role) []template.PC {
	return reachable([]template.PC{role.Entry}, func(pc template.PC) []template.PC { return t.Stmts[pc].Next })
}

// cellsOf lists the cells of the array that a variable is one of, or else the variable alone.
func cellsOf(t *template.Template, v template.Var) []template.Var {
	cells := make([]template.Var, max(t.Vars[v].Length, 1))
	for k := range cells {
		cells[k] = v + template.Var(k-t.Vars[v].Index)
	}
	return cells
}

// declared lists the shared variables or the locals. An array is listed by its first cell.
func declared(t *template.Template, shared bool) (firsts []template.Var) {
	for v := range template.Var(len(t.Vars)) {
		if t.IsShared(v) == shared && t.Vars[v].Index == 0 {
			firsts = append(firsts, v)
		}
	}
	return firsts
}

// enumsOf lists the enums that variables have.
func enumsOf(t *template.Template) (enums []*template.Type) {
	for _, v := range t.Vars {
		if v.Type.Kind == template.Enum && !slices.Contains(enums, v.Type) {
			enums = append(enums, v.Type)
		}
	}
	return enums
}
