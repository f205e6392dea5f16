package tracefile

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"bboom/internal/core/template"
	"bboom/lang"
)

// ReadProgram reads a file as it was read for the trace. The options that are given must agree with the trace's own.
func (t Trace) ReadProgram(path string, given lang.Options) (*lang.Program, error) {
	return t.parseWith(given, func(all lang.Options) (*lang.Program, error) { return all.ParseFile(path) })
}

// Reread is ReadProgram for a program that has been read, with the options that it was read with.
func (t Trace) Reread(program *template.Template) (*lang.Program, error) {
	o := program.Options
	given := lang.Options{Constants: program.Constants, Dialect: o.Dialect, AllInMain: o.AllInMain, Target: o.Target, Initial: o.Initial}
	return t.parseWith(given, func(all lang.Options) (*lang.Program, error) { return all.Parse(program.File, []byte(program.Source)) })
}

func (t Trace) parseWith(given lang.Options, parse func(lang.Options) (*lang.Program, error)) (*lang.Program, error) {
	saved := t.Options
	if saved.Target != "" && !strings.Contains(saved.Target, "|") { // it would be taken for the name of a file
		return nil, fmt.Errorf("%s: %.40q is not a target", t.path, saved.Target)
	}
	constants, err := t.constantsWith(given.Constants)
	if err != nil {
		return nil, err
	}
	program, err := parse(lang.Options{
		Constants: constants, Dialect: cmp.Or(given.Dialect, saved.Dialect), AllInMain: given.AllInMain || saved.AllInMain,
		Target: cmp.Or(given.Target, saved.Target), Initial: cmp.Or(given.Initial, saved.Initial),
	})
	if err != nil {
		return nil, err
	}
	// Only now are both in the standard spelling.
	used := template.Of(program).Options
	for _, option := range []struct{ flag, saved, given, used string }{
		{"--dialect", saved.Dialect, given.Dialect, used.Dialect},
		{"--target", saved.Target, given.Target, used.Target},
		{"--initial", saved.Initial, given.Initial, used.Initial},
	} {
		if option.saved != "" && option.given != "" && option.saved != option.used {
			return nil, fmt.Errorf("%s was made with %s %.80q, not %.80q", t.path, option.flag, option.saved, option.used)
		}
	}
	return program, nil
}

// constantsWith returns the constants with which to read the program: the trace's own, and those of -D, which must agree.
func (t Trace) constantsWith(given lang.Constants) (lang.Constants, error) {
	all := lang.Constants{}
	maps.Copy(all, t.Constants)
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if saved, ok := all[name]; ok && saved != given[name] {
			return nil, fmt.Errorf("%s was made with -D %s=%d, not %d", t.path, name, saved, given[name])
		}
		all[name] = given[name]
	}
	return all, nil
}
