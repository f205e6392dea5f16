package counter

import (
	"context"
	"errors"
	"fmt"

	"bboom/counter/internal/certificate"
	"bboom/counter/internal/counts"
	"bboom/counter/internal/counts/capped"
	"bboom/counter/internal/model"
	"bboom/counter/internal/race"
	"bboom/counter/internal/views"
	"bboom/internal/core/template"
	"bboom/lang"
)

// certificateBudget bounds the search when the caller does not, because an unsafe program has no invariant.
const certificateBudget = 20 * race.Second

// viewsFirst is the work that views get to themselves.
const viewsFirst = race.Second

// Certificate returns an SMT-LIB script that is unsatisfiable only if the program is safe for any number
// of threads. It looks for its own invariant, over the unreduced statements, and so can fail where Check found a proof.
func Certificate(ctx context.Context, program *lang.Program, errorLabel string) ([]byte, error) {
	t, err := template.Of(program).WithErrorLabel(errorLabel)
	if err != nil {
		return nil, err
	}
	m := model.New(t, model.Sliced)
	budget := certificateBudget
	if _, limited := ctx.Deadline(); limited {
		budget = race.Unlimited
	}
	methods := []race.Method{{Run: certifyViews(m)}, {Run: certifyCounts(m, false), Delay: viewsFirst}}
	if !m.Monotone {
		methods = append(methods, race.Method{Run: certifyCounts(m, true), Delay: viewsFirst})
	}
	answer, found := race.Run(ctx, budget, methods...)
	switch {
	case found:
		return answer.Certificate, answer.Err
	case ctx.Err() != nil:
		return nil, fmt.Errorf("%w before an invariant was found", context.Cause(ctx))
	}
	return nil, errors.New("no invariant was found")
}

func certifyViews(m *model.Model) func(race.Meter) (race.Answer, bool) {
	return func(meter race.Meter) (race.Answer, bool) {
		for k := 1; ; k++ {
			if invariant := views.Prove(m, k, meter); invariant != nil {
				return race.Answer{Certificate: certificate.WriteViews(invariant)}, true
			}
		}
	}
}

func certifyCounts(m *model.Model, blocking bool) func(race.Meter) (race.Answer, bool) {
	return func(meter race.Meter) (race.Answer, bool) {
		tables := counts.NewTables(m, meter)
		for limit := 1; limit <= int(maxThreads); limit *= 2 {
			if census := capped.TakeCensus(tables, capped.Counting{Limit: limit, Blocking: blocking}); census != nil {
				return race.Answer{Certificate: certificate.WriteCensus(census)}, true
			}
		}
		return race.Answer{}, false
	}
}
