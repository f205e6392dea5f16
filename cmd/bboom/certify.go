package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"bboom/counter"
	"bboom/internal/base/report"
	"bboom/internal/base/text"
	"bboom/internal/core/template"
	"bboom/internal/decide"
	"bboom/internal/view/netstory"
)

// certify writes the certificate for what is proved, and says in the result what it leaves out or why there is none.
func (f *checkFlags) certify(ctx context.Context, question decide.Question, result report.Result) (report.Result, error) {
	t := template.Of(question.Program)
	general, err := generalise(ctx, question, result)
	if err != nil {
		return result, err
	}
	if !provesAnything(general) {
		scope := "for any number of threads "
		if t.Fixed() {
			scope = ""
		}
		return warned(result, "no certificate was written, because %sthe verdict is %s", scope, general.Verdict), nil
	}
	checks := question.Checks
	if general.Verdict != report.Safe {
		checks = general.Proved
	}
	certificate, covered, err := counter.CertificateFor(ctx, question.Program, question.ErrorLabel, checks)
	switch {
	case errors.Is(err, report.ErrInternal):
		return result, err
	case err != nil:
		return f.uncertified(t, result, general, err), nil
	}
	if leftOut := t.Relevant(0) &^ covered; leftOut != 0 {
		result = warned(result, "the certificate covers %s, and leaves out %s", listed(covered), listed(leftOut))
	}
	return result, writeOutput(f.certificate, t, netstory.WithLegend(certificate, t, ";"))
}

// uncertified turns safe into unknown, since a script must not take exit code 0 for the proof that it asked for.
func (f *checkFlags) uncertified(t *template.Template, result, general report.Result, cause error) report.Result {
	if result.Verdict != report.Safe {
		return warned(result, "no certificate was written: %v", cause)
	}
	threads := "any number of threads"
	if general.Threads != report.Any || general.Checked != result.Checked {
		threads = text.Count(result.Threads, "thread")
	}
	unknown := report.New(report.Unknown, f.threads.Threads)
	if t.Fixed() {
		unknown.Threads = result.Threads
	}
	unknown.Proved, unknown.Constants = result.Checked, result.Constants
	unknown.Reason = fmt.Sprintf("no certificate was written: %v; the program is safe for %s", cause, threads)
	return unknown
}

// generalise returns the answer for any number of threads, as far as a certificate can cover it, if the result leaves hope of one.
func generalise(ctx context.Context, question decide.Question, result report.Result) (report.Result, error) {
	question.Threads, question.CrossCheck, question.Checks = report.Any, false, question.Checks.OrAll()&^report.CheckProgress
	if !provesAnything(result) || result.Threads == report.Any || template.Of(question.Program).Fixed() || question.Checks == 0 {
		return result, nil
	}
	return question.Answer(ctx)
}

func provesAnything(result report.Result) bool {
	return result.Verdict == report.Safe || result.Verdict == report.Unknown && result.Proved != 0
}

func warned(result report.Result, format string, args ...any) report.Result {
	result.Warnings = append(result.Warnings, fmt.Sprintf(format, args...))
	return result
}

func listed(checks report.Checks) string { return strings.Join(checks.Names(), " and ") }
