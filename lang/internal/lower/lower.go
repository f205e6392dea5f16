// Package lower checks a syntax tree and turns it into a thread template.
//
// Checking and lowering are one pass. Macros, for loops, quantifiers and the copies of a process are expanded as they are met,
// so a body is checked once for each copy. One that has no copy gets a dry run, whose result is dropped.
package lower

import (
	"slices"

	"bboom/internal/base/text"
	"bboom/internal/core/template"
	"bboom/lang/internal/syntax"
	"bboom/lang/internal/term"
)

type lowerer struct {
	file  *syntax.File
	out   *template.Template
	build *term.Builder
	messages
	budget
	regions

	globals    scope
	enums      map[string]*binding
	macros     map[string]*macro
	procedures map[string]*procedure
	processes  []*process
	// owners has a process for each name that one declares.
	owners map[string]*process
	// variables has all that the file declares.
	variables []*binding

	// process is the one whose statements or initial values are being lowered, and call the outermost macro's call.
	process *process
	call    *template.Call
	// dry is set while checking text that has no copy. Its constants mean nothing, so their values are never at fault.
	dry bool
}

// File returns the template of a file with its warnings, or all its errors. The constants replace the file's values.
func File(file *syntax.File, constants map[string]int64) (t *template.Template, warnings, errors text.ErrorList) {
	t = &template.Template{OneStarts: file.Dialect == syntax.CProver}
	l := &lowerer{file: file, out: t, build: term.NewBuilder(t), budget: budget{copies: 1}}
	l.declareGlobals(constants)
	l.declareMacros()
	l.build.Verbatim = !file.Extended
	l.lowerThreads()
	l.lowerProperties()
	l.fillRegions()
	if l.exhausted(fileStart) || len(l.errors) > 0 {
		return nil, nil, l.errors
	}
	slices.SortFunc(t.Assertions, text.Pos.Compare)
	t.Assertions = slices.Compact(t.Assertions)
	return t, slices.Concat(file.Warnings, l.unread(), l.warnings), nil
}

func (l *lowerer) lowerThreads() {
	switch file := l.file; {
	case file.Reading == syntax.AsGetafix:
		l.lowerGetafix()
	case file.Processes == nil:
		l.lowerMain()
		if file.AllInMain {
			l.startAllInMain()
		}
	case file.AllInMain:
		l.errorf(file.Processes[0].Pos, "--all-in-main is for a file without processes")
		fallthrough
	default:
		l.lowerProcesses()
	}
}

var fileStart = text.Pos{Line: 1, Column: 1}

// dryRun checks text that has no copy.
func (l *lowerer) dryRun(check func()) {
	defer func(dry bool) { l.dry = dry }(l.dry)
	l.dry = true
	check()
}
