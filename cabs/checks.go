package cabs

import (
	"slices"
	"strings"

	"bboom/cabs/internal/front/cfront"
	"bboom/cabs/internal/program/ir"
)

// checkKind is a name in Options.Checks, with what the summary calls its failure.
type checkKind struct {
	name, failure string
	concern       ir.Violation
	enable        func(*cfront.Checks)
}

var checkKinds = []checkKind{
	{"races", "data race", ir.Race, func(c *cfront.Checks) { c.Races = true }},
	{"deadlock", "deadlock", ir.Deadlock, func(c *cfront.Checks) { c.Deadlock = true }},
	{"memory", "misuse of freed or ended memory", ir.Memory, func(c *cfront.Checks) { c.Memory = true }},
	{"bounds", "access out of bounds", ir.Bounds, func(c *cfront.Checks) { c.Bounds = true }},
	{"pointers", "invalid pointer", ir.Bounds, func(c *cfront.Checks) { c.Pointers = true }},
	{"division", "division by zero", ir.Division, func(c *cfront.Checks) { c.Division = true }},
	{"overflow", "overflow", ir.Overflow, func(c *cfront.Checks) { c.Overflow = true }},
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
