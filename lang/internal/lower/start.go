package lower

import (
	"bboom/internal/core/template"
	"bboom/lang/internal/syntax"
)

// This file is for programs whose threads begin in main.

// lowerMain lowers main with all that it calls.
func (l *lowerer) lowerMain() {
	all := l.declareProcedures()
	main := l.procedures["main"]
	if main == nil {
		l.errorf(fileStart, `there is no procedure "main"%s`, l.adviceWithoutMain(all))
	} else {
		l.lowerWithCallees(main)
	}
	l.warnOfLostThreads(all)
	l.checkUncalled(all)
	if !l.exhausted(fileStart) && len(l.errors) == 0 {
		l.out.Entry = l.inline(main, nil, template.End)
	}
}

func (l *lowerer) adviceWithoutMain(all []*procedure) string {
	for _, p := range all {
		if syntax.NamesThread(p.Text) {
			return `; --dialect getafix runs each procedure whose name starts with "thread"`
		}
	}
	return suggest(l, "main", l.procedures)
}

// warnOfLostThreads names the procedures that only Getafix's reading would run.
func (l *lowerer) warnOfLostThreads(all []*procedure) {
	for _, p := range all {
		if p.state == untouched && len(p.Body) > 0 && (p.Text == "init" || syntax.NamesThread(p.Text)) {
			l.warnf(p.Pos, "%s never runs, because this file is read as CPROVER's and main does not call it; --dialect getafix runs it", p.Text)
		}
	}
}

// startAllInMain leaves no thread for a start_thread to start, as at the bound.
func (l *lowerer) startAllInMain() {
	l.out.OneStarts = false
	for pc := range l.out.Stmts {
		if s := &l.out.Stmts[pc]; s.Kind == template.Spawn {
			s.Kind = template.Skip
			l.warnf(s.Pos, "with --all-in-main every thread has started already, so this start_thread does nothing")
		}
	}
}
