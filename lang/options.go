package lang

import (
	"fmt"
	"path/filepath"
	"strings"

	"bboom/lang/internal/spec"
	"bboom/lang/internal/syntax"
	"bboom/lang/internal/tts"
)

// Options says what a file's text does not. One that does not apply to the file is an error.
type Options struct {
	Constants Constants
	// Dialect is "cprover" or "getafix", for a program with procedures. If it is empty, the text decides.
	Dialect string
	// AllInMain starts all threads of a CPROVER program in main.
	AllInMain bool
	// Target is the failure of a .tts file, such as "1|2,2", and Initial its start, which is "0/0" unless given.
	Target, Initial string
}

var readings = map[string]syntax.Reading{"": syntax.Recognised, "cprover": syntax.AsCProver, "getafix": syntax.AsGetafix}

// fileKind is a format, as messages call it.
type fileKind string

const (
	booleanProgram fileKind = "a Boolean program (.bp)"
	threadSystem   fileKind = "a thread transition system (.tts)"
	counterSystem  fileKind = "a counter system (.spec)"
)

var extensions = map[string]fileKind{".bp": booleanProgram, ".tts": threadSystem, ".spec": counterSystem}

// kind looks at the text only if the name does not tell. No Boolean program starts as the other formats do.
func (i input) kind() fileKind {
	switch kind, known := extensions[strings.ToLower(filepath.Ext(i.name))]; {
	case known:
		return kind
	case tts.Recognise(i.source):
		return threadSystem
	case spec.Recognise(i.source):
		return counterSystem
	}
	return booleanProgram
}

// suit refuses the options that do not apply to a file.
func (o Options) suit(name string, kind fileKind) error {
	for _, option := range []struct {
		flag  string
		given bool
		kind  fileKind
	}{
		{"-D", len(o.Constants) > 0, booleanProgram},
		{"--dialect", o.Dialect != "", booleanProgram},
		{"--all-in-main", o.AllInMain, booleanProgram},
		{"--target", o.Target != "", threadSystem},
		{"--initial", o.Initial != "", threadSystem},
	} {
		if option.given && option.kind != kind {
			return fmt.Errorf("%s applies only to %s, and %s is %s", option.flag, option.kind, name, kind)
		}
	}
	if _, known := readings[o.Dialect]; !known {
		return fmt.Errorf("--dialect is cprover or getafix, not %.40q", o.Dialect)
	}
	return nil
}
