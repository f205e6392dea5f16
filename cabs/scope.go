package cabs

import (
	"fmt"
	"slices"
	"strconv"

	"bboom/cabs/internal/cegar/coverage"
	"bboom/cabs/internal/front/cfront"
	"bboom/internal/base/text"
)

// qualify says what a Safe result is worth.
func (r *Result) qualify(options Options, covered coverage.Report) {
	r.Warnings = append(r.Warnings, slices.Concat(r.program.Unchecked, covered.Warnings)...)
	assertions := text.Count(covered.Assertions, "assertion")
	if covered.Unreached > 0 {
		assertions += fmt.Sprintf(" (%d not reached)", covered.Unreached)
	}
	r.asserts = covered.Assertions > 0
	r.Checked = append(r.Checked, assertions)
	r.Checked = append(r.Checked, checkNames(options.Checks)...)
	r.Assumed = append(r.Assumed, r.threadAssumptions(options)...)
	r.Assumed = append(r.Assumed, argumentAssumptions(options.Arguments)...)
	r.Assumed = append(r.Assumed, r.program.Assumptions...)
}

func (r *Result) threadAssumptions(options Options) []string {
	if !r.program.Threaded() {
		return nil
	}
	var assumed []string
	concurrent := !r.program.Replicated || r.Threads != 1
	if concurrent {
		assumed = append(assumed, "sequential consistency")
	}
	if r.Threads != Any {
		bound := "at most " + text.Count(r.Threads, "thread")
		if !r.program.Replicated {
			bound += " besides main"
		}
		assumed = append(assumed, bound)
	}
	if concurrent && options.AtomicStatements {
		assumed = append(assumed, "each full expression is one step")
	}
	return assumed
}

func argumentAssumptions(arguments []string) []string {
	if arguments == nil {
		return nil
	}
	line := cfront.ProgramName
	for _, word := range arguments {
		line += " " + strconv.Quote(word)
	}
	return []string{"the command line is " + line}
}
