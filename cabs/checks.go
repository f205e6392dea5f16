package cabs

import (
	"slices"
	"strings"

	"bboom/cabs/internal/front/cfront"
)

// checkKind is a name in Options.Checks, with what the summary calls its failure.
type checkKind struct {
	name, failure string
	enable        func(*cfront.Checks)
}

var checkKinds = []checkKind{
	{"races", "data race", func(c *cfront.Checks) { c.Races = true }},
	{"deadlock", "deadlock", func(c *cfront.Checks) { c.Deadlock = true }},
	{"memory", "misuse of freed or ended memory", func(c *cfront.Checks) { c.Memory = true }},
	{"bounds", "access out of bounds", func(c *cfront.Checks) { c.Bounds = true }},
	{"pointers", "invalid pointer", func(c *cfront.Checks) { c.Pointers = true }},
	{"division", "division by zero", func(c *cfront.Checks) { c.Division = true }},
	{"overflow", "overflow", func(c *cfront.Checks) { c.Overflow = true }},
}

const allChecks = "all"

// checkNames returns the given names, each once, with all spelled out.
func checkNames(given []string) []string {
	var names []string
	add := func(name string) {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	for _, name := range given {
		if name := strings.TrimSpace(name); name != allChecks {
			add(name)
			continue
		}
		for _, kind := range checkKinds {
			add(kind.name)
		}
	}
	return names
}

func enabledChecks(given []string) (cfront.Checks, error) {
	known := map[string]checkKind{allChecks: {}} // which only the error's list needs
	for _, kind := range checkKinds {
		known[kind.name] = kind
	}
	var checks cfront.Checks
	for _, name := range checkNames(given) {
		kind, err := choose("check", name, known)
		if err != nil {
			return checks, err
		}
		kind.enable(&checks)
	}
	return checks, nil
}
