package main

import (
	"context"
	"errors"
	"fmt"

	"bboom/counter"
	"bboom/internal/base/report"
	"bboom/internal/cli"
	"bboom/internal/decide"
)

// certify writes the certificate, or says in the result why there is none.
func (f *checkFlags) certify(ctx context.Context, question decide.Question, result report.Result) (report.Result, error) {
	general := result
	if result.Verdict == report.Safe && result.Threads != report.Any {
		var err error
		question.Threads, question.CrossCheck = report.Any, false
		general, err = question.Answer(ctx)
		if err != nil {
			return result, err
		}
	}
	if general.Verdict != report.Safe {
		result.Warnings = append(result.Warnings,
			fmt.Sprintf("no certificate was written, because for any number of threads the verdict is %s", general.Verdict))
		return result, nil
	}
	certificate, err := counter.Certificate(ctx, question.Program, question.ErrorLabel)
	switch {
	case err == nil:
		return result, cli.WriteFile(f.certificate, certificate)
	case errors.Is(err, report.ErrInternal):
		return result, err
	}
	// A script must not take exit code 0 for the proof that it asked for.
	unknown := report.New(report.Unknown, f.threads.Threads)
	unknown.Reason = fmt.Sprintf("no certificate was written: %v; the program is safe for any number of threads", err)
	return unknown, nil
}
