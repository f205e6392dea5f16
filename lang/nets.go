package lang

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/nets"
	"bboom/internal/core/template"
	"bboom/lang/internal/netlower"
	"bboom/lang/internal/spec"
	"bboom/lang/internal/tts"
)

const (
	targetFlag   = "--target"
	targetAdvice = "give --target 's|l,m', a shared state and the local states of the threads that fail"
)

func (o Options) givenTarget(name string) (input, error) {
	if o.Target == "" {
		return input{}, fmt.Errorf("%s has no target; %s", name, targetAdvice)
	}
	return input{targetFlag, text.Decode([]byte(o.Target))}, nil
}

// findTarget looks beside x.tts for x.tts.prop, and then for x.prop.
func (o Options) findTarget(path string) (input, error) {
	if strings.Contains(o.Target, "|") || o.Target == "" && path == "-" {
		return o.givenTarget(text.DisplayName(path))
	}
	file := o.Target
	if file == "" {
		beside := []string{path + ".prop", strings.TrimSuffix(path, filepath.Ext(path)) + ".prop"}
		found := slices.IndexFunc(beside, func(candidate string) bool {
			_, err := os.Stat(candidate)
			return !errors.Is(err, fs.ErrNotExist)
		})
		if found < 0 {
			return input{}, fmt.Errorf("%s has no target, since there is no %s; %s", path, beside[1], targetAdvice)
		}
		file = beside[found]
	}
	data, err := text.ReadFile(file, text.MaxProgramSize)
	if err != nil {
		return input{}, fmt.Errorf("%w; %s, or a file that holds them", err, targetAdvice)
	}
	return decode(text.DisplayName(file), data)
}

func (o Options) lowerThreadSystem(file input, findTarget func() (input, error)) (*template.Template, error) {
	system, fault := tts.Parse(file.source)
	if fault != nil {
		return nil, file.refuseNet(fault)
	}
	target, err := findTarget()
	if err != nil {
		return nil, err
	}
	spelt, targetWarnings, fault := system.SetTarget(target.source)
	if fault != nil {
		return nil, target.refuse(fault)
	}
	initial := input{"--initial", text.Decode([]byte(cmp.Or(o.Initial, tts.DefaultInitial)))}
	start, startWarnings, fault := system.SetInitial(initial.source)
	if fault != nil {
		return nil, initial.refuse(fault)
	}
	lowered, err := lowerSystem(file, &system.System, slices.Concat(targetWarnings, startWarnings))
	if err == nil {
		lowered.Options = report.Options{Target: spelt, Initial: start}
		if target.name != targetFlag {
			lowered.TargetFile = target.name
		}
	}
	return lowered, err
}

func lowerCounterSystem(file input) (*template.Template, error) {
	system, warnings, fault := spec.Parse(file.source)
	if fault != nil {
		return nil, file.refuseNet(fault)
	}
	return lowerSystem(file, system, file.placed(warnings))
}

func lowerSystem(file input, system *nets.System, warnings []string) (*template.Template, error) {
	lowered, fault := netlower.System(system)
	if fault != nil {
		return nil, file.refuse(fault)
	}
	lowered.Warnings = warnings
	return lowered, nil
}

// refuseNet adds the likely cause of a fault that the characters on its line suggest.
func (i input) refuseNet(fault *text.Error) error {
	err := i.refuse(fault)
	switch code, _, _ := strings.Cut(fault.Source, "#"); {
	case strings.Contains(code, "\x00"):
		fault.Message += "; this does not look like a text file"
	case strings.Contains(code, "\x1b"):
		fault.Message += "; save the file without a terminal's colour codes"
	}
	return err
}
