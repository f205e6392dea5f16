// Package lower checks a syntax tree and turns it into a thread template.
package lower

import (
	"fmt"
	"maps"
	"slices"

	"bboom/internal/base/text"
	"bboom/internal/core/template"
	"bboom/lang/internal/syntax"
)

// Limits, each far above real use.
const (
	// MaxOperators bounds the expressions and goto targets of the program after inlining.
	MaxOperators = 8_000_000
	// maxErrors keeps a wholly wrong file from costing a spelling search for each name.
	maxErrors = 100
	// spellingBudget bounds the work of all suggestions, in characters compared.
	spellingBudget = 200_000_000
)

type lowerer struct {
	dialect    syntax.Dialect
	out        *template.Template
	globals    scope
	procedures map[string]*procedure
	errors     text.ErrorList
	// spellingWork is what suggestions have cost so far.
	spellingWork int
}

// File returns the template of a file, or all its errors.
func File(file *syntax.File) (*template.Template, text.ErrorList) {
	l := &lowerer{dialect: file.Dialect, out: &template.Template{OneStarts: file.Dialect == syntax.CProver}}
	l.declareGlobals(file.Globals)
	all := l.declareProcedures(file.Procedures)
	main := l.procedures["main"]
	if main == nil {
		l.errorf(text.Pos{Line: 1, Column: 1}, `there is no procedure "main"%s`, suggest(l, "main", l.procedures))
	} else {
		l.lowerWithCallees(main)
	}
	// Procedures that are never called are checked, but their variables are dropped.
	used := len(l.out.Vars)
	for _, p := range all {
		if p.state == untouched {
			l.lowerBody(p)
			l.out.Vars = l.out.Vars[:used]
		}
	}
	if len(l.errors) > 0 {
		return nil, l.errors
	}
	l.out.Entry = l.inline(main, nil, template.End)
	slices.SortFunc(l.out.Assertions, text.Pos.Compare)
	return l.out, nil
}

func (l *lowerer) errorf(pos text.Pos, format string, args ...any) {
	switch {
	case len(l.errors) < maxErrors:
		l.errors = append(l.errors, &text.Error{Pos: pos, Message: fmt.Sprintf(format, args...)})
	case len(l.errors) == maxErrors:
		l.errors = append(l.errors, &text.Error{Pos: pos, Message: "too many errors; the rest are not listed"})
	}
}

// suggest offers the nearest of the names in the tables.
func suggest[Entry *procedure | binding | labelled](l *lowerer, name string, tables ...map[string]Entry) string {
	const costOfAnyName = 100
	length := min(len(name), text.LongestSuggestion)
	for _, table := range tables {
		l.spellingWork += len(table) * (length*length + costOfAnyName)
	}
	if len(l.errors) >= maxErrors || l.spellingWork > spellingBudget {
		return ""
	}
	var known []string
	for _, table := range tables {
		known = slices.AppendSeq(known, maps.Keys(table))
	}
	return text.Suggest(name, known)
}

func (l *lowerer) declareProcedures(trees []*syntax.Procedure) (all []*procedure) {
	l.procedures = map[string]*procedure{}
	for _, tree := range trees {
		p := &procedure{Procedure: tree}
		all = append(all, p)
		if earlier := l.procedures[tree.Text]; earlier != nil {
			l.errorf(tree.Pos, "procedure %q is already defined on line %d", tree.Text, earlier.Pos.Line)
		} else {
			l.procedures[tree.Text] = p
		}
	}
	return all
}
