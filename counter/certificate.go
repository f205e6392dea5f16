package counter

import (
	"context"
	"errors"
	"fmt"

	"bboom/counter/internal/certificate"
	"bboom/counter/internal/counts"
	"bboom/counter/internal/counts/capped"
	"bboom/counter/internal/crowd"
	"bboom/counter/internal/lemma"
	"bboom/counter/internal/model"
	"bboom/counter/internal/race"
	"bboom/counter/internal/views"
	"bboom/internal/base/report"
	"bboom/internal/core/template"
	"bboom/lang"
)

// certificateBudget bounds the search when the caller does not, because an unsafe program has no invariant.
const certificateBudget = 20 * race.Second

// viewsFirst is the work that views get to themselves.
const viewsFirst = race.Second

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
	var answer race.Answer
	switch {
	case checks == 0:
		err = errors.New("a certificate covers only safety and, in a program with an await, deadlock")
	case certificate.Plain(t):
		answer, err = findCertificate(ctx, plainCertifiers(t)...)
	default:
		answer, err = certifyMost(ctx, t, checks)
	}
	return answer.Certificate, answer.Checked, err
}

// findCertificate returns the first one. What it covers is the answer's Checked.
func findCertificate(ctx context.Context, methods ...race.Method) (race.Answer, error) {
	budget := certificateBudget
	if _, limited := ctx.Deadline(); limited {
		budget = race.Unlimited
	}
	answer, found := race.Run(ctx, budget, methods...)
	switch {
	case found:
		return answer, answer.Err
	case ctx.Err() != nil:
		return answer, fmt.Errorf("%w before an invariant was found", context.Cause(ctx))
	}
	return answer, errors.New("no invariant was found")
}

func certified(script []byte, covered report.Checks) race.Answer {
	return race.Answer{Result: report.Result{Checked: covered}, Certificate: script}
}

// certifyMost secures safety first, because the search for an invariant that also excludes deadlock may never end.
func certifyMost(ctx context.Context, t *template.Template, checks report.Checks) (race.Answer, error) {
	if checks != report.CheckSafety|report.CheckDeadlock {
		return findCertificate(ctx, crowdCertifiers(t, checks)...)
	}
	safety, err := findCertificate(ctx, crowdCertifiers(t, report.CheckSafety)...)
	if err != nil {
		return safety, err
	}
	both, err := findCertificate(ctx, crowdCertifiers(t, checks)...)
	if both.Checked == checks || errors.Is(err, report.ErrInternal) {
		return both, err
	}
	return safety, nil
}

func crowdCertifiers(t *template.Template, checks report.Checks) []race.Method {
	m := model.NewFor(t, checks, model.Sliced)
	return []race.Method{{Run: certifyCrowds(m, crowd.Coarse)}, {Run: certifyCrowds(m, crowd.Fine)}}
}

func certifyCrowds(m *model.Model, precision crowd.Precision) func(race.Meter) (race.Answer, bool) {
	return func(meter race.Meter) (race.Answer, bool) {
		proof := crowd.Prove(crowd.NewSpace(m, meter), precision)
		if proof == nil {
			return race.Answer{}, false
		}
		script, covered := certificate.CrowdsOf(proof, meter).Write(m.Template, m.Checks)
		if covered == 0 {
			return race.Answer{Err: errors.New("an atomic section is too intricate to say when a thread waits for it")}, true
		}
		return certified(script, covered), true
	}
}

func plainCertifiers(t *template.Template) []race.Method {
	m := model.New(t, model.Sliced)
	methods := []race.Method{{Run: certifyViews(t, lemma.NewOutline(t))}, {Run: certifyCounts(m, false), Delay: viewsFirst}}
	if !m.Monotone {
		methods = append(methods, race.Method{Run: certifyCounts(m, true), Delay: viewsFirst})
	}
	return methods
}

func certifyViews(t *template.Template, o *lemma.Outline) func(race.Meter) (race.Answer, bool) {
	return func(meter race.Meter) (race.Answer, bool) {
		for k := 1; ; k++ {
			if proof := views.Prove(o.Model, k, meter); proof != nil {
				return certified(certificate.WriteLemmas(t, lemma.OfViews(o, proof)), report.CheckSafety), true
			}
		}
	}
}

func certifyCounts(m *model.Model, blocking bool) func(race.Meter) (race.Answer, bool) {
	return func(meter race.Meter) (race.Answer, bool) {
		tables := counts.NewTables(m, meter)
		for limit := 1; limit <= int(maxThreads); limit *= 2 {
			if census := capped.TakeCensus(tables, capped.Counting{Limit: limit, Blocking: blocking}); census != nil {
				return certified(certificate.WriteCensus(census), report.CheckSafety), true
			}
		}
		return race.Answer{}, false
	}
}
