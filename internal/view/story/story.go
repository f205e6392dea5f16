// Package story puts a run into the words of its source: who moves, which statement, with what values, and who waits for what.
// The terminal, the page, the stepper and the drawings all tell it this way, and differ only in layout.
package story

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"bboom/internal/base/text"
	"bboom/internal/core/machine"
	"bboom/internal/core/template"
)

// Teller words the statements, states and steps of one program.
type Teller struct {
	machine.Machine
	// longCalls has the places of the macro calls that stand for more than one step.
	longCalls map[text.Pos]bool
	// watched has the labels that the program mentions after "at".
	watched map[string]bool
	// quotes remembers the steps, since a long run has the same ones again and again.
	quotes map[*template.Stmt]Quote
}

// New returns the teller of a program.
func New(m machine.Machine) *Teller {
	t := &Teller{Machine: m, longCalls: map[text.Pos]bool{}, watched: map[string]bool{}, quotes: map[*template.Stmt]Quote{}}
	for _, region := range m.Regions {
		t.watched[region.Name] = t.watched[region.Name] || region.Process == template.Everyone
	}
	enclosed, firstOfCall := enclosedStmts(m.Template), map[text.Pos]text.Pos{}
	for pc, stmt := range m.Stmts {
		if stmt.Call == nil {
			continue
		}
		switch first, seen := firstOfCall[stmt.Call.Pos]; {
		case enclosed[pc]:
		case !seen:
			firstOfCall[stmt.Call.Pos] = stmt.Pos
		case first != stmt.Pos:
			t.longCalls[stmt.Call.Pos] = true
		}
	}
	return t
}

// enclosedStmts tells for each statement whether it can run inside an atomic section.
func enclosedStmts(t *template.Template) []bool {
	enclosed := make([]bool, len(t.Stmts))
	var open []template.PC
	for _, stmt := range t.Stmts {
		if stmt.Kind == template.AtomicBegin {
			open = append(open, stmt.Next...)
		}
	}
	for ; len(open) > 0; open = open[1:] {
		if pc := open[0]; pc != template.End && !enclosed[pc] {
			enclosed[pc] = true
			if t.Stmts[pc].Kind != template.AtomicEnd {
				open = append(open, t.Stmts[pc].Next...)
			}
		}
	}
	return enclosed
}

// QuoteWidth is as much of a statement as fits on a line beside a name and some values.
const QuoteWidth = 76

// Quote is a piece of the source, on one line.
type Quote struct {
	text.Pos
	Text string
}

func (q Quote) String() string { return fmt.Sprintf("line %d: %s", q.Line, q.Text) }

// Cut returns the quote with at most so many characters of text.
func (q Quote) Cut(width int) Quote { return Quote{q.Pos, Cut(q.Text, width)} }

// Cut shortens a text to at most so many characters. Generated statements run to thousands.
func Cut(s string, width int) string {
	if runes := []rune(s[:min(len(s), utf8.UTFMax*(width+1))]); len(runes) > width {
		return string(runes[:width-len("...")]) + "..."
	}
	return s
}

// Quote returns the step that starts with a statement: a whole atomic block, and a macro's call if that is all it stands for.
func (t *Teller) Quote(stmt *template.Stmt) Quote {
	quote, known := t.quotes[stmt]
	if !known {
		quote = t.quote(stmt, cmp.Or(stmt.Whole, stmt.Text))
		t.quotes[stmt] = quote
	}
	return quote
}

// QuoteOpening is Quote without the body of an atomic block.
func (t *Teller) QuoteOpening(stmt *template.Stmt) Quote { return t.quote(stmt, stmt.Text) }

func (t *Teller) quote(stmt *template.Stmt, written string) Quote {
	quote := Quote{stmt.Pos, written}
	switch call := stmt.Call; {
	case call == nil:
	case t.longCalls[call.Pos]:
		quote.Text = call.Text + ": " + quote.Text
	default:
		quote = Quote{call.Pos, call.Text}
	}
	labels := slices.DeleteFunc(slices.Clone(stmt.Labels), func(label string) bool { return !t.watched[label] })
	quote.Text = text.Printable(strings.Join(append(labels, quote.Text), ": "))
	return quote
}

// Literal returns a statement by itself, where it is written.
func Literal(stmt *template.Stmt) Quote { return Quote{stmt.Pos, text.Printable(stmt.Text)} }

// joined leaves out the empty parts.
func joined(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), separator)
}
