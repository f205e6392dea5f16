package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/template"
	"bboom/internal/decide"
)

// engineFlag is the value of --engine.
type engineFlag decide.Engine

var engineNames = []string{string(decide.Auto), string(decide.Counter), string(decide.Explicit)}

func (e *engineFlag) String() string { return string(*e) }
func (e *engineFlag) Type() string   { return strings.Join(engineNames, "|") }

func (e *engineFlag) Set(value string) error {
	if !slices.Contains(engineNames, value) {
		return fmt.Errorf("the engines are %s%s", strings.Join(engineNames, ", "), text.Suggest(value, engineNames))
	}
	*e = engineFlag(value)
	return nil
}

// checksFlag is the value of --check. Lists that are given apart add up.
type checksFlag report.Checks

func (c *checksFlag) String() string { return report.Checks(*c).String() }
func (c *checksFlag) Type() string   { return "LIST" }

func (c *checksFlag) Set(value string) error {
	checks, err := report.ParseChecks(strings.Split(strings.ReplaceAll(value, " ", ""), ","))
	*c |= checksFlag(checks)
	return err
}

func (c *checksFlag) register(command *cobra.Command) {
	command.Flags().Var(c, "check", "what to check, of "+strings.Join(report.CheckNames, ", ")+" (default: all)")
	cobra.CheckErr(command.RegisterFlagCompletionFunc("check", cobra.FixedCompletions(report.CheckNames, cobra.ShellCompDirectiveNoFileComp)))
}

// refuseChecks keeps "safe" from being taken for more than it says of a net.
func refuseChecks(t *template.Template, checks report.Checks) error {
	if others := checks &^ report.CheckSafety; t.Net != nil && others != 0 {
		return fmt.Errorf("%s is checked only for its target, so --check cannot ask for %s", t.File, listed(others))
	}
	return nil
}
