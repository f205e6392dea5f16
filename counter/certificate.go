package counter

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"bboom/counter/internal/race"
	"bboom/internal/base/heap"
	"bboom/internal/base/report"
	"bboom/internal/core/template"
	"bboom/lang"
)

// certificatePatience bounds a search when the caller does not, because an unsafe program has no invariant.
var certificatePatience = race.Limits{Work: 20 * race.Second, Time: 20 * time.Second, Memory: 1024 * heap.MiB}

// Certificate is [CertificateFor] with all checks. The script's header says which of them it covers.
func Certificate(ctx context.Context, program *lang.Program, errorLabel string) ([]byte, error) {
	script, _, err := CertificateFor(ctx, program, errorLabel, 0)
	return script, err
}

// CertificateFor returns an SMT-LIB script that is unsatisfiable only if the program passes the covered checks for any
// number of threads or, if its processes are fixed, for those. It looks for its own invariant, over the unreduced
// statements, and so can fail where Check found a proof.
//
// Of the checks asked, where none means all, safety is always covered, deadlock where that is possible, and progress never.
// It is an error if that leaves nothing.
func CertificateFor(ctx context.Context, program *lang.Program, errorLabel string, checks lang.Checks) (script []byte, covered lang.Checks, err error) {
	t, err := template.Of(program).WithErrorLabel(errorLabel)
	if err != nil {
		return nil, 0, err
	}
	checks = t.Relevant(checks) &^ report.CheckProgress
	if checks == 0 {
		return nil, 0, errors.New("a certificate covers only safety and, in a program with an await, deadlock")
	}
	answer, err := certifyMost(ctx, t, checks)
	return answer.Certificate, answer.Checked, err
}

// findCertificate returns the first one. What it covers is the answer's Checked.
func findCertificate(ctx context.Context, methods ...race.Method) (race.Answer, error) {
	limits := certificatePatience
	if _, limited := ctx.Deadline(); limited {
		limits = race.Limits{Work: race.Unlimited}
	}
	answer, found := limits.Run(ctx, methods...)
	switch cause := cmp.Or(context.Cause(ctx), answer.Err); {
	case found:
		return answer, answer.Err
	case cause != nil:
		return answer, fmt.Errorf("%w before an invariant was found", cause)
	case limits.Time != 0:
		return answer, fmt.Errorf("no invariant was found in a search of at most %v, which a time limit can extend", limits.Time)
	}
	return answer, errors.New("no invariant was found")
}

func certified(script []byte, covered report.Checks) race.Answer {
	return race.Answer{Result: report.Result{Checked: covered}, Certificate: script}
}

// certifyMost secures safety first, because the search for an invariant that also excludes deadlock may never end.
func certifyMost(ctx context.Context, t *template.Template, checks report.Checks) (race.Answer, error) {
	if checks != report.CheckSafety|report.CheckDeadlock {
		return findCertificate(ctx, certifiers(t, checks)...)
	}
	safety, err := findCertificate(ctx, certifiers(t, report.CheckSafety)...)
	if err != nil {
		return safety, err
	}
	both, err := findCertificate(ctx, certifiers(t, checks)...)
	if both.Checked == checks || errors.Is(err, report.ErrInternal) {
		return both, err
	}
	return safety, nil
}
